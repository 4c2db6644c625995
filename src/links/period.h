// Validity periods of any ordered type, turned into the core's ordinals and back.
#pragma once

#include "links/request.h"
#include "rows/key_index.h"
#include "sql/source.h"

namespace hierarchy::links {

struct PeriodColumns {
    static PeriodColumns read(sql::Source& source, const Fragments& fragments);

    Array<sql::Expression> written;  // two columns, or one range
    sql::Expression from;
    sql::Expression until;
    rows::KeyType type;
    bool is_end_included;  // of two columns
};

// Where a period's parts are among the columns that are read.
struct PeriodLayout {
    PeriodLayout(const PeriodColumns& columns, sql::SelectList& reads);

    const PeriodColumns* columns;
    int from;
    int until;
    int range_flags = -1;  // of a range, the first of three: empty, start included, end included
};

// The periods of one call.
class Periods {
public:
    Periods(pg::Memory& memory, const PeriodLayout& layout, const Request& request);

    // Whether a row's period shares anything with the interval asked for.
    [[nodiscard]] bool admits(const TupleTableSlot* row) const;

    // The periods of rows that were admitted, cut to that interval.
    std::span<const core::Period> number(const rows::RowStore& store);

    [[nodiscard]] NullableDatum start_of(core::Period period) const;
    [[nodiscard]] NullableDatum end_of(core::Period period) const;

private:
    struct Bound {
        NullableDatum value;
        bool is_included;
    };

    template <typename Get>
    [[nodiscard]] std::array<Bound, 2> bounds_of(Get get) const;
    [[nodiscard]] int compare(Datum a, Datum b) const;
    [[nodiscard]] bool is_span(const Bound& from, const Bound& until) const;
    [[nodiscard]] NullableDatum value_at(std::uint32_t ordinal) const;

    pg::Memory* memory_;
    const PeriodLayout* layout_;
    SortSupport order_;
    MemoryContext scratch_;
    std::array<Bound, 2> asked_{};
    core::Period asked_period_{};
    rows::ValueSet* ends_ = nullptr;
    std::span<Id> sorted_ends_;
};

// Null without a period.
Periods* periods_of(const pg::Call& call, const std::optional<PeriodLayout>& layout,
                    const Request& request);

}  // namespace hierarchy::links
