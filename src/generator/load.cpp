#include "generator/load.h"

#include "pg/blame.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::generator {
namespace {

// What a row and a query cost in an incremental load, in rows of a bulk load.
constexpr double kProbedRowCost = 25;
constexpr double kQueryCost = 100;

// The server sorts an index scan's array without heeding a cancel.
constexpr std::size_t kKeysPerProbe = std::size_t{1} << 17;

}  // namespace

class Loader {
public:
    Loader(const pg::Call& call, const Reading& reading, const Periods* periods)
        : call_(call),
          reading_(reading),
          periods_(periods),
          store_(pg::make<pg::RowStore>(call.memory, reading.columns_)),
          index_(call.memory, store_, reading.node_columns_, reading.key_types_,
                 reading.definition_->association.null_parts),
          keys_(call.memory),
          is_start_(call.memory) {}

    Loaded whole() {
        bool has_rows = false;
        bool has_roots = false;
        reading_.whole_->run(call_, {}, [&](TupleTableSlot* row) {
            const bool is_start = starts(row);
            has_rows = true;
            has_roots = has_roots || is_start;
            receive(row, is_start);
            return true;
        });
        call_.note({pg::ReadMethod::kWhole, received_});
        name_keys();
        return finish(0, has_rows && !has_roots);
    }

    // Nothing is returned once it has cost more than `budget`. A start row is read as a root only;
    // if it is also someone's child, it is read again as that.
    std::optional<Loaded> by_level(const pg::Statement& children, std::optional<int32> depth,
                                   double budget) {
        bool has_roots = false;
        const auto take = [&](bool is_start) {
            return [&, is_start](TupleTableSlot* row) {
                has_roots = true;
                receive(row, is_start);
                return (budget -= kProbedRowCost) >= 0;
            };
        };
        reading_.roots_->run(call_, {}, take(true));
        const Id root_count = store_.size();
        const std::size_t most_keys = children.access().is_probe ? kKeysPerProbe : MaxArraySize;
        MemoryContext level_context = call_.memory.make_context();
        pg::Array<Id> parents(call_.memory);
        for (int32 level = 0; level < depth.value_or(PG_INT32_MAX) && keys_.size() < store_.size();
             ++level) {
            parents.clear();
            for (Id row = name_keys(); row < store_.size(); ++row) {
                if (keys_[row] == row) {
                    parents.add(row);
                }
            }
            for (std::span<const Id> rest = parents;
                 !rest.empty() && (budget -= kQueryCost) >= 0;) {
                const auto asked = rest.first(std::min(rest.size(), most_keys));
                rest = rest.subspan(asked.size());
                pg::in_context(level_context,
                               [&] { children.run(call_, key_arrays(asked), take(false)); });
                MemoryContextReset(level_context);
            }
        }
        call_.note({pg::ReadMethod::kByLevel, received_});
        if (budget < 0) {
            return std::nullopt;
        }
        name_keys();
        return finish(root_count,
                      !has_roots && !reading_.definition_->start.has_value() && has_rows());
    }

    // The statement to ask for children with, if the request is to be loaded level by level.
    static const pg::Statement* children_for(const Reading& reading, const Request& request) {
        const Definition& definition = *reading.definition_;
        const bool is_auto = request.load == Load::kAuto;
        if (request.load == Load::kBulk || request.options.orphans != core::Orphans::kIgnore ||
            reading.children_by_array_ == nullptr ||
            (is_auto && !definition.start.has_value() && !request.options.depth.has_value())) {
            return nullptr;
        }
        const pg::Access& access = reading.children_by_array_->access();
        const pg::Statement* children =
            access.is_foreign || (access.is_probe && reading.key_types_.size() == 1)
                ? reading.children_by_array_
                : reading.children_by_join_;
        return is_auto && (!children->access().is_probe || definition.source->is_volatile())
                   ? nullptr
                   : children;
    }

private:
    [[nodiscard]] bool starts(const TupleTableSlot* row) const {
        if (const int column = reading_.start_column_; column >= 0) {
            return !row->tts_isnull[column] && DatumGetBool(row->tts_values[column]);
        }
        const auto is_null = [&](int column) { return row->tts_isnull[column]; };
        return reading_.definition_->association.null_parts == pg::NullParts::kVoidKey
                   ? std::ranges::any_of(reading_.parent_columns_, is_null)
                   : std::ranges::all_of(reading_.parent_columns_, is_null);
    }

    [[nodiscard]] bool has_rows() const {
        bool found = false;
        reading_.whole_->run(call_, {}, [&](TupleTableSlot*) { return !(found = true); });
        return found;
    }

    void receive(const TupleTableSlot* row, bool is_start) {
        ++received_;
        if (periods_ == nullptr || periods_->admits(row)) {
            store_.add(row);
            is_start_.add(is_start ? 1 : 0);
        }
    }

    // For the rows that have none yet; returns the first of those.
    Id name_keys() {
        const Id first = keys_.size();
        keys_.resize(store_.size());
        index_.add(first, std::span<Id>(keys_).subspan(first));
        return first;
    }

    [[nodiscard]] pg::Array<pg::Parameter> key_arrays(std::span<const Id> rows) const {
        pg::Array<pg::Parameter> arrays;
        for (int part = 0; part < reading_.key_types_.count(); ++part) {
            const Oid type = reading_.key_types_[part].type;
            ArrayBuildState* array = initArrayResult(type, CurrentMemoryContext, false);
            for (const Id row : rows) {
                call_.memory.step();
                accumArrayResult(array, store_.get(row, reading_.node_columns_[part]).value, false,
                                 type, CurrentMemoryContext);
            }
            arrays.add({get_array_type(type), makeArrayResult(array, CurrentMemoryContext), false});
        }
        return arrays;
    }

    // The rows before `first_child` are nobody's children.
    Loaded finish(Id first_child, bool lacks_roots) {
        const std::span<Id> parents(static_cast<Id*>(call_.memory.take(store_.size() * sizeof(Id))),
                                    store_.size());
        std::fill_n(parents.begin(), first_child, kNone);
        index_.find(reading_.parent_columns_, first_child, parents.subspan(first_child));
        index_.free();
        pg::report_progress("keys matched", store_.size());
        return {&store_, {keys_, parents, is_start_, {}}, lacks_roots};
    }

    const pg::Call& call_;
    const Reading& reading_;
    const Periods* periods_;
    pg::RowStore& store_;
    pg::KeyIndex index_;
    pg::Array<Id> keys_;
    pg::Array<std::uint8_t> is_start_;
    std::uint64_t received_ = 0;
};

Loaded load_whole(const pg::Call& call, const Reading& reading, const Periods* periods) {
    return Loader(call, reading, periods).whole();
}

// How much the roots reach cannot be known beforehand, so 'auto' tries level by level and gives up
// when it has spent half of what the whole source costs.
Loaded load(const pg::Call& call, const Reading& reading, const Request& request,
            const Periods* periods) {
    if (const pg::Statement* children = Loader::children_for(reading, request)) {
        const double budget = request.load == Load::kAuto ? reading.source_rows() / 2
                                                          : std::numeric_limits<double>::infinity();
        if (const auto loaded =
                Loader(call, reading, periods).by_level(*children, request.options.depth, budget)) {
            return *loaded;
        }
    }
    return load_whole(call, reading, periods);
}

}  // namespace hierarchy::generator
