#include "input/walked_input.h"

#include "diagnose/messages.h"
#include "pg/blame.h"
#include "rows/key_values.h"
#include "sql/columns.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::input {
namespace {

using core::Direction;

constexpr sql::Identity kRelativeRank;

bool compares_integers(Oid comparison) {
    constexpr std::array<Oid, 9> kEqualities{F_INT2EQ,  F_INT4EQ,  F_INT8EQ,  F_INT24EQ, F_INT42EQ,
                                             F_INT28EQ, F_INT82EQ, F_INT48EQ, F_INT84EQ};
    return std::ranges::count(kEqualities, get_opcode(comparison)) > 0;
}

// Whether `hierarchy` leaves out any of the first `judged` rows.
bool leaves_out(pg::Memory& memory, const links::Loaded& loaded, const core::Hierarchy& hierarchy,
                Id judged) {
    const std::span<const std::uint8_t> reached =
        pg::make_in_core([&] { return core::find_reached(memory, loaded.rows, hierarchy); });
    return std::ranges::count(reached.first(judged), 0) > 0;
}

}  // namespace

sql::Expression relative_rank(const sql::Source& source) {
    sql::Expression rank = source.find(sql::kRankName)->expression;
    rank.identity = &kRelativeRank;
    return rank;
}

bool names_schema(const char* sql) {
    const sql::Tokens tokens = sql::scan(sql);
    for (std::size_t i = 2; i < tokens.size(); ++i) {
        if (tokens[i].is('.') && tokens[i - 2].is('.')) {
            return true;
        }
    }
    return false;
}

WalkedInput::WalkedInput(const Scope& scope)
    : generator_(&scope.generator),
      reading_(&scope.reading),
      blame_(scope.source.blame()),
      kept_count_(scope.kept_count),
      start_column_(scope.start_column),
      needs_whole_(scope.shows_ranks) {
    note_columns(scope);
    const links::Definition& definition = generator_->plan().definition;
    if (start_column_ >= 0 && needs_whole_ == nullptr && !definition.has_generated_rows &&
        !definition.source->is_volatile()) {
        prepare_starts(scope);
    }
}

