#include "links/preorder_walk.h"

namespace hierarchy::links {

bool PreorderWalk::suits(const ChildQueries& queries) {
    const SourceQueries& source = queries.source();
    const auto has_order = [](const rows::KeyType& part) { return OidIsValid(part.less); };
    return source.can_walk(true, false) && source.by_node().access().is_unique &&
           std::ranges::all_of(source.key_types(), has_order) && queries.indexed() != nullptr;
}

PreorderWalk::PreorderWalk(const pg::Call& call, const ChildQueries& queries, Pruning pruning,
                           rows::ValueSet& keys, core::WalkLimits limits)
    : call_(call),
      queries_(queries),
      pruning_(pruning),
      keys_(keys),
      start_count_(keys.values().size()),
      limits_(limits),
      store_(call.memory, queries.source().columns()),
      key_(queries.source()),
      stack_(call.memory),
      waiting_(call.memory) {}

// kNone if no row has the key.
Id PreorderWalk::read_row(sql::Lookup& by_key, const NullableDatum* key) {
    Id found = kNone;
    by_key.run({key, queries_.source().key_types().size()}, [&](TupleTableSlot* row) {
        found = store_.add(row);
        return false;
    });
    return found;
}

// The rows from a key's up to the nearest start row, or to the child of a start key that has none.
// It is empty if the climb ends elsewhere, or goes round a cycle.
Array<Id> PreorderWalk::path_to(sql::Lookup& by_key, const NullableDatum* key) {
    Array<Id> path(call_.memory);
    rows::ValueSet climbed(call_.memory, queries_.source().key_types());
    while (climbed.add(key) == path.size()) {
        const bool is_start = keys_.find(key) != kNone;
        const Id row = read_row(by_key, key);
        if (row != kNone) {
            path.add(row);
        }
        if (is_start) {
            return path;
        }
        if (row == kNone) {
            break;
        }
        key = key_.parent_of(store_, row);
    }
    return {};
}

std::optional<Id> PreorderWalk::start(rows::ValueSet* after) {
    sql::Lookup by_key(call_, *queries_.source().by_node().by_key());
    for (Id i = 0; i < start_count_; ++i) {
        if (const Id row = read_row(by_key, keys_.key(i)); row != kNone) {
            waiting_.add(row);
        }
    }
    Array<Id> path;
    Id found = 0;
    for (Id i = 0; after != nullptr && i < after->values().size(); ++i) {
        if (const Array<Id> own = path_to(by_key, after->key(i)); !own.empty() && ++found == 1) {
            path = own;
        }
    }
    by_key.close();
    call_.note({pg::ReadMethod::kWalk, store_.size()});

    const auto rows = static_cast<Id>(waiting_.size());
    if (rows < start_count_ && start_count_ > 1) {
        return std::nullopt;
    }
    if (rows > 1) {
        rows::RowOrder(call_.memory, store_, queries_.source().order()).sort(waiting_);
    }
    if (rows > 0) {
        stack_.add(
            {.key = kNone, .distance = 0, .begin = 0, .next = 0, .end = rows, .has_more = false});
    } else if (limits_.most_distance > 0) {
        push(0, 1);
    }
    children_ = &make<ChildReader>(call_, queries_, store_);
    std::ranges::reverse(path);
    go_past(path);
    return found;
}

// Moves each level of the stack past its row of the path, as far down as the walk would have gone.
void PreorderWalk::go_past(std::span<const Id> path) {
    for (std::size_t level = 0; level < path.size() && level < stack_.size(); ++level) {
        CHECK_FOR_INTERRUPTS();
        const Id row = path[level];
        const Id key = keys_.add(key_.node_of(store_, row));
        Siblings& siblings = stack_.back();
        if (siblings.distance == 0) {
            while (keys_.find(key_.node_of(store_, waiting_[siblings.next++])) != key) {
                CHECK_FOR_INTERRUPTS();
            }
        } else if (limits_.most_siblings == kNone) {
            siblings.last = row;
        } else {
            // The siblings before it count towards the limit, which may leave it out.
            while (peek() != kNone && children_->compare(peek(), row) < 0) {
                take();
            }
            if (peek() == kNone || children_->compare(peek(), row) > 0) {
                return;
            }
            take();
        }
        push_children(row, key, siblings.distance);
    }
}

void PreorderWalk::push(Id key, Id distance) {
    const auto end = static_cast<Id>(waiting_.size());
    stack_.add({.key = key,
                .distance = distance,
                .begin = end,
                .next = end,
                .end = end,
                .visits_before = visits_});
}

void PreorderWalk::push_children(Id row, Id key, Id distance) {
    if (key != kNone && distance < limits_.most_distance && pruning_.leads_on(store_, row)) {
        push(key, distance + 1);
    }
}

// The next row at the top of the stack, or kNone. Each read asks for as many as were taken so far.
Id PreorderWalk::peek() {
    constexpr Id kFirstRead = 64;
    Siblings& siblings = stack_.back();
    const Id allowed = siblings.distance == 0 ? kNone : limits_.most_siblings - siblings.taken;
    if (allowed == 0) {
        return kNone;
    }
    if (siblings.next == siblings.end && siblings.has_more) {
        waiting_.resize(siblings.begin);
        siblings.has_more =
            children_->read(keys_.key(siblings.key), siblings.last,
                            std::min(std::max(kFirstRead, siblings.taken), allowed), waiting_);
        siblings.next = siblings.begin;
        siblings.end = static_cast<Id>(waiting_.size());
        if (siblings.next < siblings.end) {
            siblings.last = waiting_.back();
        }
        note_rows();
    }
    return siblings.next < siblings.end ? waiting_[siblings.next] : kNone;
}

void PreorderWalk::take() {
    CHECK_FOR_INTERRUPTS();
    ++stack_.back().next;
    ++stack_.back().taken;
}

void PreorderWalk::note_rows() {
    const std::uint64_t before = std::exchange(rows_noted_, children_->rows_read());
    call_.note({.method = pg::ReadMethod::kWalk, .rows = rows_noted_ - before, .goes_on = true});
}

// A snapshot can show two rows with a unique key, if its own transaction has added one in place of
// another's deletion. So it does not rely on the index to follow each key only once.
std::optional<core::Visit> PreorderWalk::next() {
    while (!stack_.empty()) {
        const Id row = peek();
        if (row == kNone) {
            waiting_.resize(stack_.back().begin);
            stack_.pop();
            continue;
        }
        take();
        const Id distance = stack_.back().distance;
        const Id known = keys_.values().size();
        const Id key = keys_.add(key_.node_of(store_, row));
        const bool is_start_again = distance > 0 && key < start_count_;
        if (is_start_again || !pruning_.passes(store_, row)) {
            continue;
        }
        ++visits_;
        if (distance == 0 || key == known) {
            push_children(row, key, distance);
        }
        return core::Visit{row, distance};
    }
    return std::nullopt;
}

// Each sibling that waits is taken to have as much below it as those before it had.
bool PreorderWalk::favours_scan() {
    constexpr Id kVisitsPerLook = 256;
    if (visits_ % kVisitsPerLook != 0 || !children_->cost().has_cost_a_scan() ||
        !children_->is_in_same_setting()) {
        return false;
    }
    // To leave out the deep levels errs towards walking on.
    constexpr std::size_t kLevelsLookedAt = 64;
    double ahead = 0;
    for (const Siblings& level :
         std::span(stack_).first(std::min(stack_.size(), kLevelsLookedAt))) {
        const double each =
            static_cast<double>(visits_ - level.visits_before) / std::max<Id>(level.taken, 1);
        ahead += each * std::min(level.end - level.next, limits_.most_siblings - level.taken);
    }
    return !stack_.empty() && children_->cost().favours_scan(ahead);
}

void PreorderWalk::close() {
    if (children_ != nullptr) {
        children_->close();
    }
}

}  // namespace hierarchy::links
