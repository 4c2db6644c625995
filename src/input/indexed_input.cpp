// In a stored hierarchy a subtree is a range of ranks, and a parent is one rank. So descendants are
// read as ranges of the index on the rank, jumping over what lies too deep, and ancestors level by
// level. Every read is charged to a budget, and when that is spent the caller reads
// the whole source instead. The nodes read always include all that the request selects.
#include "input/indexed_input.h"

#include "rows/key_index.h"
#include "sql/lookup.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::input {
namespace {

using core::Position;

// What starting a query costs, in rows read, and what it costs to go on elsewhere in a local index.
// Fewer rows than that are read through, not jumped.
constexpr int64 kQueryCost = 64;
constexpr int64 kJumpCost = 8;
constexpr double kLeastBudget = 10'000;
constexpr int64 kLastRank = PG_INT64_MAX;

constexpr std::array<Oid, 2> kRangeTypes{INT8OID, INT8OID};
constexpr std::array<Oid, 1> kRanksTypes{INT8ARRAYOID};

}  // namespace

class RankScan {
public:
    RankScan(const pg::Call& call, const IndexedInput& indexed, const WholeInput& whole)
        : call_(call),
          indexed_(indexed),
          nodes_(make<Nodes>(call.memory, indexed.layout_)),
          starts_(call.memory),
          budget_(std::max(whole.rows(), kLeastBudget)),
          scratch_(call.memory.make_context()) {}

    std::optional<Extract> read(const core::Request& request) {
        read_starts();
        switch (request.direction) {
            case core::Direction::kDescendants:
                read_descendants(request.distance_to);
                break;
            case core::Direction::kAncestors:
                read_ancestors(-int64{request.distance_from});
                break;
            case core::Direction::kSiblings:
                read_siblings();
                break;
        }
        if (!finish()) {
            return std::nullopt;
        }
        const core::Outline& outline = nodes_.finish();
        Array<Id> starts(call_.memory);
        for (const Position& start : starts_) {
            CHECK_FOR_INTERRUPTS();
            if (const Id node = outline.find(start.rank); node != kNone) {
                starts.add(node);
            }
        }
        return Extract{&nodes_, starts};
    }

    const Nodes* unfold(OpenLevels& open_levels) {
        struct Open {
            int64 last_rank;
            int64 levels;
        };
        Array<Open> path(call_.memory);
        const int id = open_levels.id_column();
        int64 skipped = 0;
        sweep(1, kLastRank, [&](TupleTableSlot* row, const Position& node) {
            while (!path.empty() && path.back().last_rank < node.rank) {
                path.pop();
            }
            if (node.rank > skipped) {
                nodes_.add(row, node);
                if (!path.empty() && path.back().levels <= 0) {
                    skipped = path.back().last_rank;  // This node shows that it has children.
                } else {
                    const int64 inherited =
                        path.empty() ? open_levels.top_levels() : path.back().levels - 1;
                    path.add({node.last_rank(),
                              open_levels.levels_below(rows::field(row, id), inherited)});
                }
            }
            return spend(1) ? std::max(skipped, node.rank) : kLastRank;
        });
        if (!finish()) {
            return nullptr;
        }
        nodes_.finish();
        return &nodes_;
    }

private:
    bool spend(double cost) { return (budget_ -= cost) >= 0; }

    sql::Lookup& range_lookup() {
        if (range_ == nullptr) {
            range_ = &make<sql::Lookup>(call_, *indexed_.range_);
        }
        return *range_;
    }

    // Returns whether the budget has lasted.
    bool finish() {
        if (range_ != nullptr) {
            range_->close();
        }
        call_.note({pg::ReadMethod::kByRank, starts_.size() + received_});
        return budget_ >= 0;
    }

    void read_starts() {
        constexpr double kStartCost = 8;
        indexed_.starts_->run(call_, {}, [&](TupleTableSlot* row) {
            starts_.add(indexed_.start_layout_.position(row));
            return spend(kStartCost);
        });
        pg::contain([&] {
            std::sort(starts_.begin(), starts_.end(), [&](const Position& a, const Position& b) {
                call_.memory.tick();
                return a.rank < b.rank;
            });
        });
    }

