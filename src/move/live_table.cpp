// A move reads after it has got its locks, and must see what their last holder wrote. Under READ
// COMMITTED a new snapshot does that. Above it, the transaction's snapshot may be older than the
// lock, and it would break the transaction's isolation to act on newer rows. So, as with a foreign
// key's check, each read is made again in the latest snapshot, and the two must agree.
#include "move/live_table.h"

#include "rows/key_values.h"

extern "C" {
#include "access/xact.h"
#include "utils/snapmgr.h"
}

namespace hierarchy::move {
namespace {

void in_snapshot(Snapshot snapshot, FunctionRef<void()> body) {
    PushActiveSnapshot(snapshot);
    body();
    PopActiveSnapshot();
}

bool has_ties(const Array<Row>& rows) {
    return std::ranges::adjacent_find(rows, {}, &Row::label) != rows.end();
}

}  // namespace

LiveTable::LiveTable(const pg::Call& call, const MovePlan& plan)
    : call_(call),
      plan_(plan),
      store_(call.memory, plan.columns),
      arena_(call.memory),
      keys_(call.memory, plan.key_types),
      key_(call.memory.take_array<NullableDatum>(plan.key_types.size())) {
    // The calling statement may have written rows itself.
    CommandCounterIncrement();
}

Row LiveTable::keep(TupleTableSlot* slot) {
    const Id row = store_.add(slot);
    const auto key_in = [&](const Array<int>& columns) {
        auto* parts = reinterpret_cast<NullableDatum*>(
            arena_.take(columns.size() * sizeof(NullableDatum), alignof(NullableDatum)));
        std::ranges::transform(columns, parts, [&](int column) { return store_.get(row, column); });
        return Key(parts, columns.size());
    };
    const NullableDatum position = store_.get(row, plan_.position_column);
    return {key_in(plan_.node_columns), key_in(plan_.parent_columns), position,
            plan_.positions->label_of(position)};
}

Array<Row> LiveTable::read_in(Snapshot snapshot, Read read) {
    Array<Row> rows(call_.memory);
    in_snapshot(snapshot, [&] { read([&](TupleTableSlot* slot) { rows.add(keep(slot)); }); });
    call_.memory.step();
    return rows;
}

bool LiveTable::is_same_image(Id one, Id other, int column) const {
    const NullableDatum a = store_.get(one, column);
    const NullableDatum b = store_.get(other, column);
    if (a.isnull || b.isnull) {
        return a.isnull == b.isnull;
    }
    return datum_image_eq(a.value, b.value, store_.is_by_value(column), store_.type_length(column));
}

Array<Row> LiveTable::read_current(Read read, bool needs_position) {
    const Id first = store_.size();
    const Array<Row> rows = read_in(GetTransactionSnapshot(), read);
    if (!IsolationUsesXactSnapshot()) {
        return rows;
    }
    Array<Row> latest = read_in(GetLatestSnapshot(), read);
    const int columns = plan_.position_column + (needs_position ? 1 : 0);
    bool agree = latest.size() == rows.size();
    for (Id row = first; agree && row < first + rows.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        for (int column = 0; agree && column < columns; ++column) {
            agree = is_same_image(row, row + rows.size(), column);
        }
    }
    if (!agree) {
        ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                errmsg("could not serialize access due to concurrent update"),
                errdetail("Rows of \"%s\" that the move depends on have changed since this "
                          "transaction began.",
                          get_rel_name(plan_.relation)),
                errhint("The transaction might succeed if retried."));
    }
    latest.free();
    return rows;
}

Array<Row> LiveTable::rows_with(Key node, bool needs_position) {
    Array<pg::Parameter> parameters = plan_.bind({.node = node});
    const Array<Row> rows = read_current(
        [&](auto keep) {
            plan_.by_node().run(call_, parameters, [&](TupleTableSlot* slot) {
                keep(slot);
                return true;
            });
        },
        needs_position);
    parameters.free();
    return rows;
}

bool LiveTable::has_node(TupleTableSlot* slot, Key node) {
    std::ranges::transform(plan_.node_columns, key_.begin(), [&](int column) {
        return NullableDatum{slot->tts_values[column], slot->tts_isnull[column]};
    });
    const Id wanted = keys_.add(node.data());
    return keys_.find(key_.data()) == wanted;
}

