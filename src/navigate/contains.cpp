// It climbs, since a node has fewer ancestors than descendants.
#include "navigate/contains.h"

namespace hierarchy::navigate {
namespace {

struct ContainsPlan : sql::CallPlan {
    explicit ContainsPlan(const pg::Call& call) : table(*this, call, nullptr) {
        table.prepare({}, core::Direction::kAncestors);
    }

    input::WalkedTable table;
};

// Whether the walk comes to a row with one of the keys, or would go on to one that has no row.
bool reaches(input::WalkedRows read, links::Pruning pruning, rows::ValueSet& ancestors) {
    const links::Loaded& loaded = read.loaded();
    const rows::RowStore& store = *loaded.store;
    links::KeyBuffer key(*loaded.queries);
    return std::ranges::any_of(read.walk(pruning, {}), [&](const core::Visit& visit) {
        CHECK_FOR_INTERRUPTS();
        const Id row = visit.row;
        return ancestors.find(key.node_of(store, row)) != kNone ||
               (loaded.rows.parent[row] == kNone && pruning.leads_on(store, row) &&
                ancestors.find(key.parent_of(store, row)) != kNone);
    });
}

}  // namespace

const input::WalkedTable& table_to_climb(const pg::Call& call) {
    return sql::plan_for<ContainsPlan>(call).table;
}

bool contains(const pg::Call& call) {
    const input::WalkedTable& table = table_to_climb(call);
    links::KeyWalk walk(call, table.queries());
    walk.prune(table.pruning());
    rows::ValueSet& keys = walk.upward();
    rows::ValueSet& ancestors = walk.downward();
    table.add_keys(ancestors, call, "ancestor");
    table.add_keys(keys, call, "key");
    const Id count = keys.values().size();
    if (count == 0 || ancestors.values().size() == 0) {
        return false;
    }
    bool is_found = false;
    const bool is_walked = walk.attempt(
        {.goes_up = true}, [&] { is_found = walk.climb(links::KeyWalk::kAllLevels, &ancestors); });
    if (is_found || (is_walked && table.pruning().only_column < 0)) {
        return is_found;
    }
    return reaches({call, table, is_walked ? &walk.rows() : nullptr, keys, count}, table.pruning(),
                   ancestors);
}

}  // namespace hierarchy::navigate
