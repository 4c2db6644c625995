#include "core/components.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <boost/property_map/function_property_map.hpp>
#include <cstddef>
#include <utility>

namespace hierarchy::core {
namespace {

using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property,
                                                 boost::no_property, boost::no_property, Id, Id>;

// Counts what Boost takes from the global heap against the runtime's limit.
class Reservation {
public:
    Reservation(Runtime& runtime, std::size_t bytes) : runtime_(runtime), bytes_(bytes) {
        runtime.reserve(bytes);
    }
    Reservation(const Reservation&) = delete;
    Reservation& operator=(const Reservation&) = delete;
    ~Reservation() { runtime_.release(bytes_); }

private:
    Runtime& runtime_;
    std::size_t bytes_;
};

std::size_t heap_bytes(std::size_t vertices, std::size_t edges) {
    // The search stack is a vector of 32-byte frames, which holds three times its size while it
    // doubles. The graph's offsets, a copy of them and Tarjan's own stack take the rest.
    constexpr std::size_t kPerVertex = std::size_t{3} * 32 + 4 * sizeof(Id);
    constexpr std::size_t kFixed = 2048;
    return kFixed + vertices * kPerVertex + edges * sizeof(Id);
}

// boost::strong_components takes no visitor, but each of its loops uses a property map.
template <typename T>
auto ticking_map(Runtime& runtime, Vector<T>& values) {
    return boost::make_function_property_map<Id, T&>([&runtime, &values](Id vertex) -> T& {
        runtime.tick();
        return values[vertex];
    });
}

struct TickingEnds {
    Runtime* runtime;

    std::pair<Id, Id> operator()(Edge edge) const {
        runtime->tick();
        return {edge.from, edge.to};
    }
};

}  // namespace

Vector<Id> strong_components(Runtime& runtime, Id vertices, std::span<const Edge> edges) {
    auto component = zeroed<Id>(runtime, vertices);
    auto root = zeroed<Id>(runtime, vertices);
    auto discovered = zeroed<Id>(runtime, vertices);
    auto color = filled(runtime, vertices, boost::white_color);

    const Reservation reservation(runtime, heap_bytes(vertices, edges.size()));
    const TickingEnds ends{&runtime};
    const Graph graph(boost::edges_are_unsorted_multi_pass,
                      boost::make_transform_iterator(edges.data(), ends),
                      boost::make_transform_iterator(edges.data() + edges.size(), ends), vertices);
    boost::strong_components(graph, ticking_map(runtime, component),
                             boost::root_map(ticking_map(runtime, root))
                                 .discover_time_map(ticking_map(runtime, discovered))
                                 .color_map(ticking_map(runtime, color)));
    return component;
}

}  // namespace hierarchy::core
