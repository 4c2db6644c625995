#include "navigator/walking.h"

#include "generator/unreached_warning.h"
#include "pg/blame.h"
#include "rows/key_values.h"
#include "sql/columns.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::navigator {
namespace {

using core::Direction;
using generator::Gathering;

constexpr const char* kRelativeRank = "COALESCE(hierarchy_rank)";

bool compares_integers(Oid comparison) {
    constexpr std::array<Oid, 9> kEqualities{F_INT2EQ,  F_INT4EQ,  F_INT8EQ,  F_INT24EQ, F_INT42EQ,
                                             F_INT28EQ, F_INT82EQ, F_INT48EQ, F_INT84EQ};
    return std::ranges::count(kEqualities, get_opcode(comparison)) > 0;
}

Expr* without_relabeling(void* expression) {
    auto* bare = static_cast<Expr*>(expression);
    return IsA(bare, RelabelType) ? castNode(RelabelType, bare)->arg : bare;
}

// Whether `hierarchy` leaves out any of the first `judged` rows.
bool leaves_out(pg::Memory& memory, const generator::Loaded& loaded,
                const core::Hierarchy& hierarchy, Id judged) {
    const std::span<const std::uint8_t> reached =
        pg::make_in_core([&] { return core::find_reached(memory, loaded.rows, hierarchy); });
    return std::ranges::count(reached.first(judged), 0) > 0;
}

}  // namespace

pg::Expression relative_rank(const pg::Source& source) {
    return {kRelativeRank, source.find(pg::kRankName)->expression.type};
}

bool names_schema(const char* sql) {
    const pg::Tokens tokens = pg::scan(sql);
    for (std::size_t i = 2; i < tokens.size(); ++i) {
        if (tokens[i].is('.') && tokens[i - 2].is('.')) {
            return true;
        }
    }
    return false;
}

Walking::Walking(const Scope& scope)
    : generator_(&scope.generator),
      reading_(&scope.reading),
      blame_(scope.source.blame()),
      kept_count_(scope.kept_count),
      start_column_(scope.start_column),
      needs_whole_(scope.shows_ranks) {
    note_columns(scope);
    const generator::Definition& definition = generator_->plan().definition;
    if (start_column_ >= 0 && needs_whole_ == nullptr && !definition.has_generated_rows &&
        !definition.source->is_volatile()) {
        prepare_starts(scope);
    }
}

void Walking::note_columns(const Scope& scope) {
    for (int i = 0; i < kept_count_; ++i) {
        if (std::strcmp(scope.selected.expressions()[i].sql, kRelativeRank) == 0) {
            continue;
        }
        for (const Var* column : columns_in(generator_->expression(i))) {
            const pg::Offer& offer = generator_->offer(*column);
            switch (offer.computed) {
                case generator::kRankColumn:
                case generator::kParentRankColumn:
                case generator::kRootRankColumn:
                case generator::kSiblingRankColumn:
                    needs_whole_ = needs_whole_ != nullptr ? needs_whole_ : offer.name;
                    break;
                case generator::kTreeSizeColumn:
                    needs_subtree_ = offer.name;
                    break;
                case generator::kChildCountColumn:
                    needs_children_ = offer.name;
                    [[fallthrough]];
                case generator::kIsLeafColumn:
                    needs_one_child_ = true;
                    break;
                default:
                    break;
            }
        }
    }
}

// The condition is put, as it was written, over a subquery that gives the generator's source the
// names that the condition knows.
void Walking::prepare_starts(const Scope& scope) {
    const pg::Expression start = scope.selected.expressions()[start_column_];
    const generator::Reading& reading = *generator_->plan().reading;
    const pg::Source& inner = *reading.definition().source;
    if (scope.source.alias() == nullptr || names_schema(start.sql)) {
        return;
    }
    pg::SelectList keys;
    pg::Array<const char*> items;
    for (const int column : reading.node_columns()) {
        pg::Expression key = reading.columns().expressions()[column];
        const char* name = psprintf("\"hierarchy key %d\"", keys.count());
        items.add(psprintf("%s AS %s", std::exchange(key.sql, name), name));
        keys.add(key);
    }
    for (const pg::Column& input : scope.start_inputs) {
        const Var* column =
            bare_column(generator_->expression(scope.selected.add(input.expression)));
        const int stored = column == nullptr ? -1 : generator_->stored_column(*column);
        if (stored < 0) {
            needs_whole_ = input.name;
            return;
        }
        const pg::Expression& value = reading.columns().expressions()[stored];
        const Oid collation = input.expression.collation;
        if (collation != value.collation) {
            return;
        }
        items.add(psprintf("%s AS %s", value.sql, input.expression.sql));
    }
    const char* condition = pg::replace_tokens(start.sql, [&](const pg::Token& token) {
        return token.kind == pg::Token::Kind::kParameter
                   ? psprintf("$%d", token.number + inner.parameter_count())
                   : nullptr;
    });
    const pg::Source renamed = inner.with_from(psprintf(
        "(SELECT %s FROM %s) AS %s", pg::join(items.count(), ", ", [&](int i) { return items[i]; }),
        inner.from(), quote_identifier(scope.source.alias())));
    starts_ = &renamed.select(keys, psprintf("WHERE %s", condition),
                              {.extra_types = scope.source.params().types()});
    find_start_key(generator_->expression(start_column_));
}

