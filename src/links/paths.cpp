#include "links/shapes.h"

#include "rows/prefix_tree.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "parser/parse_coerce.h"
}

namespace hierarchy::links {
namespace {

// Collects the rows, and which prefix each ends at.
class PathRows {
public:
    PathRows(const pg::Call& call, const SourceQueries& queries)
        : call_(call),
          queries_(queries),
          store_(make<rows::RowStore>(call.memory, queries.columns())),
          tree_(make<rows::PrefixTree>(call.memory, queries.key_types()[0])),
          ends_(call.memory),
          is_start_(call.memory),
          left_out_(call.memory) {
        values_.resize(store_.column_count());
        store_.borrow(queries.node_columns()[0]);
        store_.borrow(queries.parent_columns()[0]);
    }

    void receive(const TupleTableSlot* row, bool is_admitted) {
        const int path = queries_.path_column();
        const Id end = row->tts_isnull[path] ? kNone : tree_.add(row->tts_values[path]);
        if (!is_admitted) {
            left_out_.add(end);
            return;
        }
        for (int i = 0; i < values_.count(); ++i) {
            values_[i] = rows::field(row, i);
        }
        const int start = queries_.start_column();
        const NullableDatum parent = end == kNone ? rows::kNull : tree_.from_end(1);
        add(end, end == kNone ? rows::kNull : tree_.from_end(0), parent,
            start < 0 ? parent.isnull : rows::is_true(row, start));
    }

    Loaded finish(Periods* periods) {
        // A prefix whose row lies outside the interval asked for gets no generated one.
        const auto first_rows = call_.memory.take_array<Id>(tree_.size());  // plus 1
        const Id first_generated = store_.size();
        for (Id row = first_generated; row-- > 0;) {
            CHECK_FOR_INTERRUPTS();
            if (ends_[row] != kNone) {
                first_rows[ends_[row]] = row + 1;
            }
        }
        const auto has_row = call_.memory.take_array<bool>(tree_.size());
        for (const Id end : left_out_) {
            if (end != kNone) {
                has_row[end] = true;
            }
        }
        std::ranges::fill(values_, rows::kNull);
        for (Id prefix = 0; prefix < tree_.size(); ++prefix) {
            CHECK_FOR_INTERRUPTS();
            if (first_rows[prefix] == 0 && !has_row[prefix]) {
                first_rows[prefix] = add_generated(prefix) + 1;
            }
        }
        const auto key_of = [&](Id prefix) {
            return prefix == kNone ? kNone : first_rows[prefix] - 1;
        };
        const auto parents = call_.memory.take_array<Id>(store_.size());
        for (Id row = 0; row < store_.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            parents[row] = ends_[row] == kNone ? kNone : key_of(tree_.parent(ends_[row]));
            ends_[row] = key_of(ends_[row]);
        }
        pg::report_progress("keys matched", store_.size());
        return {&queries_, periods, &store_,        {ends_, parents, is_start_, {}},
                false,     {},      first_generated};
    }

private:
    Id add_generated(Id prefix) {
        const Id parent = tree_.parent(prefix);
        return add(prefix, {tree_.last(prefix), false},
                   parent == kNone ? rows::kNull : NullableDatum{tree_.last(parent), false},
                   queries_.start_column() < 0 && parent == kNone);
    }

    Id add(Id end, NullableDatum key, NullableDatum parent_key, bool is_start) {
        values_[queries_.node_columns()[0]] = key;
        values_[queries_.parent_columns()[0]] = parent_key;
        ends_.add(end);
        is_start_.add(is_start ? 1 : 0);
        return store_.add(values_.data());
    }

    const pg::Call& call_;
    const SourceQueries& queries_;
    rows::RowStore& store_;
    rows::PrefixTree& tree_;
    Array<NullableDatum> values_;
    Array<Id> ends_;
    Array<std::uint8_t> is_start_;
    Array<Id> left_out_;
};

}  // namespace

sql::Expression read_path(sql::Source& source, const char* text) {
    const sql::Expression path = source.expression("path", text);
    const Oid type = getBaseType(path.type);
    if (type_is_array(type) && type != RECORDARRAYOID) {
        return path;
    }
    const char* name = format_type_be_qualified(type);
    if (std::string_view(name).ends_with(".ltree")) {
        return {psprintf("pg_catalog.string_to_array((%s)::pg_catalog.text, '.')", path.sql),
                TEXTARRAYOID, -1, DEFAULT_COLLATION_OID};
    }
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("argument \"path\" must be an array or an ltree, but is of type %s",
                   format_type_be(type)),
            errhint("Split text with path => %s.",
                    sql::quote_string(
                        psprintf("string_to_array(%s%s, '/')", path.sql,
                                 TypeCategory(type) == TYPCATEGORY_STRING ? "" : "::text"))));
}

Loaded load_paths(const pg::Call& call, const SourceQueries& queries, Periods* periods) {
    PathRows paths(call, queries);
    std::uint64_t count = 0;
    queries.whole().run(call, {}, [&](TupleTableSlot* row) {
        ++count;
        paths.receive(row, periods == nullptr || periods->admits(row));
        return true;
    });
    call.note({pg::ReadMethod::kWhole, count, call.whole_for});
    return paths.finish(periods);
}

}  // namespace hierarchy::links
