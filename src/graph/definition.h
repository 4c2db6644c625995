// What defines a graph: its links, its nodes, the keys that join the two, and where it starts.
#pragma once

#include "links/definition.h"
#include "sql/plan_cache.h"

namespace hierarchy::graph {

// The columns that hierarchy_graph() computes.
enum Computed : std::uint8_t {
    kNodeIdColumn,
    kLevelColumn,
    kRankColumn,
    kParentRanksColumn,
    kCycleColumn,
    kIsLeafColumn,
    kComputedCount,
};

// SQL for a value with this type and collation.
const char* typed_as(const char* value, Oid type, Oid collation);

class Definition {
public:
    // The sources become those of `plan`.
    Definition(sql::CallPlan& plan, const pg::Call& call);

    // The columns of hierarchy_graph(). Those that are read are the nodes'.
    [[nodiscard]] rows::Offers offers() const;

    // The same, for a call without a column list. Raises if two have the same name.
    [[nodiscard]] Array<rows::Offer> listed_columns() const;

    [[nodiscard]] bool has_nodes_in_links() const { return node_source == &link_source; }

    // Whether reading a source twice could give different rows.
    [[nodiscard]] bool is_volatile() const;

    // The parts of a key of the links or of the nodes, cast to the types that they are compared as.
    [[nodiscard]] Array<sql::Expression> link_key(sql::Expression links::KeyPart::*side) const;
    [[nodiscard]] Array<sql::Expression> node_key() const;

    // The SQL for the column node_id, from such parts.
    [[nodiscard]] const char* node_id_sql(std::span<const sql::Expression> parts) const;

    sql::Source& link_source;
    links::Definition links;

    // Null if the links' keys are all that is known of the nodes. It is `link_source` itself for a
    // table that holds both.
    sql::Source* node_source = nullptr;
    Array<sql::Expression> written_node_key;

    Array<rows::KeyType> key_types;
    sql::Expression node_id{};  // its type

    // start_where is over `scope`, which has node_id and the nodes' columns.
    sql::Source* scope = nullptr;
    std::optional<sql::Expression> start;

private:
    void find_nodes(sql::CallPlan& plan, const pg::Call& call);
    [[nodiscard]] const char* default_node_key() const;
    void find_key_types();
    void read_start(sql::CallPlan& plan, const pg::Call& call, const char* text);
};

}  // namespace hierarchy::graph
