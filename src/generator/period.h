// Validity periods of any ordered type, turned into the core's ordinals and back.
#pragma once

#include "generator/request.h"
#include "rows/key_index.h"
#include "sql/source.h"

namespace hierarchy::generator {

struct PeriodColumns {
    static PeriodColumns read(pg::Source& source, const Fragments& fragments);

    pg::Array<pg::Expression> written;  // two columns, or one range
    pg::Expression from;
    pg::Expression until;
    pg::KeyType type;
    bool is_end_included;  // of two columns
};

// Where a period's parts are among the columns that are read.
struct PeriodLayout {
    PeriodLayout(const PeriodColumns& columns, pg::SelectList& reads);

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
    std::span<const core::Period> number(const pg::RowStore& store);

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
    pg::ValueSet* ends_ = nullptr;
    std::span<Id> sorted_ends_;
};

}  // namespace hierarchy::generator
