// The set-up of hierarchy_move(): the table's columns, and the statements that read and write it.
#pragma once

#include "links/association.h"
#include "move/positions.h"
#include "sql/commands.h"
#include "sql/plan_cache.h"

namespace hierarchy::move {

// The parts of a node key or of a parent key. A parent key also names the list of its children. One
// with a NULL part names the roots that agree with it in the shared parts.
using Key = std::span<const NullableDatum>;

inline bool has_null_part(Key key) {
    return std::ranges::any_of(key, &NullableDatum::isnull);
}

// What the statements take. Each uses only some, and the rest may be left out.
struct Bindings {
    Key node = {};
    Key list = {};
    Key new_list = {};
    NullableDatum position = rows::kNull;
    NullableDatum limit = rows::kNull;
};

// A way to read a list in the order of its positions.
struct ListOrder {
    bool is_backward;  // only then are NULL positions read
    bool is_from_position;
    bool breaks_ties;
};

class MovePlan : public sql::CallPlan {
public:
    explicit MovePlan(const pg::Call& call);

    [[nodiscard]] Array<pg::Parameter> bind(const Bindings& bindings) const;

    // These two return `columns`.
    [[nodiscard]] const sql::Statement& by_node() const { return *by_node_; }
    [[nodiscard]] const sql::Statement& in_list(Key list, ListOrder order) const;

    [[nodiscard]] const sql::Statement& length_of(Key list) const;

    // These write the row with the node key, if it is still in the list.
    [[nodiscard]] const sql::Command& set_position() const { return *set_position_; }
    [[nodiscard]] const sql::Command& set_list() const { return *set_list_; }

    // Whether the part is one column in both keys, as a tenant is.
    [[nodiscard]] bool is_shared(int part) const {
        return keys_.parts[part].node.is(keys_.parts[part].parent);
    }

    Oid relation;
    Oid table;   // that holds the rows, if the relation is a view
    Oid family;  // the table, or the topmost one of which it is a partition or an heir
    Array<rows::KeyType> key_types;
    std::optional<Positions> positions;

    sql::SelectList columns;
    Array<int> node_columns;
    Array<int> parent_columns;
    int position_column;  // the last

private:
    // The statements over the list of a parent, or over that of the roots.
    struct ListStatements {
        std::array<const sql::Statement*, 8> in_order;
        const sql::Statement* length;
    };

    void read_keys(const pg::Call& call);
    void read_position(const pg::Call& call);
    void prepare_list(bool is_roots);
    void prepare_writes(const char* name);
    [[nodiscard]] const char* has_key(sql::Expression links::KeyPart::*side, int first) const;
    [[nodiscard]] const char* is_root() const;
    [[nodiscard]] const char* order_by(bool is_roots, ListOrder order) const;

    // The numbers of the parameters. A key takes one for each of its parts.
    static constexpr int kPosition = 1;
    static constexpr int kLimit = 2;
    static constexpr int kIsRoots = 3;
    static constexpr int kNode = 4;
    [[nodiscard]] int list_parameter() const { return kNode + key_types.count(); }
    [[nodiscard]] int new_list_parameter() const { return kNode + 2 * key_types.count(); }

    sql::Source* source_;
    links::Association keys_;
    sql::Expression position_;
    Array<int> own_parts_;  // those that are not shared
    Array<Oid> types_;
    const sql::Statement* by_node_;
    std::array<ListStatements, 2> lists_;
    const sql::Command* set_position_;
    const sql::Command* set_list_;
};

}  // namespace hierarchy::move
