#include "generator/generation.h"

#include "diagnose/messages.h"

namespace hierarchy::generator {

// The tops of an edge list have been stored in their order.
void Siblings::put_tops_first(std::span<const Id> offsets, std::span<Id> rows) const {
    const auto is_top = [&](Id row) { return row >= loaded_->first_generated; };
    core::Vector<Id> others(memory_);
    for (std::size_t group = 0; group + 1 < offsets.size(); ++group) {
        const auto siblings = rows.subspan(offsets[group], offsets[group + 1] - offsets[group]);
        memory_->tick();
        if (std::ranges::any_of(siblings, is_top)) {
            others.clear();
            std::ranges::remove_copy_if(siblings, std::back_inserter(others), is_top);
            const auto rest = std::remove_if(siblings.begin(), siblings.end(), std::not_fn(is_top));
            std::sort(siblings.begin(), rest, [&](Id a, Id b) {
                memory_->tick();
                return a < b;
            });
            std::ranges::copy(others, rest);
        }
    }
}

// Sorts by the keys' precomputed order, which avoids a cache miss in the row store for each row.
void Siblings::sort_by_key(std::span<const Id> offsets, std::span<Id> rows) const {
    constexpr std::size_t kAhead = 32;
    const std::span<const Id> order = loaded_->key_order.places;
    std::size_t fetched = 0;
    for (std::size_t group = 0; group + 1 < offsets.size(); ++group) {
        const auto siblings = rows.subspan(offsets[group], offsets[group + 1] - offsets[group]);
        for (; fetched < std::min<std::size_t>(offsets[group] + kAhead, offsets.back());
             ++fetched) {
            core::prefetch(&order[rows[fetched]]);
        }
        memory_->tick();
        std::sort(siblings.begin(), siblings.end(), [&](Id a, Id b) {
            memory_->tick();
            return order[a] < order[b];
        });
    }
}

void Siblings::sort(std::span<const Id> offsets, std::span<Id> rows) {
    if (!known().rows.empty()) {
        sort_by_key(offsets, rows);
        return;
    }
    pg::guard([&] {
        if (!order_.has_value()) {
            order_.emplace(*memory_, *loaded_->store, loaded_->queries->order());
        }
        order_->sort_groups(offsets, rows);
    });
    if (loaded_->definition().is_edge_list) {
        put_tops_first(offsets, rows);
    }
}

Generated rank(const pg::Call& call, const links::Request& request, links::Loaded loaded) {
    if (loaded.periods != nullptr) {
        loaded.rows.period = loaded.periods->number(*loaded.store);
    }
    Siblings siblings(call.memory, loaded);
    const auto generate_with = [&](const core::Options& options) {
        return &pg::make_in_core<core::Refusal>(
            [&] { return core::generate(call.memory, loaded.rows, siblings, options); },
            [&](const core::Refusal& refusal) {
                diagnose::report_refusal(call.memory, refusal, loaded, options);
            });
    };
    const core::Hierarchy* hierarchy = generate_with(request.options);
    const core::Hierarchy* deeper = nullptr;
    if (const int32 depth = request.options.depth.value_or(-1);
        loaded.queries->counts_children && request.options.spantree && depth >= 0) {
        core::Options options = request.options;
        options.depth = depth < PG_INT32_MAX ? depth + 1 : depth;
        options.max_rows = core::kMaxRows;
        deeper = generate_with(options);
    }
    pg::report_progress("nodes ranked", hierarchy->nodes.size());
    return {loaded, hierarchy, request.options.depth, deeper};
}

Generated generate(const pg::Call& call, const links::SourceQueries& queries,
                   const links::Request& request) {
    const links::Loaded loaded = links::load(call, queries, request);
    const Generated generated = rank(call, request, loaded);
    diagnose::warn_of_merged_nodes(call.memory, loaded, *generated.hierarchy);
    diagnose::warn_of_strays(call.memory, request, loaded);
    diagnose::warn_of_unreached(call, request, loaded, *generated.hierarchy,
                                diagnose::Extent::kWhole);
    return generated;
}

}  // namespace hierarchy::generator
