// Takes the nodes of a source straight from the generator's arrays.
#pragma once

#include "generator/generation.h"
#include "input/generator_call.h"
#include "input/nodes.h"

namespace hierarchy::input {

class GeneratedInput {
public:
    // The call was found with the columns of `layout` in front.
    GeneratedInput(const GeneratorCall& generator, const Layout& layout);

    // Whether the columns that place a node are the generator's own, as the rest takes for granted.
    static bool has_own_structure(const GeneratorCall& generator, const Layout& layout);

    // Every node. `whole_for` is for EXPLAIN, as in pg::Call.
    [[nodiscard]] const Nodes& read(const pg::Call& call, const char* whole_for) const;

    // The nodes of what `inner` has generated, with the first `count` kept columns.
    [[nodiscard]] const Nodes& nodes_of(const pg::Call& call, const pg::Call& inner,
                                        const generator::Generated& generated, int count) const;

private:
    [[nodiscard]] rows::RowStore compute(const pg::Call& call, const pg::Call& inner,
                                         const generator::Generated& generated, int count) const;

    const GeneratorCall* generator_;
    const Layout* layout_;

    // For each kept column, its place in the generator's store or -1.
    Array<int> stored_;
};

}  // namespace hierarchy::input