    // Reads the ranks from `first` to `last` in order. `visit` returns the last rank that it has no
    // more need of; it may still be shown some of those.
    template <typename Visit>
    void sweep(int64 first, int64 last, Visit visit) {
        const bool can_jump = !indexed_.range_->access().is_sorted;
        const int64 jump = indexed_.range_->access().is_foreign ? kQueryCost : kJumpCost;
        for (int64 done = first - 1; done < last && spend(jump);) {
            const std::array ends{rows::bigint(done + 1), rows::bigint(last)};
            int64 skipped = done;
            done = last;
            range_lookup().run(ends, [&](TupleTableSlot* row) {
                ++received_;
                const Position node = indexed_.layout_.position(row);
                // Jump only on seeing a row that is not needed. A second row of the same rank is
                // then still read, and reported.
                const bool may_jump = can_jump && node.rank <= skipped;
                skipped = std::max(skipped, visit(row, node));
                if (skipped == kLastRank || (may_jump && skipped - node.rank > jump)) {
                    done = skipped;
                    return false;
                }
                return true;
            });
        }
    }

    void read_descendants(int64 distance) {
        // The start nodes above the current row, each with the deepest level that it or one above
        // it selects.
        struct Open {
            int64 last_rank;
            int64 deepest;
        };
        Array<Open> open(call_.memory);
        std::size_t next = 0;
        const auto visit = [&](TupleTableSlot* row, const Position& node) {
            while (!open.empty() && open.back().last_rank < node.rank) {
                open.pop();
            }
            for (; next < starts_.size() && starts_[next].rank <= node.rank; ++next) {
                const int64 deepest = starts_[next].level + std::max<int64>(distance, 0);
                open.add({starts_[next].last_rank(),
                          open.empty() ? deepest : std::max(deepest, open.back().deepest)});
            }
            const int64 before_start = next < starts_.size() ? starts_[next].rank - 1 : kLastRank;
            if (open.empty()) {
                return before_start;
            }
            if (node.level <= open.back().deepest) {
                nodes_.add(row, node);
            }
            return node.level < open.back().deepest
                       ? node.rank
                       : std::min({node.last_rank(), open.back().last_rank, before_start});
        };
        for (std::size_t i = 0; i < starts_.size() && budget_ >= 0;) {
            const int64 first = starts_[i].rank;
            int64 last = first;
            for (; i < starts_.size() && starts_[i].rank - last <= kQueryCost; ++i) {
                last = std::max(last, starts_[i].last_rank());
            }
            sweep(first, last, [&](TupleTableSlot* row, const Position& node) {
                return std::min(visit(row, node), last);
            });
        }
    }

    // The rows after a parent's subtree begin with one whose parent rank is lower.
    void read_siblings() {
        rows::ValueSet parents(call_.memory, rows::KeyType::of(INT8OID, InvalidOid, "source"));
        for (const Position& start : starts_) {
            CHECK_FOR_INTERRUPTS();
            const int64 parent = start.parent_rank;
            if (const Id known = parents.values().size();
                parents.add(rows::bigint(parent)) != known) {
                continue;
            }
            sweep(parent + 1, kLastRank, [&](TupleTableSlot* row, const Position& node) {
                if (node.parent_rank == parent) {
                    nodes_.add(row, node);
                }
                return node.parent_rank < parent || !spend(1) ? kLastRank : node.last_rank();
            });
        }
    }

    // Reads the rows of the ranks from number `first` on, to which `receive` may add. A few are
    // looked up one by one, which spares each level the start of a query.
    void read_ranks(const rows::RowStore& ranks, Id first, sql::Receive receive) {
        const Id end = ranks.size();
        const sql::Access& range = indexed_.range_->access();
        if ((end - first) * kJumpCost <= kQueryCost && range.is_probe && !range.is_foreign) {
            for (Id i = first; i < end && spend(kJumpCost); ++i) {
                range_lookup().run(std::array{ranks.get(i, 0), ranks.get(i, 0)}, receive);
            }
            return;
        }
        if (!spend(kQueryCost)) {
            return;
        }
        ArrayBuildState* array = initArrayResult(INT8OID, scratch_, false);
        for (Id i = first; i < end; ++i) {
            CHECK_FOR_INTERRUPTS();
            accumArrayResult(array, ranks.get(i, 0).value, false, INT8OID, scratch_);
        }
        const pg::Parameter values{INT8ARRAYOID, makeArrayResult(array, scratch_), false};
        pg::in_context(scratch_, [&] { indexed_.ranks_->run(call_, {&values, 1}, receive); });
        MemoryContextReset(scratch_);
    }

