// A key's rows are read once, when a search first comes to it. A search goes up breadth first, and
// ends at an ancestor or at a key whose answer is known. If it finds one, every key on the way
// there has the answer true. If not, every key that it came to has the answer false, since it has
// followed all their links. That holds with several parents and with cycles too.
#include "navigate/known_links.h"

#include "pg/settings.h"

namespace hierarchy::navigate {

bool KnownLinks::suits(const input::WalkedTable& table) {
    const links::SourceQueries& queries = table.queries();
    return !queries.whole().is_volatile() &&
           (!queries.can_walk(true, false) || queries.by_node().by_key() != nullptr);
}

KnownLinks::KnownLinks(const pg::Call& call, const input::WalkedTable& table)
    : call_(call),
      queries_(table.queries()),
      pruning_(table.pruning()),
      parts_(queries_),
      keys_(call.memory, queries_.key_types()),
      nodes_(call.memory),
      links_(call.memory),
      steps_(call.memory),
      scratch_(call.memory.make_context()) {
    if (queries_.can_walk(true, false)) {
        cost_.emplace(queries_, queries_.by_node().by_key()->access());
    }
}

// An array that grows needs three times its size for a moment. So with a quarter of the limit,
// remembering never makes a call fail.
bool KnownLinks::is_full() const {
    return MemoryContextMemAllocated(call_.memory.context(), true) > pg::max_memory() / 4;
}

Id KnownLinks::add_key(const NullableDatum* key) {
    const Id number = keys_.add(key);
    if (number == nodes_.size()) {
        nodes_.add({});
    }
    return number;
}

std::optional<Id> KnownLinks::number_of(const NullableDatum* key) {
    if (const Id known = keys_.find(key); known != kNone) {
        return known;
    }
    return is_full() ? std::nullopt : std::optional(add_key(key));
}

void KnownLinks::set_ancestors(std::span<const Id> ancestors) {
    ++round_;
    for (const Id key : ancestors) {
        nodes_[key].ancestor_in = round_;
    }
}

void KnownLinks::add_row(Id key, const TupleTableSlot* row) {
    nodes_[key].has_rows = true;
    nodes_[key].has_passing_row = nodes_[key].has_passing_row || pruning_.passes(row);
    if (const Id parent = pruning_.leads_on(row) ? add_key(parts_.parent_of(row)) : kNone;
        parent != kNone) {
        links_.add({parent, nodes_[key].first_link});
        nodes_[key].first_link = links_.size() - 1;
    }
}

bool KnownLinks::scan() {
    is_whole_ = true;
    queries_.whole().run(call_, {}, [&](TupleTableSlot* row) {
        if (const Id key = add_key(parts_.node_of(row)); key != kNone) {
            add_row(key, row);
        }
        is_whole_ = !is_full();
        return is_whole_;
    });
    return is_whole_;
}

// Returns whether the key's rows are known.
bool KnownLinks::read(Id key) {
    if (is_whole_ || nodes_[key].is_read) {
        return true;
    }
    is_scan_due_ = may_scan_ && (!cost_.has_value() || cost_->has_cost_a_scan());
    if (is_scan_due_ || !cost_.has_value() || is_full()) {
        return false;
    }
    if (lookup_ == nullptr) {
        cost_->add_query();
        pg::in_context(scratch_,
                       [&] { lookup_ = &make<sql::Lookup>(call_, *queries_.by_node().by_key()); });
    }
    cost_->add_probes(1);
    lookup_->run({keys_.key(key), queries_.key_types().size()}, [&](TupleTableSlot* row) {
        cost_->add_row();
        add_row(key, row);
        return true;
    });
    nodes_[key].is_read = true;
    return true;
}

// Returns the last step of a path to an ancestor, or kNone if there is no path. Each key that it
// comes to is given the answer false for now, so that it is not followed twice.
std::optional<Id> KnownLinks::find_path(Id key) {
    const auto go_to = [&](Id next, Id from) {
        steps_.add({next, from});
        nodes_[next].answered_in = round_;
        nodes_[next].answer = false;
    };
    steps_.clear();
    go_to(key, kNone);
    for (Id step = 0; step < steps_.size(); ++step) {
        CHECK_FOR_INTERRUPTS();
        if (!read(steps_[step].key)) {
            return std::nullopt;
        }
        const Node& node = nodes_[steps_[step].key];
        if (node.ancestor_in == round_ && (node.has_passing_row || !node.has_rows)) {
            return step;
        }
        for (Id link = node.first_link; link != kNone; link = links_[link].next) {
            CHECK_FOR_INTERRUPTS();
            const Id parent = links_[link].parent;
            if (nodes_[parent].answered_in != round_) {
                go_to(parent, step);
            } else if (nodes_[parent].answer) {
                return step;
            }
        }
    }
    return kNone;
}

std::optional<bool> KnownLinks::search(Id key) {
    const std::optional<Id> last = find_path(key);
    if (lookup_ != nullptr) {
        std::exchange(lookup_, nullptr)->close();
        MemoryContextReset(scratch_);
    }
    if (last == kNone) {
        return false;
    }
    for (const Step& step : steps_) {
        nodes_[step.key].answered_in = 0;
    }
    if (!last.has_value()) {
        return std::nullopt;
    }
    for (Id step = *last; step != kNone; step = steps_[step].from) {
        nodes_[steps_[step].key].answered_in = round_;
        nodes_[steps_[step].key].answer = true;
    }
    return nodes_[key].has_rows;
}

}  // namespace hierarchy::navigate
