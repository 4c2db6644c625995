#include "navigator/reader.h"

#include "named/stored_key.h"
#include "sql/columns.h"

namespace hierarchy::navigator {
namespace {

bool picks_whole_trees(const pg::Source& source, const pg::Expression& start,
                       std::span<const pg::Column> inputs) {
    if (inputs.size() != 1) {
        return false;
    }
    const auto tree_of = [&](const char* sql) {
        return linitial_node(TargetEntry, source.analyze(sql)->targetList)->expr;
    };
    const auto is = [&](std::string_view column, const char* test) {
        return column == inputs[0].name &&
               equal(tree_of(start.sql), tree_of(psprintf("%s %s", column.data(), test)));
    };
    return std::strcmp(inputs[0].name, pg::kLevelName) == 0 || is(pg::kParentRankName, "= 0") ||
           is(pg::kRankName, "= 1") || is("parent_id", "IS NULL");
}

// A materialized hierarchy has an index on node_id, but none on the source column that node_id is a
// copy of. So a start condition on that column is run on node_id instead.
pg::Source by_node_id(const pg::Call& call, const pg::Source& source, const pg::Source& given,
                      const pg::Expression& start, std::span<const pg::Column> inputs) {
    const char* key = named::stored_key_column(call, given);
    if (key == nullptr || source.alias() == nullptr || names_schema(start.sql) ||
        std::ranges::none_of(inputs,
                             [&](auto& input) { return std::strcmp(input.name, key) == 0; })) {
        return source;
    }
    pg::SelectList others;
    for (const char* name : pg::kStructureNames) {
        others.add(source.find(name)->expression);
    }
    for (const pg::Column& input : inputs) {
        if (std::strcmp(input.name, key) != 0) {
            others.add(input.expression);
        }
    }
    return source.with_from(psprintf("(SELECT node_id AS %s, %s FROM %s) AS %s",
                                     quote_identifier(key), others.sql(), given.from(),
                                     quote_identifier(source.alias())));
}

}  // namespace

Reader::Reader(pg::Plan& plan, const pg::Call& call, const pg::Source& written,
               const pg::SelectList& kept, const Options& options) {
    const pg::Source& source = options.narrowed == nullptr
                                   ? written
                                   : pg::make<pg::Source>(written.with_from(options.narrowed));
    pg::SelectList reads = kept;
    pg::Array<pg::Column> inputs;
    if (options.start.has_value()) {
        inputs = written.columns_in(*options.start);
        starts_at_top_ = picks_whole_trees(written, *options.start, inputs);
        const pg::Source& given = options.given != nullptr ? *options.given : source;
        auto& probing = pg::make<Probing>(source, reads);
        probing.start_at(*options.start, by_node_id(call, source, given, *options.start, inputs));
        probing_ = &probing;
        start_column_ = reads.add(*options.start);
    } else if (options.unfolds) {
        probing_ = &pg::make<Probing>(source, reads);
    }
    whole_ = &pg::make<WholeReading>(source, reads);

    const Layout& layout = whole_->layout();
    pg::SelectList selected = layout.selected();
    for (const pg::Column& input : inputs) {
        selected.add(input.expression);
    }
    const GeneratorCall* generator = GeneratorCall::find(plan, call, source, selected);
    if (generator == nullptr || !GeneratedReading::has_own_structure(*generator, layout)) {
        return;
    }
    generated_ = &pg::make<GeneratedReading>(*generator, layout);
    if (probing_ != nullptr) {
        walking_ =
            &pg::make<Walking>(Walking::Scope{source, *generator, *generated_, selected, inputs,
                                              kept.count(), start_column_, options.shows_ranks});
    }
}

const Nodes& Reader::read(const pg::Call& call, const char* whole_for) const {
    return generated_ != nullptr ? generated_->read(call, whole_for) : whole_->read(call);
}

Extract Reader::read_whole(const pg::Call& call, const char* whole_for) const {
    const Nodes& nodes = read(call, whole_for);
    pg::Array<Id> starts(call.memory);
    for (Id node = 0; node < nodes.outline().size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (meets(nodes, node, start_column_)) {
            starts.add(node);
        }
    }
    return {&nodes, starts, true};
}

// A walk has its own way of giving up early.
bool Reader::is_selective() const {
    constexpr double kFewStarts = 10;
    constexpr double kSmallShare = 0.01;
    return walking_ != nullptr ||
           (!starts_at_top_ && start_rows() <= std::max(kFewStarts, kSmallShare * rows()));
}

std::optional<Extract> Reader::read_part(const pg::Call& call, const core::Request& request) const {
    return walking_ != nullptr   ? walking_->read(call, request)
           : probing_ != nullptr ? probing_->read(call, request, *whole_)
                                 : std::nullopt;
}

const Nodes* Reader::unfold(const pg::Call& call, Opening& opening) const {
    return walking_ != nullptr ? walking_->unfold(call, opening)
                               : probing_->unfold(call, opening, *whole_);
}

Extract Reader::read(const pg::Call& call, const core::Request& request) const {
    const std::optional<Extract> part = read_part(call, request);
    return part.has_value()
               ? *part
               : read_whole(call, walking_ != nullptr ? walking_->obstacle(request) : nullptr);
}

}  // namespace hierarchy::navigator
