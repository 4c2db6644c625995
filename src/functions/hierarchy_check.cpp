// hierarchy_check(): lists what is wrong with parent-child data.
#include "core/check.h"
#include "generator/edge_list.h"
#include "generator/load.h"
#include "generator/messages.h"
#include "pg/settings.h"
#include "sql/plan_cache.h"

namespace hierarchy::generator::checking {
namespace {

constexpr int kCheckParams = kStartWhere + 1;
constexpr int kCheckEdgeList = kCheckParams + 1;

struct CheckPlan : pg::Plan {
    explicit CheckPlan(const pg::Call& call)
        : definition(open_source(call, kNames[kSource],
                                 call.arguments.required_text(kSource, kNames[kSource])),
                     {call.arguments.text(kNodeId), call.arguments.text(kParentId),
                      call.arguments.text(kStartWhere)}),
          node_id(shown.add(definition.association.node_id)),
          parent_id(shown.add(definition.association.parent_id)),
          reading(definition, shown) {}

    Definition definition;
    pg::SelectList shown;
    int node_id;
    int parent_id;
    Reading reading;
};

class Problems final : public pg::Cursor {
public:
    Problems(const CheckPlan& plan, const pg::RowStore& store, const core::Findings& findings)
        : plan_(plan), store_(store), findings_(findings) {}

    bool next(Datum* values, bool* nulls) override {
        constexpr std::array kProblemNames{"cycle",          "multiple parents", "duplicate row",
                                           "missing parent", "unreachable",      "null key"};
        if (index_ == findings_.findings.size()) {
            return false;
        }
        const core::Finding& finding = findings_.findings[index_++];
        const std::array texts{kProblemNames.at(static_cast<std::size_t>(finding.problem)),
                               shown(finding.row, plan_.node_id),
                               shown(finding.row, plan_.parent_id), detail(finding)};
        for (std::size_t i = 0; i < texts.size(); ++i) {
            nulls[i] = texts[i] == nullptr;
            values[i] = nulls[i] ? 0 : CStringGetTextDatum(texts[i]);
        }
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    static constexpr std::size_t kMostKeysShown = 100;

    [[nodiscard]] const char* shown(Id row, int column) const {
        const NullableDatum key = store_.get(row, column);
        return key.isnull ? nullptr
                          : pg::as_text(key.value, plan_.shown.expressions()[column].type);
    }

    [[nodiscard]] const char* detail(const core::Finding& finding) const {
        const Reading& reading = plan_.reading;
        const std::size_t count = finding.related_end - finding.related_begin;
        const auto related = std::span(findings_.related)
                                 .subspan(finding.related_begin, std::min(count, kMostKeysShown));
        const auto parent_of = [&](Id row) {
            return reading.show_key(store_, row, reading.parent_columns());
        };
        switch (finding.problem) {
            case core::Problem::kCycle:
                return psprintf("%s%s", show_path(reading, store_, related, count),
                                finding.count >= count
                                    ? psprintf(" (%u nodes reach each other)", finding.count)
                                    : "");
            case core::Problem::kMultipleParents:
                return count == 1
                           ? psprintf("is a root and also lies under %s", parent_of(related[0]))
                           : psprintf("has %zu parents: %s%s", count,
                                      pg::join(static_cast<int>(related.size()), ", ",
                                               [&](int i) { return parent_of(related[i]); }),
                                      count > related.size() ? ", ..." : "");
            case core::Problem::kDuplicateRow:
                return psprintf("%u rows have this key and parent key", finding.count);
            case core::Problem::kMissingParent:
                return psprintf("no row has the key %s", parent_of(finding.row));
            case core::Problem::kUnreachable:
                return "no root reaches this row";
            case core::Problem::kNullKey:
                break;
        }
        return "the key is NULL, so the row can have no children";
    }

    const CheckPlan& plan_;
    const pg::RowStore& store_;
    const core::Findings& findings_;
    std::size_t index_ = 0;
};

pg::Cursor& open(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSource)) {
        return pg::no_rows();
    }
    const auto& plan = pg::plan_for<CheckPlan>(call);
    const Reading& reading = plan.reading;
    Loaded loaded = load_whole(call, reading);
    if (call.arguments.flag(kCheckEdgeList).value_or(false)) {
        loaded.rows.is_start = start_links(call.memory, reading, loaded.rows);
    }

    const auto parent_values = call.memory.take_array<Id>(loaded.store->size());
    pg::KeyIndex parents(call.memory, *loaded.store, reading.parent_columns(), reading.key_types());
    parents.add(0, parent_values);
    parents.free();

    const auto& findings =
        pg::make_in_core([&] { return core::check(call.memory, loaded.rows, parent_values); });
    pg::check_rows(findings.findings.size(), "Check a part of the source");
    return pg::make<Problems>(plan, *loaded.store, findings);
}

double estimate(const pg::Call& /*call*/) {
    constexpr double kFewProblems = 10;
    return kFewProblems;
}

}  // namespace
}  // namespace hierarchy::generator::checking

HIERARCHY_SET_FUNCTION(hierarchy_check, hierarchy::generator::checking::kCheckParams,
                       hierarchy::generator::checking::open,
                       hierarchy::generator::checking::estimate)
