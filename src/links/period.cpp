// The i-th smallest end takes up the ordinals [2i + 1, 2i + 2), so that a period can include or
// exclude it. 0 and the largest ordinal stand for no bound.
#include "links/period.h"

#include "rows/row_order.h"

namespace hierarchy::links {
namespace {

constexpr std::uint32_t kNoEnd = std::numeric_limits<std::uint32_t>::max();

sql::Expression part_of_range(const sql::Expression& range, const char* function, Oid type) {
    return {psprintf("pg_catalog.%s(%s)", function, range.sql), type};
}

}  // namespace

PeriodColumns PeriodColumns::read(sql::Source& source, const Fragments& fragments) {
    auto written = source.expressions("period", fragments.period);
    sql::Expression from = written[0];
    sql::Expression until = written.back();
    if (const Oid range = getBaseType(from.type); written.size() == 1 && type_is_range(range)) {
        if (!fragments.is_period_end_included) {
            pg::refuse_argument(
                "period_bounds cannot be used with a range, which has its own bounds");
        }
        from = part_of_range(written[0], "lower", get_range_subtype(range));
        until = part_of_range(written[0], "upper", from.type);
        from.collation = until.collation = get_range_collation(range);
    } else if (written.size() != 2) {
        pg::refuse_argument("period must be two columns, or one column of a range type");
    } else if (getBaseType(from.type) != getBaseType(until.type)) {
        const Query* both = source.analyze(psprintf("COALESCE(%s)", sql::list_sql(written)), "",
                                           "argument \"period\"");
        const Oid common = exprType(as_node(linitial_node(TargetEntry, both->targetList)->expr));
        // The casts are kept, as an untyped literal on its own would be written out as text.
        written[0] = from = from.cast_to(common);
        written[1] = until = until.cast_to(common);
    }
    const auto type = rows::KeyType::of(from.type, from.collation, "period");
    if (!OidIsValid(type.less)) {
        pg::refuse_argument(
            psprintf("period is of type %s, which has no order", format_type_be(type.type)));
    }
    return {written, from, until, type, fragments.is_period_end_included};
}

PeriodLayout::PeriodLayout(const PeriodColumns& columns, sql::SelectList& reads)
    : columns(&columns), from(reads.add_key(columns.from)), until(reads.add_key(columns.until)) {
    if (columns.written.size() == 1) {
        range_flags = reads.count();
        for (const char* function : {"isempty", "lower_inc", "upper_inc"}) {
            reads.add(part_of_range(columns.written[0], function, BOOLOID));
        }
    }
}

Periods::Periods(pg::Memory& memory, const PeriodLayout& layout, const Request& request)
    : memory_(&memory),
      layout_(&layout),
      order_(rows::make_comparator(layout.columns->type.less, layout.columns->type.collation)),
      scratch_(memory.make_context()) {
    for (const int end : {0, 1}) {
        asked_[end] = {rows::kNull, true};
        if (const auto& given = request.interval[end]) {
            const pg::Parameter value = pg::convert(*given, layout.columns->type.type,
                                                    request.interval_arguments[end].text());
            asked_[end].value = {value.value, value.is_null};
        }
    }
    if (!is_span(asked_[0], asked_[1])) {
        std::swap(asked_[0], asked_[1]);
    }
}

template <typename Get>
std::array<Periods::Bound, 2> Periods::bounds_of(Get get) const {
    const int flags = layout_->range_flags;
    return {{{get(layout_->from), flags < 0 || DatumGetBool(get(flags + 1).value)},
             {get(layout_->until),
              flags < 0 ? layout_->columns->is_end_included : DatumGetBool(get(flags + 2).value)}}};
}

int Periods::compare(Datum a, Datum b) const {
    int result = 0;
    pg::in_context(scratch_, [&] { result = ApplySortComparator(a, false, b, false, order_); });
    MemoryContextReset(scratch_);
    return result;
}

bool Periods::is_span(const Bound& from, const Bound& until) const {
    return from.value.isnull || until.value.isnull ||
           compare(from.value.value, until.value.value) <
               (from.is_included && until.is_included ? 1 : 0);
}

bool Periods::admits(const TupleTableSlot* row) const {
    if (rows::is_true(row, layout_->range_flags)) {
        return false;
    }
    const auto [from, until] = bounds_of([&](int column) { return rows::field(row, column); });
    return is_span(from, asked_[1]) && is_span(asked_[0], until) && is_span(from, until);
}

std::span<const core::Period> Periods::number(const rows::RowStore& store) {
    const rows::KeyType& type = layout_->columns->type;
    ends_ = &make<rows::ValueSet>(*memory_, type);
    const auto periods = memory_->take_array<core::Period>(store.size());
    const core::Period asked{ends_->add(asked_[0].value), ends_->add(asked_[1].value)};
    for (Id row = 0; row < store.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        periods[row] = {ends_->add(store.get(row, layout_->from)),
                        ends_->add(store.get(row, layout_->until))};
    }

    sorted_ends_ = rows::in_key_order(*memory_, ends_->values(), {&type, 1});
    const auto place = memory_->take_array<Id>(sorted_ends_.size());
    for (Id i = 0; i < sorted_ends_.size(); ++i) {
        CHECK_FOR_INTERRUPTS();
        place[sorted_ends_[i]] = i;
    }

    const auto ordinals = [&](core::Period ends, const std::array<Bound, 2>& bounds) {
        return core::Period{
            ends.from == kNone ? 0 : 2 * place[ends.from] + (bounds[0].is_included ? 1 : 2),
            ends.until == kNone ? kNoEnd : 2 * place[ends.until] + (bounds[1].is_included ? 2 : 1)};
    };
    asked_period_ = ordinals(asked, asked_);
    for (Id row = 0; row < store.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        const core::Period own =
            ordinals(periods[row], bounds_of([&](int column) { return store.get(row, column); }));
        periods[row] = {std::max(own.from, asked_period_.from),
                        std::min(own.until, asked_period_.until)};
    }
    pfree(place.data());
    return periods;
}

NullableDatum Periods::value_at(std::uint32_t ordinal) const {
    return ordinal == 0 || ordinal == kNoEnd
               ? rows::kNull
               : ends_->values().get(sorted_ends_[(ordinal - 1) / 2], 0);
}

// An island's generated root has no period of its own, so it is cut here.
NullableDatum Periods::start_of(core::Period period) const {
    return value_at(std::max(period.from, asked_period_.from));
}

NullableDatum Periods::end_of(core::Period period) const {
    return value_at(std::min(period.until, asked_period_.until));
}

Periods* periods_of(const pg::Call& call, const std::optional<PeriodLayout>& layout,
                    const Request& request) {
    return layout.has_value() ? &make<Periods>(call.memory, *layout, request) : nullptr;
}

}  // namespace hierarchy::links
