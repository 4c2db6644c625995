// The statements that fetch a source's rows by their node keys, or by their parent keys.
#pragma once

#include "generator/association.h"

namespace hierarchy::generator {

class Links {
public:
    Links() = default;
    Links(const pg::Source& source, const pg::SelectList& columns, const Association& association,
          pg::Expression KeyPart::*side);

    // False for keys that cannot be passed as parameters.
    [[nodiscard]] bool exist() const { return by_key_ != nullptr; }

    // Whether fetching a few keys' rows costs less than reading the source.
    [[nodiscard]] bool are_indexed() const;

    // For a pg::Lookup, which takes one key at a time. Null if it would scan, or if the source is
    // foreign, where each key would be a round trip.
    [[nodiscard]] const pg::Statement* by_key() const;

    // Takes one array of keys for each part of the key.
    [[nodiscard]] const pg::Statement& by_arrays() const;

private:
    const pg::Statement* by_key_ = nullptr;
    const pg::Statement* by_any_ = nullptr;
    const pg::Statement* by_join_ = nullptr;
    bool is_composite_ = false;
};

}  // namespace hierarchy::generator
