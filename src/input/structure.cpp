#include "input/structure.h"

#include "input/stored_graph.h"
#include "sql/columns.h"

namespace hierarchy::input {

sql::Source& open_structure(sql::CallPlan& plan, const pg::Call& call, const char* graph_hint) {
    sql::Source& source = plan.open_source(call);
    if (!sql::is_graph(source)) {
        Layout::check(source);
    } else if (graph_hint == kTakesGraphs) {
        StoredGraph::check(source);
    } else {
        pg::refuse_argument(psprintf("source is a graph, and %s() needs a hierarchy",
                                     get_func_name(call.arguments.function())),
                            graph_hint);
    }
    return source;
}

}  // namespace hierarchy::input
