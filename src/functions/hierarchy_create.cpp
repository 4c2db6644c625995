// hierarchy_create(): makes a named hierarchy.
#include "generator/query_text.h"
#include "named/commands.h"
#include "named/description.h"
#include "named/navigators.h"
#include "named/replication.h"
#include "named/source_object.h"
#include "named/storage.h"

namespace hierarchy::named {
namespace {

// The name, then the generator's arguments but `params`, then these.
constexpr int kGenerator = 1;
enum Argument : std::uint8_t {
    kStorage = kGenerator + generator::kParams,
    kParameters,
    kBind,
    kPrivilegedAccess,
    kEdgeList,
    kPath,
    kReplace,
};
constexpr generator::Positions kPositions{kGenerator, kEdgeList};

bool has_generated_nodes(const generator::Definition& definition, const core::Options& options) {
    return definition.has_generated_rows || options.orphans == core::Orphans::kRoot ||
           options.orphans == core::Orphans::kAdopt;
}

// Generated nodes have NULL in the source's columns, which a domain may forbid.
pg::Array<pg::Offer> columns_of(const generator::Definition& definition,
                                const core::Options& options) {
    pg::Array<pg::Offer> columns;
    for (pg::Offer column : definition.listed_columns()) {
        if (has_generated_nodes(definition, options)) {
            column.expression.type =
                getBaseTypeAndTypmod(column.expression.type, &column.expression.typmod);
        }
        if (!std::string_view(column.name).starts_with(kHiddenPrefix)) {
            columns.add(column);
        }
    }
    return columns;
}

void check_bindings(const pg::Call& call, const Bindings& bindings) {
    for (int argument = 0; argument < generator::kParams; ++argument) {
        if (bindings.has(argument) && !call.arguments.is_null(kGenerator + argument)) {
            pg::refuse_argument(
                psprintf("%s is both given and bound", generator::kNames[argument]));
        }
    }
}

void add_main(Builder& builder, std::span<const pg::Offer> columns, const char* query) {
    const Parameters& parameters = builder.parameters();
    if (builder.named().is_privileged) {
        const Member live = builder.add_query(role::kLive, columns, query);
        query = psprintf("SELECT * FROM %s(%s%s) AS hierarchy(%s)",
                         builder.function("hierarchy_privileged"), live.constant(),
                         live.is_function() ? psprintf(", ROW(%s)", parameters.references()) : "",
                         generator::column_definitions(columns));
    } else {
        // The source's view runs with its reader's rights, so a grant to all shows nothing more.
        const Member& source = *builder.named().find(role::kSource);
        execute(psprintf("GRANT %s %s TO PUBLIC",
                         source.is_function() ? "EXECUTE ON FUNCTION" : "SELECT ON",
                         source.identity()));
    }
    // Unlike a view, a new function can be run by all, so that right is taken away.
    if (const Member main = builder.add_query(role::kMain, columns, query); main.is_function()) {
        execute(psprintf("REVOKE ALL ON %s FROM PUBLIC", main.kind_and_identity()));
    }
}

void build(const pg::Call& call, Replacement* replacement) {
    const pg::Arguments& arguments = call.arguments;
    const bool is_materialized =
        arguments.option(kStorage, "storage", {"view", "materialized"}) == 1;
    const Parameters parameters(arguments.text(kParameters));
    if (is_materialized && parameters.count() > 0) {
        pg::refuse_argument("parameters cannot be used with storage => 'materialized'");
    }
    const Bindings bindings(arguments.text(kBind));
    const generator::Request request(arguments, kPositions, bindings.bound);
    Builder builder(call, parameters, arguments.flag(kPrivilegedAccess).value_or(false),
                    replacement);

    auto& source = pg::make<pg::Source>(parameters.values, "source",
                                        arguments.required_text(kGenerator, "source"));
    check_bindings(call, bindings);
    const generator::Definition definition(source, request.fragments);
    const pg::Array<pg::Offer> columns = columns_of(definition, request.options);
    const char* query = psprintf(
        "SELECT * FROM %s(%s%s%s%s) AS hierarchy(%s)", builder.function("hierarchy"),
        add_source(builder, definition, columns),
        generator::value_arguments(definition, arguments, kPositions),
        bindings.arguments(definition),
        parameters.count() > 0 ? psprintf(", params => ROW(%s)", parameters.references()) : "",
        generator::column_definitions(columns));

    if (is_materialized) {
        builder.add_query(role::kLive, columns, query);
        add_storage(call, builder, columns, definition);
    } else {
        add_main(builder, columns, query);
    }
    add_navigators(builder, definition, columns, has_generated_nodes(definition, request.options));
    builder.finish();
    warn_if_published(builder.named());
}

// As under CREATE OR REPLACE, the owner stays. After an error the server restores the user.
void create(const pg::Call& call) {
    const bool replaces = call.arguments.flag(kReplace).value_or(false);
    const std::optional<Named> old =
        replaces ? lock_named(call, AccessExclusiveLock) : std::nullopt;
    if (!old.has_value()) {
        build(call, nullptr);
        return;
    }
    old->check_one_owner();
    Oid caller = InvalidOid;
    int context = 0;
    GetUserIdAndSecContext(&caller, &context);
    SetUserIdAndSecContext(old->main().owner(), context | SECURITY_LOCAL_USERID_CHANGE);
    build(call, &pg::make<Replacement>(*old));
    SetUserIdAndSecContext(caller, context);
}

}  // namespace
}  // namespace hierarchy::named

HIERARCHY_FUNCTION(hierarchy_create) {
    return hierarchy::pg::return_void(fcinfo, hierarchy::named::create);
}