    // Level by level. Where a parent is missing, only the ranks before it can tell what
    // lies above it.
    void read_ancestors(int64 distance) {
        rows::ValueSet asked(call_.memory, rows::KeyType::of(INT8OID, InvalidOid, "source"));
        const rows::RowStore& ranks = asked.values();
        for (const Position& start : starts_) {
            CHECK_FOR_INTERRUPTS();
            asked.add(rows::bigint(start.rank));
        }
        Array<bool> is_found(call_.memory);
        for (int64 climbed = 0; is_found.size() < ranks.size() && budget_ >= 0; ++climbed) {
            const Id first = is_found.size();
            while (is_found.size() < ranks.size()) {
                CHECK_FOR_INTERRUPTS();
                is_found.add(false);
            }
            read_ranks(ranks, first, [&](TupleTableSlot* row) {
                ++received_;
                const Position node = indexed_.layout_.position(row);
                nodes_.add(row, node);
                if (const Id number = asked.add(rows::bigint(node.rank));
                    number < is_found.size()) {
                    is_found[number] = true;
                }
                if (climbed < distance && node.parent_rank != 0) {
                    asked.add(rows::bigint(node.parent_rank));
                }
                return spend(4);
            });
        }
        int64 last_missing = 1;
        for (Id i = 0; i < is_found.size(); ++i) {
            if (!is_found[i]) {
                last_missing = std::max(last_missing, DatumGetInt64(ranks.get(i, 0).value));
            }
        }
        sweep(1, last_missing - 1, [&](TupleTableSlot* row, const Position& node) {
            const Position* start =
                std::ranges::lower_bound(starts_, node.rank, {}, &Position::rank);
            if (start == starts_.end() || start->rank > node.last_rank()) {
                return node.last_rank();
            }
            if (asked.add(rows::bigint(node.rank)) >= is_found.size()) {
                nodes_.add(row, node);
            }
            return node.rank;
        });
    }

    const pg::Call& call_;
    const IndexedInput& indexed_;
    Nodes& nodes_;
    Array<Position> starts_;
    double budget_;
    std::uint64_t received_ = 0;  // not counting the start nodes
    MemoryContext scratch_;
    sql::Lookup* range_ = nullptr;  // opened on first use
};

void IndexedInput::start_at(const sql::Expression& start, const sql::Source& start_source) {
    starts_ = &start_source.select(start_layout_.selected(), psprintf("WHERE %s", start.sql));
}

const Nodes* IndexedInput::unfold(const pg::Call& call, OpenLevels& open_levels,
                                  const WholeInput& whole) const {
    if (!range_->access().is_probe || range_->access().is_sorted || source_->is_volatile()) {
        return nullptr;
    }
    return RankScan(call, *this, whole).unfold(open_levels);
}

IndexedInput::IndexedInput(const sql::Source& source, const sql::SelectList& kept)
    : source_(&source), layout_(source, kept), start_layout_(source, {}) {
    const char* rank = layout_.rank().sql;
    const int first = source.parameter_count() + 1;
    range_ = &source.select(
        layout_.selected(),
        psprintf(
            "WHERE %s OPERATOR(pg_catalog.>=) %s AND %s OPERATOR(pg_catalog.<=) %s ORDER BY %s",
            rank, sql::Lookup::parameter(first), rank, sql::Lookup::parameter(first + 1), rank),
        {.extra_types = kRangeTypes, .may_stop_early = true});
    ranks_ = &source.select(layout_.selected(),
                            psprintf("WHERE %s OPERATOR(pg_catalog.=) ANY ($%d)", rank, first),
                            {.extra_types = kRanksTypes});
}

std::optional<Extract> IndexedInput::read(const pg::Call& call, const core::Request& request,
                                          const WholeInput& whole) const {
    const sql::Statement* probe =
        request.direction == core::Direction::kAncestors ? ranks_ : range_;
    const bool must_jump = request.direction == core::Direction::kSiblings;
    if (!probe->access().is_probe || source_->is_volatile() ||
        (must_jump && range_->access().is_sorted)) {
        return std::nullopt;
    }
    return RankScan(call, *this, whole).read(request);
}

}  // namespace hierarchy::input
