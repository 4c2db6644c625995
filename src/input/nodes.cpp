#include "input/nodes.h"

#include "diagnose/messages.h"
#include "sql/columns.h"

extern "C" {
#include "parser/parse_coerce.h"
#include "utils/numeric.h"
}

namespace hierarchy::input {
namespace {

[[noreturn]] void refuse(
    const char* detail,
    const char* hint = "Make one from parent-child data with hierarchy_query(), and pass that.") {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("source is not a hierarchy"),
            errdetail("%s", detail), errhint("%s", hint));
}

const char* number(int64 value) {
    return psprintf(INT64_FORMAT, value);
}

// A cast would round a fraction away, and has errors of its own for NaN and large values.
int64 whole_number(Datum value, const char* column) {
    Numeric unpacked = DatumGetNumeric(value);
    char* text = numeric_normalize(unpacked);
    const char* end = text + std::strlen(text);
    int64 result = 0;
    if (const auto [rest, error] = std::from_chars(text, end, result);
        rest != end || error != std::errc()) {
        refuse(psprintf("A row has %s in \"%s\", which is not an integer in the range of bigint.",
                        text, column));
    }
    pfree(text);
    if (NumericGetDatum(unpacked) != value) {
        pfree(unpacked);
    }
    return result;
}

const char* describe(core::Flaw flaw, const core::Position& node, const core::Position& other) {
    const char* rank = number(node.rank);
    switch (flaw) {
        case core::Flaw::kRank:
            return psprintf("A row has rank %s, and ranks start at 1.", rank);
        case core::Flaw::kTreeSize:
            return psprintf("The row of rank %s has the impossible tree size %s.", rank,
                            number(node.tree_size));
        case core::Flaw::kParentRank:
            return psprintf("The row of rank %s has the impossible parent rank %s.", rank,
                            number(node.parent_rank));
        case core::Flaw::kLevel:
            return psprintf(
                "The row of rank %s has a level below 1 or beyond the range of integer.", rank);
        case core::Flaw::kRepeatedRank:
            return psprintf("More than one row has rank %s.", rank);
        case core::Flaw::kOverlap:
            return psprintf(
                "The subtree at rank %s ends at rank %s, outside that at rank %s, which ends at "
                "rank %s.",
                rank, number(node.last_rank()), number(other.rank), number(other.last_rank()));
        case core::Flaw::kWrongParent:
            return psprintf(
                "The row of rank %s has parent rank %s, which does not fit the subtree from rank "
                "%s to %s.",
                rank, number(node.parent_rank), number(other.rank), number(other.last_rank()));
        case core::Flaw::kWrongLevel:
            break;
    }
    return psprintf(
        "The row of rank %s has level %d, which does not fit level %d of its ancestor at rank %s.",
        rank, node.level, other.level, number(other.rank));
}

}  // namespace

void Layout::check(const sql::Source& source) {
    for (const char* name : sql::kStructureNames) {
        const sql::Column* column = source.find(name);
        if (column == nullptr) {
            refuse(
                psprintf("It has no column \"%s\".", name),
                diagnose::with_update(
                    "For parent-child data, pass hierarchy_query(source, node_id, parent_id), or "
                    "hierarchy_graph_query() if a node can have several parents."));
        }
        const Oid type = getBaseType(column->expression.type);
        if (type != INT2OID && type != INT4OID && type != INT8OID && type != NUMERICOID) {
            refuse(psprintf("Its column \"%s\" is of type %s, and must be an integer.", name,
                            format_type_be(type)));
        }
    }
}

Layout::Layout(const sql::Source& source, const sql::SelectList& kept)
    : kept_(kept), selected_(kept), blame_(source.blame()) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        const sql::Expression& column = source.find(sql::kStructureNames[i])->expression;
        columns_[i] = selected_.add(column);
        lengths_[i] = get_typlen(column.type);
    }
}

core::Position Layout::position(const TupleTableSlot* row) const {
    const auto read = [&](int i) -> int64 {
        if (row->tts_isnull[columns_[i]]) {
            refuse(psprintf("A row has NULL in \"%s\".", sql::kStructureNames[i]));
        }
        const Datum value = row->tts_values[columns_[i]];
        switch (lengths_[i]) {
            case sizeof(int64):
                return DatumGetInt64(value);
            case sizeof(int32):
                return DatumGetInt32(value);
            case sizeof(int16):
                return DatumGetInt16(value);
            default:
                return whole_number(value, sql::kStructureNames[i]);
        }
    };
    core::Position position{read(0), read(1), read(2), 0, kNone};
    const int64 level = read(3);
    position.level = level < 1 || level > PG_INT32_MAX ? 0 : static_cast<int32>(level);
    if (const auto flaw = core::flaw_of(position)) {
        refuse(describe(*flaw, position, position));
    }
    return position;
}

const core::Outline& Nodes::finish() {
    outline_ = &pg::make_in_core<core::NoHierarchy>(
        [&] { return core::Outline(*memory_, positions_); },
        [](const core::NoHierarchy& found) {
            refuse(describe(found.flaw, found.position, found.other));
        });
    pg::report_progress("nodes ordered", outline_->size());
    return *outline_;
}

const Nodes& WholeInput::read(const pg::Call& call) const {
    auto& nodes = make<Nodes>(call.memory, layout_);
    statement_->run(call, {}, [&](TupleTableSlot* row) {
        nodes.add(row);
        return true;
    });
    call.note({pg::ReadMethod::kWhole, nodes.store().size()});
    nodes.finish();
    return nodes;
}

}  // namespace hierarchy::input
