// Says why no root reaches some rows, and what to do about it.
#pragma once

#include "core/unreached.h"
#include "links/load.h"

namespace hierarchy::diagnose {

// Whether the rows that were loaded are the whole source, or only some rows with all their
// ancestors.
enum class Extent : std::uint8_t { kWhole, kPart };

// A parent key that no row has.
struct MissingKey {
    Id row;  // the first row that refers to it
    Id references;
};

class Diagnosis {
public:
    // Some of `reached` must be 0.
    Diagnosis(pg::Memory& memory, const links::SourceQueries& queries, const links::Loaded& loaded,
              std::span<const std::uint8_t> reached, Extent extent);

    // Whether hierarchy.max_memory leaves room to diagnose so many rows, and for `bytes` more.
    static bool has_room(const pg::Memory& memory, std::size_t rows, std::size_t bytes = 0);

    // A sentence for each cause, for DETAIL. It is empty if start_where is the only cause.
    [[nodiscard]] const char* causes() const;

    // How to get the rows into the hierarchy, for HINT.
    [[nodiscard]] const char* remedy(const core::Options& options) const;

private:
    void tally_missing_keys();
    [[nodiscard]] const char* missing_keys_sentence() const;
    [[nodiscard]] bool has_repeated_key() const;

    pg::Memory* memory_;
    const links::SourceQueries* queries_;
    const links::Loaded* loaded_;
    std::span<const std::uint8_t> reached_;
    Extent extent_;
    const core::Unreached* unreached_;

    Array<MissingKey> missing_;  // the commonest, in that order
    std::size_t missing_count_ = 0;
};

}  // namespace hierarchy::diagnose
