#include "source.h"

#include <algorithm>
#include <numeric>
#include <sstream>
#include <tuple>
#include <utility>

namespace hierarchy::core::test {
namespace {

bool is_bounded(const Row& row) {
    return row.period.from != kUnbounded.from || row.period.until != kUnbounded.until;
}

// Finds the first row with a value in one column.
class FirstRows {
public:
    FirstRows(const Table& table, int Row::*column) {
        for (auto row = static_cast<Id>(table.size()); row-- > 0;) {
            if (const int value = table[row].*column; value != kNull) {
                first_.resize(std::max<std::size_t>(first_.size(), value + 1), kNone);
                first_[value] = row;
            }
        }
    }

    Id operator[](int value) const {
        return value != kNull && std::cmp_less(value, first_.size()) ? first_[value] : kNone;
    }

private:
    std::vector<Id> first_;
};

}  // namespace

Source::Source(Table table) : table_(std::move(table)) {
    const FirstRows with_key(table_, &Row::key);
    const FirstRows with_parent(table_, &Row::parent);
    const bool has_periods = std::ranges::any_of(table_, is_bounded);
    for (const Row& row : table_) {
        key_.push_back(with_key[row.key]);
        parent_.push_back(with_key[row.parent]);
        parent_value_.push_back(with_parent[row.parent]);
        is_start_.push_back(row.is_start ? 1 : 0);
        if (has_periods) {
            period_.push_back(row.period);
        }
    }
}

bool Source::precedes(Id left, Id right) const {
    return std::tie(table_[left].order, left) < std::tie(table_[right].order, right);
}

void Source::sort(std::span<const Id> offsets, std::span<Id> rows) {
    ++sort_calls_;
    rows_sorted_ += rows.size();
    for (std::size_t group = 0; group + 1 < offsets.size(); ++group) {
        std::ranges::sort(rows.subspan(offsets[group], offsets[group + 1] - offsets[group]),
                          [this](Id left, Id right) { return precedes(left, right); });
    }
}

void Source::sort_all() {
    in_order_.resize(table_.size());
    std::iota(in_order_.begin(), in_order_.end(), 0);
    std::ranges::sort(in_order_, [this](Id left, Id right) { return precedes(left, right); });
    places_.resize(table_.size());
    for (Id place = 0; place < in_order_.size(); ++place) {
        places_[in_order_[place]] = place;
    }
}

Table parse(std::string_view words) {
    const auto key = [](char letter) { return letter == '-' ? kNull : letter - 'A'; };
    const auto digit = [](char letter) { return static_cast<std::uint32_t>(letter - '0'); };
    Table table;
    std::istringstream stream{std::string(words)};
    for (std::string word; stream >> word;) {
        Row row{key(word[0]), key(word[1])};
        row.is_start = row.is_start || word.back() == '*';
        if (word.size() >= 4) {
            row.period = {digit(word[2]), digit(word[3])};
        }
        table.push_back(row);
    }
    return table;
}

std::string describe(const Table& table) {
    const auto letter = [](int key) { return key == kNull ? '-' : static_cast<char>('A' + key); };
    std::ostringstream text;
    for (const Row& row : table) {
        text << letter(row.key) << letter(row.parent);
        if (is_bounded(row)) {
            text << row.period.from << row.period.until;
        }
        text << (row.is_start ? "*" : "") << '#' << row.order << ' ';
    }
    return text.str();
}

std::string describe(const Options& options) {
    std::ostringstream text;
    text << "depth " << (options.depth ? std::to_string(*options.depth) : "none")
         << ", multiple parents " << static_cast<int>(options.multiple_parents) << ", orphans "
         << static_cast<int>(options.orphans) << ", cycles " << static_cast<int>(options.cycles)
         << ", spantree " << options.spantree << ", max rows " << options.max_rows;
    return text.str();
}

Table chain(int length) {
    Table table{{0, kNull}};
    for (int key = 1; key < length; ++key) {
        table.push_back({key, key - 1});
    }
    return table;
}

Table star(int children) {
    Table table{{0, kNull}};
    for (int key = 1; key <= children; ++key) {
        table.push_back({key, 0});
    }
    return table;
}

Table random_tree(Random& random, int size) {
    Table table{{0, kNull}};
    for (int key = 1; key < size; ++key) {
        table.push_back({key, random.below(key)});
    }
    random.shuffle(table);
    return table;
}

Table ladder(int rungs) {
    Table table{{0, kNull}, {1, 0}, {2, 0}};
    for (int rung = 2; rung <= rungs; ++rung) {
        for (const int key : {2 * rung - 1, 2 * rung}) {
            table.push_back({key, 2 * rung - 3});
            table.push_back({key, 2 * rung - 2});
        }
    }
    return table;
}

Table random_table(Random& random, int max_rows, bool with_periods) {
    const int size = random.below(max_rows + 1);
    const int keys = 1 + random.below(size + 1);
    const int odds_of_flaw = 1 << random.below(6);
    const bool may_have_cycles = !random.one_in(3);
    const bool has_roots = !random.one_in(6);

    Table table;
    for (int index = 0; index < size; ++index) {
        Row row{index, index == 0 || random.one_in(10) ? kNull : random.below(index)};
        if (random.one_in(odds_of_flaw)) {
            row.key = random.one_in(12) ? kNull : random.below(keys);
            row.parent = random.below(may_have_cycles ? keys + 1 : std::max(row.key, 0) + 1) - 1;
        }
        if (random.one_in(8 * odds_of_flaw)) {
            row.parent = size + random.below(2);
        }
        row.is_start = has_roots && (row.parent == kNull) != random.one_in(8 * odds_of_flaw);
        if (with_periods && !random.one_in(3)) {
            const auto from = static_cast<std::uint32_t>(random.below(5));
            row.period = {from, from + 1 + static_cast<std::uint32_t>(random.below(5))};
        }
        row.order = random.below(size);
        table.push_back(row);
    }
    random.shuffle(table);
    return table;
}

std::vector<Options> policy_mixes() {
    std::vector<Options> mixes;
    for (const auto orphans :
         {Orphans::kIgnore, Orphans::kError, Orphans::kRoot, Orphans::kAdopt}) {
        Options options;
        options.orphans = orphans;
        for (const auto parents : {MultipleParents::kNotAllowed, MultipleParents::kLeavesOnly,
                                   MultipleParents::kAllowed}) {
            options.multiple_parents = parents;
            mixes.push_back(options);
        }
        options.cycles = Cycles::kBreakup;
        mixes.push_back(options);
    }
    return mixes;
}

}  // namespace hierarchy::core::test