void WalkedInput::note_columns(const Scope& scope) {
    for (int i = 0; i < kept_count_; ++i) {
        if (scope.selected.expressions()[i].identity == &kRelativeRank) {
            continue;
        }
        for (const Var* column : columns_in(generator_->expression(i))) {
            const rows::Offer& offer = generator_->offer(*column);
            switch (offer.computed) {
                case links::kRankColumn:
                case links::kParentRankColumn:
                case links::kRootRankColumn:
                case links::kSiblingRankColumn:
                    needs_whole_ = needs_whole_ != nullptr ? needs_whole_ : offer.name;
                    break;
                case links::kTreeSizeColumn:
                    needs_subtree_ = offer.name;
                    break;
                case links::kChildCountColumn:
                    needs_children_ = offer.name;
                    [[fallthrough]];
                case links::kIsLeafColumn:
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
void WalkedInput::prepare_starts(const Scope& scope) {
    const sql::Expression start = scope.selected.expressions()[start_column_];
    const links::SourceQueries& reading = *generator_->plan().queries;
    const sql::Source& inner = *reading.definition().source;
    if (scope.source.alias() == nullptr || names_schema(start.sql)) {
        return;
    }
    sql::SelectList keys;
    Array<const char*> items;
    for (const int column : reading.node_columns()) {
        sql::Expression key = reading.columns().expressions()[column];
        const char* name = psprintf("\"hierarchy key %d\"", keys.count());
        items.add(psprintf("%s AS %s", std::exchange(key.sql, name), name));
        keys.add(key);
    }
    for (const sql::Column& input : scope.start_inputs) {
        const Var* column =
            bare_column(generator_->expression(scope.selected.add(input.expression)));
        const int stored = column == nullptr ? -1 : generator_->stored_column(*column);
        if (stored < 0) {
            needs_whole_ = input.name;
            return;
        }
        const sql::Expression& value = reading.columns().expressions()[stored];
        const Oid collation = input.expression.collation;
        if (collation != value.collation) {
            return;
        }
        items.add(psprintf("%s AS %s", value.sql, input.expression.sql));
    }
    const char* condition = sql::replace_tokens(start.sql, [&](const sql::Token& token) {
        return token.kind == sql::Token::Kind::kParameter
                   ? psprintf("$%d", token.number + inner.parameter_count())
                   : nullptr;
    });
    const sql::Source renamed =
        inner.with_from(psprintf("(SELECT %s FROM %s) AS %s",
                                 sql::join(items.count(), ", ", [&](int i) { return items[i]; }),
                                 inner.from(), quote_identifier(scope.source.alias())));
    starts_ = &renamed.select(keys, psprintf("WHERE %s", condition),
                              {.extra_types = scope.source.params().types()});
    find_start_key(generator_->expression(start_column_));
}

void WalkedInput::find_start_key(Expr* condition) {
    const links::SourceQueries& reading = *generator_->plan().queries;
    if (!IsA(condition, OpExpr) || reading.key_types().size() != 1 ||
        list_length(castNode(OpExpr, condition)->args) != 2) {
        return;
    }
    const auto* comparison = castNode(OpExpr, condition);
    const Var* column = bare_column(as_expr(without_relabeling(linitial(comparison->args))));
    const Expr* value = as_expr(without_relabeling(lsecond(comparison->args)));
    const rows::KeyType& key = reading.key_types()[0];
    if (column != nullptr && generator_->stored_column(*column) == reading.node_columns()[0] &&
        (IsA(value, Const) || IsA(value, Param)) &&
        (compares_integers(comparison->opno) ||
         (comparison->opno == key.equal && comparison->inputcollid == key.collation))) {
        start_key_ = value;
    }
}

const char* WalkedInput::obstacle(const core::Request& request) const {
    if (needs_whole_ != nullptr || request.direction != Direction::kAncestors) {
        return needs_whole_;
    }
    return needs_subtree_ != nullptr ? needs_subtree_ : needs_children_;
}

// Orphans that are kept hang in places that depend on all the others. So a walk is tried only if it
// can tell that it has met none: a generated root could meet any condition but one on the key.
bool WalkedInput::suits(const links::Request& options, const core::Request& request) const {
    const links::SourceQueries& reading = *generator_->plan().queries;
    const core::Orphans orphans = options.options.orphans;
    const bool goes_down = request.direction != Direction::kAncestors || needs_one_child_;
    return options.load != links::Load::kBulk && !options.options.spantree &&
           orphans != core::Orphans::kAdopt &&
           (orphans != core::Orphans::kRoot ||
            (start_key_ != nullptr && request.direction != Direction::kSiblings)) &&
           reading.by_node().are_indexed() && (!goes_down || reading.by_parent().are_indexed());
}

// False if a start row has no key to be found by.
bool WalkedInput::find_starts(const pg::Call& call, const pg::Call& inner, links::KeyWalk& key_walk,
                              std::uint64_t& count) const {
    const auto types = generator_->plan().queries->key_types();
    if (start_key_ != nullptr) {
        const auto* constant = reinterpret_cast<const Const*>(start_key_);
        rows::add_keys(
            key_walk.upward(), types,
            IsA(start_key_, Const)
                ? pg::Parameter{constant->consttype, constant->constvalue, constant->constisnull}
                : call.params.all()[reinterpret_cast<const Param*>(start_key_)->paramid - 1],
            "start_where");
        return true;
    }
    Array<pg::Parameter> values;
    for (const pg::Parameter& value : call.params.all()) {
        values.add(value.type == UNKNOWNOID ? pg::Parameter{TEXTOID, 0, true} : value);
    }
    Array<NullableDatum> key;
    key.resize(types.size());
    bool has_keys = true;
    starts_->run(inner, values, [&](TupleTableSlot* row) {
        ++count;
        for (int i = 0; i < key.count(); ++i) {
            key[i] = {row->tts_values[i], row->tts_isnull[i]};
        }
        has_keys = key_walk.upward().add(key.data()) != kNone;
        return has_keys && key_walk.spend_on_row();
    });
    return has_keys;
}

// The first `start_count` upward keys are the start rows', and the next up to `parents_end` their
// parents'.
void WalkedInput::read_below(links::KeyWalk& key_walk, const core::Request& request, Id start_count,
                             Id parents_end) const {
    const bool wants_siblings = request.direction == Direction::kSiblings;
    for (Id i = 0; i < (wants_siblings ? parents_end : start_count); ++i) {
        CHECK_FOR_INTERRUPTS();
        key_walk.downward().add(key_walk.upward().key(i));
    }
    const std::int64_t levels = request.direction == Direction::kDescendants
                                    ? std::max(request.distance_to, 0)
                                    : static_cast<int>(wants_siblings);
    key_walk.descend(needs_subtree_ != nullptr ? links::KeyWalk::kAllLevels
                                               : levels + (needs_one_child_ ? 1 : 0));
}

std::optional<Extract> WalkedInput::walk(const pg::Call& call, const core::Request& request) const {
    const pg::Call& inner = generator_->begin(call, call.memory);
    links::Request options(inner.arguments);
    if (!suits(options, request)) {
        return std::nullopt;
    }
    const links::SourceQueries& reading = *generator_->plan().queries;
    links::Periods* periods = links::periods_of(inner, reading.period(), options);
    links::KeyWalk key_walk(inner, reading, periods, links::KeyWalk::budget_for(reading));
    std::uint64_t start_rows = 0;
    bool is_complete = find_starts(call, inner, key_walk, start_rows);
    const Id start_count = key_walk.upward().values().size();
    Id parents_end = start_count;
    if (request.direction == Direction::kSiblings && is_complete) {
        key_walk.climb(1);
        parents_end = key_walk.upward().values().size();
        is_complete = !key_walk.keyed_rows().has_roots();  // Any row may be a sibling of a root.
    }
    if (is_complete) {
        key_walk.climb(links::KeyWalk::kAllLevels);
    }
    const Id climbed = key_walk.keyed_rows().size();
    if (is_complete) {
        read_below(key_walk, request, start_count, parents_end);
    }
    key_walk.note(pg::ReadMethod::kWalk, start_rows);
    if (!is_complete || key_walk.has_given_up()) {
        return std::nullopt;
    }

    const Id start_key = start_key_ != nullptr && start_count > 0
                             ? key_walk.keyed_rows().find(key_walk.upward().key(0))
                             : kNone;
    const links::Loaded loaded = key_walk.keyed_rows().finish();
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
        diagnose::warn_of_unreached(inner, reading, options, loaded, hierarchy,
                                    diagnose::Extent::kPart);
    }

    const Nodes& nodes = reading_->nodes_of(
        call, inner, generated,
        start_key_ != nullptr ? kept_count_ : std::max(kept_count_, start_column_ + 1));
    Array<Id> starts(call.memory);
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

const Nodes* WalkedInput::unfold(const pg::Call& call, OpenLevels& open_levels) const {
    const links::SourceQueries& reading = *generator_->plan().queries;
    const links::Definition& definition = reading.definition();
    const Var* id = open_levels.id_column() < 0
                        ? nullptr
                        : bare_column(generator_->expression(open_levels.id_column()));
    const int id_column = id == nullptr ? -1 : generator_->stored_column(*id);
    if (obstacle({Direction::kAncestors}) != nullptr || definition.has_generated_rows ||
        definition.source->is_volatile() || (open_levels.id_column() >= 0 && id_column < 0)) {
        return nullptr;
    }
    const Nodes* nodes = nullptr;
    pg::with_blame({blame_, nullptr}, [&] {
        const pg::Call& inner = generator_->begin(call, call.memory);
        const links::Request request(inner.arguments);
        if (request.load == links::Load::kBulk || request.options.spantree ||
            request.options.orphans != core::Orphans::kIgnore || !reading.by_parent().exist() ||
            reading.by_parent().by_key() == nullptr) {
            return;
        }
        links::Periods* periods = links::periods_of(inner, reading.period(), request);
        links::KeyWalk key_walk(inner, reading, periods, links::KeyWalk::budget_for(reading));
        const Id root_count = key_walk.unfold(
            open_levels.top_levels(), [&](const TupleTableSlot* row, std::int64_t inherited) {
                return open_levels.levels_below(
                    id_column < 0
                        ? rows::kNull
                        : NullableDatum{row->tts_values[id_column], row->tts_isnull[id_column]},
                    inherited);
            });
        key_walk.note(pg::ReadMethod::kByLevel);

        // A source without roots is read whole, since that is what raises the WARNING about it.
        if (!key_walk.has_given_up() && root_count > 0) {
            const links::Loaded loaded = key_walk.keyed_rows().finish(root_count);
            nodes = &reading_->nodes_of(call, inner,
                                        generator::rank(inner, reading, request, loaded, periods),
                                        kept_count_);
        }
    });
    return nodes;
}

std::optional<Extract> WalkedInput::read(const pg::Call& call, const core::Request& request) const {
    std::optional<Extract> extract;
    if (starts_ != nullptr && obstacle(request) == nullptr) {
        pg::with_blame({blame_, nullptr}, [&] { extract = walk(call, request); });
    }
    return extract;
}

}  // namespace hierarchy::input