void Walking::find_start_key(Expr* condition) {
    const generator::Reading& reading = *generator_->plan().reading;
    if (!IsA(condition, OpExpr) || reading.key_types().size() != 1 ||
        list_length(castNode(OpExpr, condition)->args) != 2) {
        return;
    }
    const auto* comparison = castNode(OpExpr, condition);
    const Var* column = bare_column(without_relabeling(linitial(comparison->args)));
    const Expr* value = without_relabeling(lsecond(comparison->args));
    const pg::KeyType& key = reading.key_types()[0];
    if (column != nullptr && generator_->stored_column(*column) == reading.node_columns()[0] &&
        (IsA(value, Const) || IsA(value, Param)) &&
        (compares_integers(comparison->opno) ||
         (comparison->opno == key.equal && comparison->inputcollid == key.collation))) {
        start_key_ = value;
    }
}

const char* Walking::obstacle(const core::Request& request) const {
    if (needs_whole_ != nullptr || request.direction != Direction::kAncestors) {
        return needs_whole_;
    }
    return needs_subtree_ != nullptr ? needs_subtree_ : needs_children_;
}

// Orphans that are kept hang in places that depend on all the others. So a walk is tried only if it
// can tell that it has met none: a generated root could meet any condition but one on the key.
bool Walking::suits(const generator::Request& options, const core::Request& request) const {
    const generator::Reading& reading = *generator_->plan().reading;
    const core::Orphans orphans = options.options.orphans;
    const bool goes_down = request.direction != Direction::kAncestors || needs_one_child_;
    return options.load != generator::Load::kBulk && !options.options.spantree &&
           orphans != core::Orphans::kAdopt &&
           (orphans != core::Orphans::kRoot ||
            (start_key_ != nullptr && request.direction != Direction::kSiblings)) &&
           reading.by_node().are_indexed() && (!goes_down || reading.by_parent().are_indexed());
}

// False if a start row has no key to be found by.
bool Walking::find_starts(const pg::Call& call, const pg::Call& inner, Gathering& gathering,
                          std::uint64_t& count) const {
    const auto types = generator_->plan().reading->key_types();
    if (start_key_ != nullptr) {
        const auto* constant = reinterpret_cast<const Const*>(start_key_);
        pg::add_keys(
            gathering.upward(), types,
            IsA(start_key_, Const)
                ? pg::Parameter{constant->consttype, constant->constvalue, constant->constisnull}
                : call.params.all()[reinterpret_cast<const Param*>(start_key_)->paramid - 1],
            "start_where");
        return true;
    }
    pg::Array<pg::Parameter> values;
    for (const pg::Parameter& value : call.params.all()) {
        values.add(value.type == UNKNOWNOID ? pg::Parameter{TEXTOID, 0, true} : value);
    }
    pg::Array<NullableDatum> key;
    key.resize(types.size());
    bool has_keys = true;
    starts_->run(inner, values, [&](TupleTableSlot* row) {
        ++count;
        for (int i = 0; i < key.count(); ++i) {
            key[i] = {row->tts_values[i], row->tts_isnull[i]};
        }
        has_keys = gathering.upward().add(key.data()) != kNone;
        return has_keys && gathering.spend_on_row();
    });
    return has_keys;
}

// The first `start_count` upward keys are the start rows', and the next up to `parents_end` their
// parents'.
void Walking::read_below(Gathering& gathering, const core::Request& request, Id start_count,
                         Id parents_end) const {
    const bool wants_siblings = request.direction == Direction::kSiblings;
    for (Id i = 0; i < (wants_siblings ? parents_end : start_count); ++i) {
        CHECK_FOR_INTERRUPTS();
        gathering.downward().add(gathering.upward().key(i));
    }
    const std::int64_t levels = request.direction == Direction::kDescendants
                                    ? std::max(request.distance_to, 0)
                                    : static_cast<int>(wants_siblings);
    gathering.descend(needs_subtree_ != nullptr ? Gathering::kAllLevels
                                                : levels + (needs_one_child_ ? 1 : 0));
}

