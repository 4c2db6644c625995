// Reads a source and ranks its rows, for hierarchy() and for the functions that share its arrays.
#pragma once

#include "links/keyed_rows.h"

namespace hierarchy::generator {

// The order of siblings, as the core asks for it.
class Siblings final : public core::SiblingOrder {
public:
    Siblings(pg::Memory& memory, const links::Loaded& loaded)
        : memory_(&memory), loaded_(&loaded) {}

    void sort(std::span<const Id> offsets, std::span<Id> rows) override;
    [[nodiscard]] core::TotalOrder known() const override {
        return loaded_->definition().order.empty() ? loaded_->key_order : core::TotalOrder();
    }

private:
    void put_tops_first(std::span<const Id> offsets, std::span<Id> rows) const;
    void sort_by_key(std::span<const Id> offsets, std::span<Id> rows) const;

    pg::Memory* memory_;
    const links::Loaded* loaded_;
    std::optional<rows::RowOrder> order_;  // made on first use, which a single path never comes to
};

struct Generated : links::Loaded {
    const core::Hierarchy* hierarchy;
    std::optional<int32> depth;
    const core::Hierarchy* deeper;  // as child_counts_in() needs it, or null
};

// Ranks rows that have been read, be they the whole source or a part. Raises for what the options
// refuse, and warns of nothing.
Generated rank(const pg::Call& call, const links::Request& request, links::Loaded loaded);

// The whole hierarchy, with any warnings about it.
Generated generate(const pg::Call& call, const links::SourceQueries& queries,
                   const links::Request& request);

}  // namespace hierarchy::generator
