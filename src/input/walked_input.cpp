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

// Whether no root reaches some row that the walk had to judge: one of the `climbed` first, or any
// if orphans matter. A descendant that its period cuts off here may be reached under another of its
// parents, if it can have several.
bool has_orphans(pg::Memory& memory, const links::Loaded& loaded, const core::Hierarchy& hierarchy,
                 const core::Options& options, Id climbed) {
    const bool has_one_parent = options.multiple_parents == core::MultipleParents::kNotAllowed;
    if (has_one_parent && hierarchy.nodes.size() >= loaded.store->size()) {
        return false;
    }
    const std::span<const std::uint8_t> reached =
        pg::make_in_core([&] { return core::find_reached(memory, loaded.rows, hierarchy); });
    const bool judges_all = has_one_parent || options.orphans != core::Orphans::kIgnore;
    return std::ranges::count(judges_all ? reached : reached.first(climbed), 0) > 0;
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
    : queries_(*scope.generator.plan().queries),
      generator_(&scope.generator),
      generated_(&scope.generated),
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
                    if (needs_whole_ == nullptr) {
                        needs_whole_ = offer.name;
                    }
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
    const sql::Source& inner = *queries_.definition().source;
    if (scope.source.alias() == nullptr || names_schema(start.sql)) {
        return;
    }
    sql::SelectList keys;
    Array<const char*> items;
    for (const int column : queries_.node_columns()) {
        sql::Expression key = queries_.columns().expressions()[column];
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
        const sql::Expression& value = queries_.columns().expressions()[stored];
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
        inner.with_from(psprintf("(SELECT %s FROM %s) AS %s", sql::join_all(items, ", "),
                                 inner.from(), quote_identifier(scope.source.alias())));
    starts_ = &renamed.select(keys, psprintf("WHERE %s", condition),
                              {.extra_types = scope.source.params().types()});
    find_start_key(generator_->expression(start_column_));
}

void WalkedInput::find_start_key(Expr* condition) {
    if (!IsA(condition, OpExpr) || queries_.key_types().size() != 1 ||
        list_length(castNode(OpExpr, condition)->args) != 2) {
        return;
    }
    const auto* comparison = castNode(OpExpr, condition);
    const Var* column = bare_column(as_expr(without_relabeling(linitial(comparison->args))));
    const Expr* value = as_expr(without_relabeling(lsecond(comparison->args)));
    const rows::KeyType& key = queries_.key_types()[0];
    if (column != nullptr && generator_->stored_column(*column) == queries_.node_columns()[0] &&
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
    const core::Orphans orphans = options.options.orphans;
    return options.load != links::Load::kBulk && !options.options.spantree &&
           orphans != core::Orphans::kAdopt &&
           (orphans != core::Orphans::kRoot ||
            (start_key_ != nullptr && request.direction != Direction::kSiblings));
}

// Makes the keys of the start rows the upward ones. It gives up on a start row without a key.
void WalkedInput::find_starts(const pg::Call& call, const pg::Call& inner,
                              links::KeyWalk& walk) const {
    if (start_key_ != nullptr) {
        const auto* constant = reinterpret_cast<const Const*>(start_key_);
        rows::add_keys(
            walk.upward(), queries_.key_types(),
            IsA(start_key_, Const)
                ? pg::Parameter{constant->consttype, constant->constvalue, constant->constisnull}
                : call.params.all()[reinterpret_cast<const Param*>(start_key_)->paramid - 1],
            "start_where");
        return;
    }
    Array<pg::Parameter> values;
    for (const pg::Parameter& value : call.params.all()) {
        values.add(value.type == UNKNOWNOID ? pg::Parameter{TEXTOID, 0, true} : value);
    }
    Array<NullableDatum> key;
    key.resize(queries_.key_types().size());
    starts_->run(inner, values, [&](TupleTableSlot* row) {
        for (int i = 0; i < key.count(); ++i) {
            key[i] = rows::field(row, i);
        }
        if (walk.upward().add(key.data()) == kNone) {
            walk.give_up();
        }
        return walk.count_row();
    });
}

// Reads the start rows and their ancestors, and returns how many those are. Then it reads what is
// wanted below them, or for siblings below their parents.
Id WalkedInput::read_around_starts(links::KeyWalk& walk, const core::Request& request) const {
    std::int64_t levels =
        request.direction == Direction::kDescendants ? std::max(request.distance_to, 0) : 0;
    if (request.direction == Direction::kSiblings) {
        levels = 1;
        walk.climb(1);
        if (walk.rows().has_roots()) {
            walk.give_up();  // Any row may be a sibling of a root.
        }
    }
    for (Id i = 0; i < walk.upward().values().size(); ++i) {
        CHECK_FOR_INTERRUPTS();
        walk.downward().add(walk.upward().key(i));
    }
    walk.climb(links::KeyWalk::kAllLevels);
    const Id climbed = walk.rows().size();
    walk.descend(needs_subtree_ != nullptr ? links::KeyWalk::kAllLevels
                                           : levels + (needs_one_child_ ? 1 : 0));
    return climbed;
}

// Ranks the rows of a finished walk. Nothing is returned if it has met orphans that are to be kept.
std::optional<Extract> WalkedInput::extract(const pg::Call& call, const pg::Call& inner,
                                            links::Request options, links::KeyWalk& walk,
                                            Id climbed) const {
    const bool has_start_key = start_key_ != nullptr && walk.upward().values().size() > 0;
    const Id start_key = has_start_key ? walk.rows().find(walk.upward().key(0)) : kNone;
    const links::Loaded loaded = walk.rows().finish();
    const core::Options given = options.options;
    options.options.orphans = core::Orphans::kIgnore;
    const generator::Generated generated = generator::rank(inner, options, loaded);
    const core::Hierarchy& hierarchy = *generated.hierarchy;
    if (has_orphans(call.memory, loaded, hierarchy, given, climbed)) {
        if (given.orphans != core::Orphans::kIgnore) {
            return std::nullopt;
        }
        diagnose::warn_of_unreached(inner, options, loaded, hierarchy, diagnose::Extent::kPart);
    }

    const Nodes& nodes = generated_->nodes_of(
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

std::optional<Extract> WalkedInput::read(const pg::Call& call, const core::Request& request) const {
    if (starts_ == nullptr || obstacle(request) != nullptr) {
        return std::nullopt;
    }
    std::optional<Extract> result;
    pg::with_blame({blame_, nullptr}, [&] {
        const pg::Call& inner = generator_->begin(call, call.memory);
        const links::Request options(inner.arguments);
        const bool goes_down = request.direction != Direction::kAncestors || needs_one_child_;
        links::KeyWalk walk(inner, queries_, links::periods_of(inner, queries_.period(), options));
        Id climbed = 0;
        if (suits(options, request) && walk.attempt({.goes_up = true, .goes_down = goes_down}, [&] {
                find_starts(call, inner, walk);
                climbed = read_around_starts(walk, request);
            })) {
            result = extract(call, inner, options, walk, climbed);
        }
    });
    return result;
}

const Nodes* WalkedInput::unfold(const pg::Call& call, OpenLevels& open_levels) const {
    const Var* id = open_levels.id_column() < 0
                        ? nullptr
                        : bare_column(generator_->expression(open_levels.id_column()));
    const int id_column = id == nullptr ? -1 : generator_->stored_column(*id);
    if (needs_whole_ != nullptr || needs_subtree_ != nullptr ||
        queries_.definition().has_generated_rows ||
        (open_levels.id_column() >= 0 && id_column < 0)) {
        return nullptr;
    }
    const auto levels_below = [&](const TupleTableSlot* row, std::int64_t inherited) {
        return open_levels.levels_below(rows::field(row, id_column), inherited);
    };
    const Nodes* nodes = nullptr;
    pg::with_blame({blame_, nullptr}, [&] {
        const pg::Call& inner = generator_->begin(call, call.memory);
        const links::Request request(inner.arguments);
        if (request.load == links::Load::kBulk || request.options.spantree ||
            request.options.orphans != core::Orphans::kIgnore || !queries_.by_parent().exist() ||
            queries_.by_parent().by_key() == nullptr) {
            return;
        }
        links::KeyWalk walk(inner, queries_, links::periods_of(inner, queries_.period(), request));
        Id root_count = 0;
        const auto steps = [&] {
            root_count = walk.unfold(open_levels.top_levels(), levels_below);
        };

        // A source without roots is read whole, since that is what raises the WARNING about it.
        if (walk.attempt({.goes_down = true}, steps) && root_count > 0) {
            const auto generated = generator::rank(inner, request, walk.rows().finish(root_count));
            nodes = &generated_->nodes_of(call, inner, generated, kept_count_);
        }
    });
    return nodes;
}

}  // namespace hierarchy::input
