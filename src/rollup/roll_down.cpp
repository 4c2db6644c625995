#include "rollup/roll_down.h"

#include "measure/held.h"

namespace hierarchy::rollup {
namespace {

// A node's state is a copy of its parent's with one more row. The last child takes the original.
class Carried final : public RollDown {
public:
    Carried(const pg::Call& call, const measure::Measure& measure, const rows::RowStore& store)
        : store_(store), aggregate_(call, measure), states_(call.memory) {}

    void enter(std::span<const Id> path, bool is_last_child) override {
        states_.resize(path.size() - 1);
        measure::State& state = states_.add(states_.empty() ? aggregate_.start()
                                            : is_last_child ? std::exchange(states_.back(), {})
                                                            : aggregate_.copy(states_.back()));
        aggregate_.advance(state, store_, path.back());
        aggregate_.collect(states_);
    }

    NullableDatum value(std::span<const Id> /*path*/) override {
        return aggregate_.keep(aggregate_.finish(states_.back(), true));
    }

private:
    const rows::RowStore& store_;
    measure::Aggregate aggregate_;
    Array<measure::State> states_;
};

class DistinctCount final : public RollDown {
public:
    DistinctCount(pg::Memory& memory, const measure::Measure& measure, const rows::RowStore& store)
        : values_(measure::number_values(memory, measure, store)),
          uses_(memory.take_array<Id>(store.size())),
          on_path_(memory) {}

    void enter(std::span<const Id> path, bool /*is_last_child*/) override {
        for (; on_path_.size() >= path.size(); on_path_.pop()) {
            CHECK_FOR_INTERRUPTS();
            count_ -= on_path_.back() != kNone && --uses_[on_path_.back()] == 0 ? 1 : 0;
        }
        const Id value = on_path_.add(values_[path.back()]);
        count_ += value != kNone && uses_[value]++ == 0 ? 1 : 0;
    }

    NullableDatum value(std::span<const Id> /*path*/) override { return rows::bigint(count_); }

private:
    std::span<const Id> values_;
    std::span<Id> uses_;
    Array<Id> on_path_;
    int64 count_ = 0;
};

class RecomputingPaths final : public RollDown {
public:
    RecomputingPaths(const pg::Call& call, const measure::Measure& measure,
                     const rows::RowStore& store)
        : measure_(call, measure, store) {}

    void enter(std::span<const Id> /*path*/, bool /*is_last_child*/) override {}
    NullableDatum value(std::span<const Id> path) override { return measure_.over(path); }

private:
    measure::Recomputed measure_;
};

}  // namespace

RollDown& roll_down(const pg::Call& call, const measure::Measure& measure,
                    const rows::RowStore& store) {
    if (measure.can_copy()) {
        return make<Carried>(call, measure, store);
    }
    if (measure.counts_distinct()) {
        return make<DistinctCount>(call.memory, measure, store);
    }
    return make<RecomputingPaths>(call, measure, store);
}

}  // namespace hierarchy::rollup
