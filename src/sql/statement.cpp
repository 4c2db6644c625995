#include "sql/statement.h"

#include "pg/blame.h"
#include "sql/plan_survey.h"
#include "sql/recursion.h"

extern "C" {
#include "jit/jit.h"
#include "utils/plancache.h"
}

namespace hierarchy::sql {
namespace {

List** estimated_relations = nullptr;

void disconnect() {
    check_spi(SPI_finish());
}

}  // namespace

void check_spi(int result) {
    if (result < 0) {
        elog(ERROR, "SPI failed: %s", SPI_result_code_string(result));
    }
}

void collect_estimated_relations(List** relations, FunctionRef<void()> body) {
    List** outer = std::exchange(estimated_relations, relations);
    PG_TRY();
    { body(); }
    PG_FINALLY();
    { estimated_relations = outer; }
    PG_END_TRY();
}

Statement::Statement(const pg::Params& params, const char* sql, std::span<const Expression> columns,
                     const Options& options)
    : sql_(sql),
      columns_(columns),
      options_(options),
      types_(params.types()),
      own_count_(params.count()),
      context_(CurrentMemoryContext) {
    for (const Oid type : options.extra_types) {
        types_.add(type);
    }
}

void Statement::connect(Tuplestorestate* named_rows) const {
    check_spi(SPI_connect());
    if (options_.named != nullptr) {
        auto& relation = make<EphemeralNamedRelationData>();
        relation.md = *options_.named;
        relation.reldata = named_rows;
        check_spi(SPI_register_relation(&relation));
    }
    if (plan_ != nullptr) {
        return;
    }
    const int flags = (types_.count() > own_count_ ? CURSOR_OPT_GENERIC_PLAN
                       : options_.may_run_parallel ? CURSOR_OPT_PARALLEL_OK
                                                   : 0) |
                      (options_.may_stop_early ? CURSOR_OPT_FAST_PLAN : 0);
    SPIPlanPtr plan =
        SPI_prepare_cursor(sql_, types_.count(), const_cast<Oid*>(types_.data()), flags);
    if (plan == nullptr) {
        check_spi(SPI_result);
    }
    pg::on_reset(
        context_,
        [](void* kept) {
            if (SPIPlanPtr owned = *static_cast<SPIPlanPtr*>(kept)) {
                SPI_freeplan(owned);
            }
        },
        static_cast<void*>(&plan_));
    check_spi(SPI_keepplan(plan));
    plan_ = plan;
}

CachedPlanSource* Statement::plan_source() const {
    if (plan_ == nullptr) {
        connect();
        disconnect();
    }
    return static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan_)));
}

void Statement::run(const pg::Call& call, std::span<const pg::Parameter> extra, Receive receive,
                    Tuplestorestate* named_rows) const {
    Receiver receiver(columns_);
    receiver.receive = &receive;
    if (!extra.empty()) {
        (void)access();
    }
    pg::with_blame({options_.blame, nullptr}, [&] {
        connect(named_rows);
        if (extra.empty()) {
            // The server might plan anew for each call's values, which is too much for each row.
            int& flags = plan_source()->cursor_options;
            flags = call.is_repeated ? flags | CURSOR_OPT_GENERIC_PLAN
                                     : flags & ~CURSOR_OPT_GENERIC_PLAN;
        }
        SPIExecuteOptions options{};
        options.params =
            call.params.count() > 0 || !extra.empty() ? call.params.bind(extra) : nullptr;
        options.read_only = true;
        options.dest = &receiver.base;
        watch_recursion(*plan_source(),
                        [&] { check_spi(SPI_execute_plan_extended(plan_, &options)); });
        disconnect();
    });
    note_row_types(call);
    pg::report_progress("rows read", receiver.count);
}

// An anonymous row may hold a value of any type that occurs in the query.
void Statement::note_row_types(const pg::Call& call) const {
    if (!row_types_.has_value()) {
        pg::in_context(context_, [&] {
            List* relations = NIL;
            bool has_anonymous_row = false;
            for (const Expression& column : columns_) {
                relations = pg::add_row_types(relations, column.type);
                has_anonymous_row |= column.type == RECORDOID || column.type == RECORDARRAYOID;
            }
            auto* queries = has_anonymous_row ? plan_source()->query_list : NIL;
            pg::any_node(as_node(queries), [&](Node* node) {
                if (IsA(node, Var) || IsA(node, RowExpr) || IsA(node, FuncExpr) ||
                    IsA(node, Const) || IsA(node, Param) || IsA(node, CoerceViaIO)) {
                    relations = pg::add_row_types(relations, exprType(node));
                }
                return false;
            });
            row_types_ = relations;
        });
    }
    call.memory.in_use().add_relations(row_types_.value_or(NIL));
}

template <typename Look>
void Statement::look_at_plan(Look look) const {
    MemoryContext context = CurrentMemoryContext;
    pg::with_blame({options_.blame, nullptr}, [&] {
        connect(nullptr);
        CachedPlan* cached = nullptr;
        watch_recursion(*plan_source(), [&] { cached = SPI_plan_get_cached_plan(plan_); });
        if (cached == nullptr) {
            elog(ERROR, "could not get the plan of a statement");
        }
        auto* planned = linitial_node(PlannedStmt, cached->stmt_list);
        if (types_.count() > own_count_) {
            planned->jitFlags = PGJIT_NONE;
        }
        pg::in_context(context, [&] { look(*planned); });
        ReleaseCachedPlan(cached, CurrentResourceOwner);
        disconnect();
    });
}

PlannedStmt* Statement::generic_plan() const {
    void* copy = nullptr;
    look_at_plan([&](const PlannedStmt& planned) {
        check_privileges(planned);
        copy = copyObjectImpl(&planned);
    });
    return static_cast<PlannedStmt*>(copy);
}

const Access& Statement::access() const {
    if (!access_.has_value()) {
        look_at_plan([&](const PlannedStmt& planned) {
            // An estimate would tell of the statistics of a table that the user may not read.
            check_privileges(planned);
            Access access = access_of(planned, own_count_);
            pg::in_context(context_, [&] { access.relations = list_copy(planned.relationOids); });
            access_ = access;
        });
    }
    if (estimated_relations != nullptr) {
        pg::in_context(GetMemoryChunkContext(estimated_relations), [&] {
            *estimated_relations = list_concat_unique_oid(*estimated_relations, access_->relations);
        });
    }
    return *access_;
}

const List* Statement::relations() const {
    const List* relations = NIL;
    look_at_plan([&](const PlannedStmt& planned) { relations = list_copy(planned.relationOids); });
    return relations;
}

void Statement::lock() const {
    pg::with_blame({options_.blame, nullptr},
                   [&] { CachedPlanGetTargetList(plan_source(), nullptr); });
}

List* Statement::queries() const {
    lock();
    return plan_source()->query_list;
}

bool Statement::scans_function() const {
    return pg::any_node(as_node(queries()), [](Node* node) { return IsA(node, RangeTblFunction); });
}

bool Statement::is_volatile() const {
    if (!is_volatile_.has_value()) {
        is_volatile_ = contain_volatile_functions(as_node(queries()));
    }
    return *is_volatile_;
}

}  // namespace hierarchy::sql
