#include "planner/signature.h"

namespace hierarchy::planner {

Signature::Signature(Oid function) : names(pg::argument_names(function)) {
    Oid* types = nullptr;
    int count = 0;
    get_func_signature(function, &types, &count);
    for (int i = 0; i < count; ++i) {
        const std::string_view name = names[i];
        if (name == "source" || name == "join_source" || (i == 0 && name.empty())) {
            sources.add(i);
        } else if (name == "params") {
            params = i;
        }
        if (types[i] == TEXTOID) {
            texts.add(i);
        }
    }
}

bool is_hierarchy_query(Oid function, Oid ours) {
    return get_func_support(function) == get_func_support(ours) &&
           std::strcmp(get_func_name(function), "hierarchy_query") == 0;
}

std::optional<pg::Call> evaluated_call(FuncExpr* expression, const Signature& signature) {
    const pg::SetFunction shape{signature.params, nullptr, nullptr};
    return pg::planned_call(shape, expression, [](Node* argument) {
        if (exprType(argument) != TEXTOID) {
            return argument;
        }
        return reinterpret_cast<Node*>(
            evaluate_expr(reinterpret_cast<Expr*>(argument), TEXTOID, -1, exprCollation(argument)));
    });
}

}  // namespace hierarchy::planner