// Ties are rare, and to break them the server may sort the whole list. So it is asked to only if
// the rows show that it matters.
std::optional<Array<Row>> LiveTable::rows_on(const Side& side, std::size_t count,
                                             const Row& moved) {
    const NullableDatum from = side.start == nullptr ? rows::kNull : side.start->position;
    if (side.start != nullptr && from.isnull && !side.is_backward) {
        return Array<Row>();  // NULL positions come after any that a move gives.
    }
    const std::size_t wanted = count + 1;  // one may be the start row
    const auto read_rows = [&](bool breaks_ties) {
        const sql::Statement& statement =
            plan_.in_list(side.list, {side.is_backward, !from.isnull, breaks_ties});
        const Array<pg::Parameter> parameters = plan_.bind(
            {.list = side.list,
             .position = from,
             .limit = breaks_ties ? rows::kNull : rows::bigint(static_cast<int64>(wanted) + 1)});
        const auto read = [&](auto keep) {
            bool has_begun = !breaks_ties || side.start == nullptr;
            std::size_t kept = 0;
            statement.run(call_, parameters, [&](TupleTableSlot* slot) {
                has_begun = has_begun || has_node(slot, side.start->node);
                if (has_begun && !has_node(slot, moved.node)) {
                    keep(slot);
                    ++kept;
                }
                return kept < wanted;
            });
        };
        return read_current(read, true);
    };
    Array<Row> rows = read_rows(false);
    if (has_ties(rows)) {
        rows.free();
        rows = read_rows(true);
    }
    if (side.start != nullptr && (rows.empty() || !is_same(rows[0].node, side.start->node))) {
        return std::nullopt;
    }
    if (side.start != nullptr && !side.includes_start) {
        std::shift_left(rows.begin(), rows.end(), 1);
        rows.pop();
    }
    rows.resize(std::min(rows.size(), count));
    return rows;
}

std::uint64_t LiveTable::length_of(Key list) {
    int64 length = 0;
    in_snapshot(GetTransactionSnapshot(), [&] {
        plan_.length_of(list).run(call_, plan_.bind({.list = list}), [&](TupleTableSlot* slot) {
            length = DatumGetInt64(slot->tts_values[0]);
            return true;
        });
    });
    return length;
}

// Neither the number of rows nor RETURNING tells what a trigger or a rule has really done, so the
// row is read again.
bool LiveTable::write(const Row& row, Key list, core::Label label) {
    if (has_null_part(row.node)) {
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("a sibling in relation \"%s\" needs a new position, but its key is NULL",
                       get_rel_name(plan_.relation)));
    }
    Array<pg::Parameter> parameters =
        plan_.bind({row.node, row.parent, list, {plan_.positions->value_of(label), false}});
    const CommandId command = GetCurrentCommandId(false);
    const std::uint64_t written =
        (is_same(list, row.parent) ? plan_.set_position() : plan_.set_list()).run(parameters);
    has_side_effects_ = has_side_effects_ || GetCurrentCommandId(false) > command + 1;
    if (written > 1) {
        refuse_duplicate(row.node);
    }
    Array<Row> now = read_in(GetTransactionSnapshot(), [&](auto keep) {
        plan_.by_node().run(call_, parameters, [&](TupleTableSlot* slot) {
            keep(slot);
            return true;
        });
    });
    const bool is_in_place = std::ranges::any_of(
        now, [&](const Row& one) { return one.label == label && is_same(one.parent, list); });
    const bool has_stayed =
        std::ranges::any_of(now, [&](const Row& one) { return is_same(one.parent, row.parent); });
    const bool is_hidden = now.empty();  // as by a view that it has left
    now.free();
    parameters.free();
    if (written == 0 && !has_stayed) {
        return is_in_place;
    }
    if (written == 0 && !is_in_place) {
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the update of a %s in relation \"%s\" was skipped", describe(row.node),
                       get_rel_name(plan_.relation)),
                errdetail("A row security policy, a trigger or a rule does not let it through."));
    }
    if (!is_in_place && !is_hidden) {
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the update of a %s in relation \"%s\" did not put it in its place",
                       describe(row.node), get_rel_name(plan_.relation)),
                errdetail("A trigger or a rule has given it another parent or position."));
    }
    return true;
}

const char* LiveTable::describe(Key node) const {
    return rows::may_show_keys()
               ? psprintf("row with key %s", rows::show_key(node, plan_.key_types))
               : "row";
}

void LiveTable::refuse_duplicate(Key node) const {
    ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
            errmsg("relation \"%s\" has more than one %s", get_rel_name(plan_.relation),
                   rows::may_show_keys() ? describe(node) : "row with one key"));
}

}  // namespace hierarchy::move
