// Small things that all server code uses: a reference to a lambda, ranges over the server's lists
// and sets, and the casts that its nodes need. server.h includes this file.
#pragma once

namespace hierarchy {

// Passes a lambda to a function that is no template. It owns nothing, so it must not outlast the
// lambda, and an error may jump over it.
template <typename Signature>
class FunctionRef;

template <typename Result, typename... Arguments>
class FunctionRef<Result(Arguments...)> {
public:
    template <typename Callable>
    requires(!std::is_same_v<std::remove_cvref_t<Callable>, FunctionRef>)
        FunctionRef(Callable&& callable)  // NOLINT(bugprone-forwarding-reference-overload)
        : callable_(const_cast<void*>(static_cast<const void*>(&callable))),
          call_([](void* own, Arguments... arguments) -> Result {
              return (*static_cast<std::remove_reference_t<Callable>*>(own))(arguments...);
          }) {}

    Result operator()(Arguments... arguments) const { return call_(callable_, arguments...); }

private:
    void* callable_;
    Result (*call_)(void*, Arguments...);
};

// A range over a List, whose cells `kRead` turns into values. The list must not grow meanwhile.
template <auto kRead>
class ListRange {
public:
    struct Iterator {
        auto operator*() const { return kRead(*cell); }
        void operator++() { ++cell; }
        bool operator==(const Iterator&) const = default;

        const ListCell* cell;
    };

    explicit ListRange(const List* list) : list_(list) {}
    [[nodiscard]] Iterator begin() const { return {list_head(list_)}; }
    [[nodiscard]] Iterator end() const { return {list_head(list_) + list_length(list_)}; }

private:
    const List* list_;
};

template <typename T>
T* item_in(const ListCell& cell) {
    return static_cast<T*>(cell.ptr_value);
}

inline Oid oid_in(const ListCell& cell) {
    return cell.oid_value;
}

template <typename T>
auto items_of(const List* list) {
    return ListRange<item_in<T>>(list);
}

inline auto oids_of(const List* list) {
    return ListRange<oid_in>(list);
}

// The members of a Bitmapset, in rising order. It is its own iterator.
struct Members {
    [[nodiscard]] Members begin() const { return {set, bms_next_member(set, -1)}; }
    [[nodiscard]] std::default_sentinel_t end() const { return {}; }
    int operator*() const { return member; }
    void operator++() { member = bms_next_member(set, member); }
    bool operator==(std::default_sentinel_t /*end*/) const { return member < 0; }

    const Bitmapset* set;
    int member;
};

inline Members members_of(const Bitmapset* set) {
    return {set, -1};
}

// Many of the server's functions only read a node, but do not declare it const.
inline Node* as_node(const void* node) {
    return static_cast<Node*>(const_cast<void*>(node));
}

inline Expr* as_expr(const void* node) {
    return static_cast<Expr*>(const_cast<void*>(node));
}

inline Node* without_relabeling(const void* expression) {
    Node* bare = as_node(expression);
    while (IsA(bare, RelabelType)) {
        bare = as_node(castNode(RelabelType, bare)->arg);
    }
    return bare;
}

inline bool same_text(const char* one, const char* other) {
    return std::strcmp(one, other) == 0;
}

// Runs `body`. While it does, `report` is called for each error or message, to add a context or a
// hint to it.
template <typename Report>
void call_report(void* report) {
    (*static_cast<Report*>(report))();
}

template <typename Report, typename Body>
void with_error_context(Report report, Body body) {
    ErrorContextCallback frame{error_context_stack, call_report<Report>, &report};
    error_context_stack = &frame;
    body();
    error_context_stack = frame.previous;
}

// What it takes to call a function, in the current context. `expression` tells it the types of its
// `count` arguments.
inline FunctionCallInfo make_call_info(Oid function, const void* expression, int count,
                                       Oid collation, Node* context = nullptr) {
    auto* lookup = static_cast<FmgrInfo*>(palloc(sizeof(FmgrInfo)));
    fmgr_info(function, lookup);
    fmgr_info_set_expr(as_node(expression), lookup);
    auto* info = static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(count)));
    InitFunctionCallInfoData(*info, lookup, count, collation, context, nullptr);
    return info;
}

inline FunctionCallInfo make_call_info(const FuncExpr* call) {
    return make_call_info(call->funcid, call, list_length(call->args), call->inputcollid);
}

}  // namespace hierarchy
