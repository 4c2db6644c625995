#include "sql/statement.h"

#include "pg/blame.h"
#include "sql/access.h"
#include "sql/privileges.h"
#include "sql/recursion.h"

extern "C" {
#include "jit/jit.h"
#include "utils/plancache.h"
}

namespace hierarchy::pg {
namespace {

// The server calls it like any DestReceiver, so `base` comes first.
struct Receiver {
    DestReceiver base;
    std::span<const Expression> columns;
    bool (*receive)(TupleTableSlot*, void*);
    void* argument;
    std::uint64_t count;

    static bool on_row(TupleTableSlot* slot, DestReceiver* base) {
        constexpr std::uint64_t kRowsPerReport = std::uint64_t{1} << 20;
        auto* self = reinterpret_cast<Receiver*>(base);
        if (++self->count % kRowsPerReport == 0) {
            report_progress("rows read so far", self->count);
        }
        slot_getallattrs(slot);
        return self->receive(slot, self->argument);
    }

    // The server plans again after a change of schema, and rows of other types would be misread.
    static void on_start(DestReceiver* base, int /*operation*/, TupleDesc shape) {
        const auto columns = reinterpret_cast<Receiver*>(base)->columns;
        bool fits = columns.empty() || shape->natts == static_cast<int>(columns.size());
        for (int i = 0; fits && i < static_cast<int>(columns.size()); ++i) {
            const Oid type = TupleDescAttr(shape, i)->atttypid;
            fits = type == columns[i].type || getBaseType(type) == getBaseType(columns[i].type);
        }
        if (!fits) {
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("the columns of the source changed during the call"));
        }
    }

    static void on_end(DestReceiver* /*base*/) {}
};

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

List** collect_estimated_relations(List** relations) {
    return std::exchange(estimated_relations, relations);
}

Statement::Statement(const Params& params, const char* sql, std::span<const Expression> columns,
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
        relation.md.enrtuples = named_rows == nullptr ? 0 : tuplestore_tuple_count(named_rows);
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
    on_reset(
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

void Statement::execute(const Call& call, std::span<const Parameter> extra,
                        Tuplestorestate* named_rows, bool (*receive)(TupleTableSlot*, void*),
                        void* argument) const {
    if (!extra.empty()) {
        (void)access();
    }
    Receiver receiver{
        {Receiver::on_row, Receiver::on_start, Receiver::on_end, Receiver::on_end, DestTuplestore},
        columns_,
        receive,
        argument,
        0};
    with_blame({options_.blame, nullptr}, [&] {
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
    report_progress("rows read", receiver.count);
}

// An anonymous row may hold a value of any type that occurs in the query.
void Statement::note_row_types(const Call& call) const {
    if (!row_types_.has_value()) {
        in_context(context_, [&] {
            List* relations = NIL;
            bool has_anonymous_row = false;
            for (const Expression& column : columns_) {
                relations = add_row_types(relations, column.type);
                has_anonymous_row |= column.type == RECORDOID || column.type == RECORDARRAYOID;
            }
            auto* queries = has_anonymous_row ? plan_source()->query_list : NIL;
            any_node(reinterpret_cast<Node*>(queries), [&](Node* node) {
                if (IsA(node, Var) || IsA(node, RowExpr) || IsA(node, FuncExpr) ||
                    IsA(node, Const) || IsA(node, Param) || IsA(node, CoerceViaIO)) {
                    relations = add_row_types(relations, exprType(node));
                }
                return false;
            });
            row_types_ = relations;
        });
    }
    call.memory.in_use().add_relations(row_types_.value_or(NIL));
}

const Access& Statement::access() const {
    if (!access_.has_value()) {
        with_blame({options_.blame, nullptr}, [&] {
            connect();
            CachedPlan* cached = nullptr;
            watch_recursion(*plan_source(), [&] { cached = SPI_plan_get_cached_plan(plan_); });
            auto* planned = linitial_node(PlannedStmt, cached->stmt_list);
            if (types_.count() > own_count_) {
                planned->jitFlags = PGJIT_NONE;
            }
            // An estimate would tell of the statistics of a table that the user may not read.
            check_privileges(*planned);
            Access access = access_of(*planned, own_count_);
            in_context(context_, [&] { access.relations = list_copy(planned->relationOids); });
            access_ = access;
            ReleaseCachedPlan(cached, CurrentResourceOwner);
            disconnect();
        });
    }
    if (estimated_relations != nullptr) {
        in_context(GetMemoryChunkContext(estimated_relations), [&] {
            *estimated_relations = list_concat_unique_oid(*estimated_relations, access_->relations);
        });
    }
    return *access_;
}

void Statement::lock() const {
    with_blame({options_.blame, nullptr}, [&] { CachedPlanGetTargetList(plan_source(), nullptr); });
}

bool Statement::is_volatile() const {
    lock();
    return contain_volatile_functions(reinterpret_cast<Node*>(plan_source()->query_list));
}

}  // namespace hierarchy::pg
