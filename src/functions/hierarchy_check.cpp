// hierarchy_check(): lists what is wrong with parent-child data.
#include "core/check.h"
#include "diagnose/messages.h"
#include "links/shapes.h"
#include "pg/settings.h"
#include "sql/plan_cache.h"

namespace hierarchy::functions::for_check {
namespace {

struct CheckPlan : sql::CallPlan {
    explicit CheckPlan(const pg::Call& call)
        : definition(open_source(call),
                     {call.arguments.text("node_id"), call.arguments.text("parent_id"),
                      call.arguments.text("start_where")}),
          node_id(shown.add(definition.association.node_id)),
          parent_id(shown.add(definition.association.parent_id)),
          queries(definition, shown) {}

    links::Definition definition;
    sql::SelectList shown;
    int node_id;
    int parent_id;
    links::SourceQueries queries;
};

class Problems final : public pg::Cursor {
public:
    Problems(const CheckPlan& plan, const links::Loaded& loaded, const core::Findings& findings)
        : plan_(plan), loaded_(loaded), findings_(findings) {}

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
        const NullableDatum key = loaded_.store->get(row, column);
        return key.isnull ? nullptr
                          : pg::as_text(key.value, plan_.shown.expressions()[column].type);
    }

    [[nodiscard]] const char* detail(const core::Finding& finding) const {
        const std::size_t count = finding.related_end - finding.related_begin;
        const auto related = std::span(findings_.related)
                                 .subspan(finding.related_begin, std::min(count, kMostKeysShown));
        switch (finding.problem) {
            case core::Problem::kCycle:
                return psprintf("%s%s", diagnose::show_keys(loaded_, related, count),
                                finding.count >= count
                                    ? psprintf(" (%u nodes reach each other)", finding.count)
                                    : "");
            case core::Problem::kMultipleParents:
                return count == 1
                           ? psprintf("is a root and also lies under %s",
                                      loaded_.show_parent(related[0]))
                           : psprintf(
                                 "has %zu parents: %s%s", count,
                                 sql::join(static_cast<int>(related.size()), ", ",
                                           [&](int i) { return loaded_.show_parent(related[i]); }),
                                 count > related.size() ? ", ..." : "");
            case core::Problem::kDuplicateRow:
                return psprintf("%u rows have this key and parent key", finding.count);
            case core::Problem::kMissingParent:
                return psprintf("no row has the key %s", loaded_.show_parent(finding.row));
            case core::Problem::kUnreachable:
                return "no root reaches this row";
            case core::Problem::kNullKey:
                break;
        }
        return "the key is NULL, so the row can have no children";
    }

    const CheckPlan& plan_;
    links::Loaded loaded_;
    const core::Findings& findings_;
    std::size_t index_ = 0;
};

pg::Cursor& open(const pg::Call& call) {
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    const auto& plan = sql::plan_for<CheckPlan>(call);
    const links::SourceQueries& queries = plan.queries;
    links::Loaded loaded = links::load_whole(call, queries);
    if (call.arguments.flag("edge_list").value_or(false)) {
        loaded.rows.is_start = links::start_links(call.memory, loaded);
    }

    const auto parent_values = call.memory.take_array<Id>(loaded.store->size());
    rows::KeyIndex parents(call.memory, *loaded.store, queries.parent_columns(),
                           queries.key_types());
    parents.add(0, parent_values);
    parents.free();

    const auto& findings =
        pg::make_in_core([&] { return core::check(call.memory, loaded.rows, parent_values); });
    pg::check_rows(findings.findings.size(), "Check a part of the source");
    return make<Problems>(plan, loaded, findings);
}

double estimate(const pg::Call& /*call*/) {
    constexpr double kFewProblems = 10;
    return kFewProblems;
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_check, kCheck, open, estimate)

}  // namespace hierarchy::functions::for_check
