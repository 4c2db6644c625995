#include "core/search.h"

#include <iterator>

namespace hierarchy::core {

Coverage::Coverage(Runtime& runtime, const Rows& rows)
    : runtime_(runtime), first_(zeroed<Period>(runtime, rows.key.size())), arena_(&runtime) {}

bool Coverage::later_covers(Id key, Period period) const {
    if (later_ == nullptr) {
        return false;
    }
    const auto after = later_->upper_bound({key, period.from});
    if (after == later_->begin()) {
        return false;
    }
    const auto& [start, until] = *std::prev(after);
    return start.first == key && period.until <= until;
}

void Coverage::add_later(Id key, Period period) {
    if (later_ == nullptr) {
        later_ = std::pmr::polymorphic_allocator<>(&arena_).new_object<Later>();
    }
    auto next = later_->lower_bound({key, period.from});
    while (next != later_->end() && next->first.first == key && next->second <= period.until) {
        runtime_.tick();
        next = later_->erase(next);
    }
    later_->emplace_hint(next, std::pair{key, period.from}, period.until);
}

Vector<std::uint8_t> Search::find_descendants(Id depth) {
    auto is_descendant = zeroed<std::uint8_t>(runtime_, rows_.key.size());
    sweep(runtime_, 0, rows_.key.size(), [&](Id row) {
        if (rows_.is_start[row] != 0) {
            start_at(row, validity_under(rows_, row, kAlways));
        }
    });
    run(depth, [&](const Step& step) {
        is_descendant[step.row] = 1;
        return Verdict::kFollow;
    });
    return is_descendant;
}

Vector<Id> Search::path_to_stop() const {
    auto path = filled<Id>(runtime_, std::size_t{steps_.back().distance} + 1, kNone);
    for (auto index = static_cast<Id>(steps_.size() - 1); index != kNone;) {
        runtime_.tick();
        const Step& step = steps_[index];
        path[step.distance] = step.row;
        index = step.above;
    }
    return path;
}

}  // namespace hierarchy::core
