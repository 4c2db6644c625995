#include "links/children.h"

#include "sql/deparse.h"

namespace hierarchy::links {
namespace {

bool is_read_in_order(const sql::Statement& statement) {
    const sql::Access& access = statement.access();
    return access.is_probe && !access.is_foreign && !access.is_sorted;
}

// A subquery would be made a join, which may read its table again for each key.
const char* as_filter(const sql::Source& source, const sql::Expression& condition) {
    return source.analyze(condition.sql)->hasSubLinks
               ? psprintf("COALESCE(%s, false)", condition.sql)
               : condition.sql;
}

}  // namespace

ChildQueries::ChildQueries(const SourceQueries& queries, int only_column) : queries_(queries) {
    for (const rows::SortColumn& column : queries.order()) {
        if (std::ranges::count(queries.parent_columns(), column.column) == 0) {
            order_.add(column);
        }
    }
    if (!queries.by_parent().exist()) {
        return;
    }
    const sql::Source& source = *queries.definition().source;
    const auto expressions = queries.columns().expressions();
    const char* where = psprintf("WHERE %s", queries.by_parent().key_condition());
    if (only_column >= 0) {
        where = psprintf("%s AND %s", where, as_filter(source, expressions[only_column]));
    }
    sql::SelectList columns;
    for (int i = 0; i < queries.columns().count(); ++i) {
        columns.add(i == only_column ? sql::Expression{"true", BOOLOID}.distinct()
                                     : expressions[i]);
    }
    Array<Oid> types;
    for (const rows::KeyType& part : queries.key_types()) {
        types.add(part.type);
    }
    const char* order_by = "";
    const auto select = [&](const char* condition, std::span<const Oid> parameters) {
        return &source.select(columns, psprintf("%s AND %s %s", where, condition, order_by),
                              {.extra_types = parameters, .may_stop_early = true});
    };
    choices_.add({0, select("true", types)});
    if (order_.empty()) {
        return;
    }

    const sql::Expression& first = expressions[order_[0].column];
    const Oid at_or_past = get_negator(order_[0].less);
    if (!OidIsValid(at_or_past) || get_typtype(first.type) == TYPTYPE_PSEUDO) {
        return;
    }
    types.add(getBaseType(first.type));
    const auto key_types = std::span(types).first(types.size() - 1);
    // The parser finds no operator for a domain over an enum.
    const char* sought = first.type == types.back()
                             ? first.sql
                             : psprintf("(%s)::%s", first.sql, sql::type_name(types.back()));
    const char* from = psprintf("%s %s %s", sought, sql::operator_name(at_or_past),
                                sql::Lookup::parameter(source.parameter_count() + types.count()));
    for (const rows::SortColumn& column : order_) {
        const sql::Expression& value = expressions[column.column];
        if (value.collation != column.collation) {
            break;
        }
        order_by = psprintf(
            "%s %d%s", choices_.size() == 1 ? "ORDER BY" : psprintf("%s,", order_by),
            column.column + 1, sql::sort_options({value, column.less, column.nulls_first}));
        choices_.add({choices_.count(), select("true", key_types), select(from, types),
                      select(psprintf("%s IS NOT DISTINCT FROM NULL", first.sql), key_types)});
    }
}

const ChildQueries::Statements* ChildQueries::indexed() const {
    if (choices_.empty()) {
        return nullptr;
    }
    std::size_t best = 0;
    while (best + 1 < choices_.size() && is_read_in_order(*choices_[best + 1].all)) {
        ++best;
    }
    const sql::Access& access = choices_[best].all->access();
    return access.is_probe && !access.is_foreign ? &choices_[best] : nullptr;
}

ChildReader::ChildReader(const pg::Call& call, const ChildQueries& queries, rows::RowStore& store)
    : call_(call),
      queries_(queries),
      statements_(*queries.indexed()),
      store_(store),
      cost_(queries.source(), statements_.all->access()),
      order_(call.memory, store, queries.order()) {
    parameters_.resize(queries.source().key_types().size() + 1);
    open_.add({statements_.all, &make<sql::Lookup>(call, *statements_.all)});
}

int ChildReader::compare(Id a, Id b) {
    return order_.compare_to([&](int column) { return store_.get(a, column); }, b,
                             queries_.order().size());
}

int ChildReader::compare(const TupleTableSlot* row, Id other, int columns) {
    return order_.compare_to([&](int column) { return rows::field(row, column); }, other, columns);
}

void ChildReader::run(const sql::Statement& statement, sql::Receive receive) {
    const Open* open = std::ranges::find(open_, &statement, &Open::statement);
    if (open == open_.end()) {
        open = &open_.add({&statement, &make<sql::Lookup>(call_, statement)});
    }
    cost_.add_probes(1);
    open->lookup->run(parameters_, receive);
}

// Whether the index can be entered at the row's value of the first sort column.
bool ChildReader::may_seek(Id last) {
    if (statements_.sorted == 0 || !is_in_same_setting()) {
        return false;
    }
    const rows::SortColumn& first = queries_.order()[0];
    parameters_.back() = store_.get(last, first.column);
    return !(parameters_.back().isnull && first.nulls_first) && is_read_in_order(*statements_.from);
}

// To get past `last`, it first passes over a few rows. Most rows have no more children than that,
// and so need no second statement.
bool ChildReader::read(const NullableDatum* key, Id last, Id wanted, Array<Id>& children) {
    constexpr Id kFewRows = 16;
    std::copy_n(key, parameters_.size() - 1, parameters_.begin());
    const std::size_t first = children.size();
    const int all_columns = static_cast<int>(queries_.order().size());
    const auto has_enough = [&] { return children.size() - first >= wanted; };
    Id most_passed = last != kNone && may_seek(last) ? kFewRows : kNone;
    Id passed = 0;
    bool has_more = false;
    const auto receive = [&](TupleTableSlot* row) {
        ++rows_read_;
        cost_.add_row();
        if (last != kNone && compare(row, last, all_columns) <= 0) {
            return ++passed < most_passed;
        }
        has_more = has_enough() && compare(row, children.back(), statements_.sorted) != 0;
        if (!has_more) {
            children.add(store_.add(row));
            // No row can tie with one that has a key, since that is unique and is sorted by.
            has_more = has_enough() && statements_.sorted == all_columns &&
                       std::ranges::none_of(queries_.source().node_columns(),
                                            [&](int column) { return row->tts_isnull[column]; });
        }
        return !has_more;
    };
    run(*statements_.all, receive);
    if (passed == most_passed) {
        most_passed = kNone;
        children.resize(first);
        if (!parameters_.back().isnull) {
            run(*statements_.from, receive);
        }
        if (!has_more && !queries_.order()[0].nulls_first) {
            run(*statements_.nulls, receive);
        }
    }
    if (children.size() - first > 1 && statements_.sorted < all_columns) {
        order_.sort(std::span(children).subspan(first));
    }
    return has_more;
}

void ChildReader::close() {
    for (; !open_.empty(); open_.pop()) {
        open_.back().lookup->close();
    }
}

}  // namespace hierarchy::links