std::optional<Extract> Walking::walk(const pg::Call& call, const core::Request& request) const {
    const pg::Call& inner = generator_->begin(call, call.memory);
    generator::Request options(inner.arguments);
    if (!suits(options, request)) {
        return std::nullopt;
    }
    const generator::Reading& reading = *generator_->plan().reading;
    generator::Periods* periods = generator::periods_of(inner, reading, options);
    Gathering gathering(inner, reading, periods, Gathering::budget_for(reading));
    std::uint64_t start_rows = 0;
    bool is_complete = find_starts(call, inner, gathering, start_rows);
    const Id start_count = gathering.upward().values().size();
    Id parents_end = start_count;
    if (request.direction == Direction::kSiblings && is_complete) {
        gathering.climb(1);
        parents_end = gathering.upward().values().size();
        is_complete = !gathering.intake().has_roots();  // Any row may be a sibling of a root.
    }
    if (is_complete) {
        gathering.climb(Gathering::kAllLevels);
    }
    const Id climbed = gathering.intake().size();
    if (is_complete) {
        read_below(gathering, request, start_count, parents_end);
    }
    gathering.note(pg::ReadMethod::kWalk, start_rows);
    if (!is_complete || gathering.has_given_up()) {
        return std::nullopt;
    }

    const Id start_key = start_key_ != nullptr && start_count > 0
                             ? gathering.intake().find(gathering.upward().key(0))
                             : kNone;
    const generator::Loaded loaded = gathering.intake().finish();
    const core::Orphans orphans = std::exchange(options.options.orphans, core::Orphans::kIgnore);
    const generator::Generated generated =
        generator::rank(inner, reading, options, loaded, periods);
    const core::Hierarchy& hierarchy = *generated.hierarchy;

    // A descendant that its period cuts off here may be reached under another of its parents.
    const bool has_one_parent =
        options.options.multiple_parents == core::MultipleParents::kNotAllowed;
    if ((!has_one_parent || hierarchy.nodes.size() < loaded.store->size()) &&
        leaves_out(
            call.memory, loaded, hierarchy,
            has_one_parent || orphans != core::Orphans::kIgnore ? loaded.store->size() : climbed)) {
        if (orphans != core::Orphans::kIgnore) {
            return std::nullopt;
        }
        generator::warn_of_unreached(inner, reading, options, loaded, hierarchy,
                                     generator::Extent::kPart);
    }

    const Nodes& nodes = reading_->nodes_of(
        call, inner, generated,
        start_key_ != nullptr ? kept_count_ : std::max(kept_count_, start_column_ + 1));
    pg::Array<Id> starts(call.memory);
    for (Id node = 0; node < hierarchy.nodes.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (start_key_ == nullptr
                ? meets(nodes, node, start_column_)
                : start_key != kNone && loaded.rows.key[hierarchy.nodes[node].row] == start_key) {
            starts.add(node);
        }
    }
    return Extract{&nodes, starts};
}

const Nodes* Walking::unfold(const pg::Call& call, Opening& opening) const {
    const generator::Reading& reading = *generator_->plan().reading;
    const generator::Definition& definition = reading.definition();
    const Var* id = opening.id_column() < 0
                        ? nullptr
                        : bare_column(generator_->expression(opening.id_column()));
    const int id_column = id == nullptr ? -1 : generator_->stored_column(*id);
    if (obstacle({Direction::kAncestors}) != nullptr || definition.has_generated_rows ||
        definition.source->is_volatile() || (opening.id_column() >= 0 && id_column < 0)) {
        return nullptr;
    }
    const Nodes* nodes = nullptr;
    pg::with_blame({blame_, nullptr}, [&] {
        const pg::Call& inner = generator_->begin(call, call.memory);
        const generator::Request request(inner.arguments);
        if (request.load == generator::Load::kBulk || request.options.spantree ||
            request.options.orphans != core::Orphans::kIgnore || !reading.by_parent().exist() ||
            reading.by_parent().by_key() == nullptr) {
            return;
        }
        generator::Periods* periods = generator::periods_of(inner, reading, request);
        Gathering gathering(inner, reading, periods, Gathering::budget_for(reading));
        const Id root_count = gathering.unfold(opening.top_levels(), [&](const TupleTableSlot* row,
                                                                         std::int64_t inherited) {
            return opening.levels_below(id_column < 0 ? pg::kNull
                                                      : NullableDatum{row->tts_values[id_column],
                                                                      row->tts_isnull[id_column]},
                                        inherited);
        });
        gathering.note(pg::ReadMethod::kByLevel);

        // A source without roots is read whole, since that is what raises the WARNING about it.
        if (!gathering.has_given_up() && root_count > 0) {
            const generator::Loaded loaded = gathering.intake().finish(root_count);
            nodes = &reading_->nodes_of(call, inner,
                                        generator::rank(inner, reading, request, loaded, periods),
                                        kept_count_);
        }
    });
    return nodes;
}

std::optional<Extract> Walking::read(const pg::Call& call, const core::Request& request) const {
    std::optional<Extract> extract;
    if (starts_ != nullptr && obstacle(request) == nullptr) {
        pg::with_blame({blame_, nullptr}, [&] { extract = walk(call, request); });
    }
    return extract;
}

}  // namespace hierarchy::navigator
