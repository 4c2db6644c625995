// hierarchy_create(): makes a named hierarchy.
#include "generator/query_text.h"
#include "named/navigators.h"
#include "named/source_object.h"
#include "named/storage.h"
#include "sql/commands.h"

namespace hierarchy::functions::for_create {
namespace {

bool has_generated_nodes(const links::Definition& definition, const core::Options& options) {
    return definition.has_generated_rows || options.orphans == core::Orphans::kRoot ||
           options.orphans == core::Orphans::kAdopt;
}

// Generated nodes have NULL in the source's columns, which a domain may forbid.
Array<rows::Offer> columns_of(const links::Definition& definition, const core::Options& options) {
    Array<rows::Offer> columns;
    for (rows::Offer column : definition.listed_columns()) {
        if (has_generated_nodes(definition, options)) {
            column.expression.type =
                getBaseTypeAndTypmod(column.expression.type, &column.expression.typmod);
        }
        if (!std::string_view(column.name).starts_with(named::kHiddenPrefix)) {
            columns.add(column);
        }
    }
    return columns;
}

void check_bindings(const pg::Call& call, const named::Bindings& bindings) {
    for (const pg::Name argument : bindings.bound) {
        if (!call.arguments.is_null(argument)) {
            pg::refuse_argument(psprintf("%s is both given and bound", argument.text()));
        }
    }
}

void add_main(named::Builder& builder, std::span<const rows::Offer> columns, const char* query) {
    const named::Parameters& parameters = builder.parameters();
    if (builder.named().is_privileged) {
        const stored::Member live = builder.add_query(stored::role::kLive, columns, query);
        query = psprintf("SELECT * FROM %s(%s%s) AS hierarchy(%s)",
                         builder.function("hierarchy_privileged"), live.constant(),
                         live.is_function() ? psprintf(", ROW(%s)", parameters.references()) : "",
                         generator::column_definitions(columns));
    } else {
        // The source's view runs with its reader's rights, so a grant to all shows nothing more.
        const stored::Member& source = *builder.named().find(stored::role::kSource);
        sql::execute(psprintf("GRANT %s %s TO PUBLIC",
                              source.is_function() ? "EXECUTE ON FUNCTION" : "SELECT ON",
                              source.identity()));
    }
    // Unlike a view, a new function can be run by all, so that right is taken away.
    if (const stored::Member main = builder.add_query(stored::role::kMain, columns, query);
        main.is_function()) {
        sql::execute(psprintf("REVOKE ALL ON %s FROM PUBLIC", main.kind_and_identity()));
    }
}

void build(const pg::Call& call, named::Replacement* replacement) {
    const pg::Arguments& arguments = call.arguments;
    const bool is_materialized = arguments.option("storage", {"view", "materialized"}) == 1;
    const named::Parameters parameters(arguments.text("parameters"));
    if (is_materialized && parameters.count() > 0) {
        pg::refuse_argument("parameters cannot be used with storage => 'materialized'");
    }
    const named::Bindings bindings(arguments.text("bind"));
    const links::Request request(arguments, bindings.bound);
    named::Builder builder(call, parameters, arguments.flag("privileged_access").value_or(false),
                           replacement);

    auto& source =
        make<sql::Source>(parameters.values, "source", arguments.required_text("source"));
    check_bindings(call, bindings);
    const links::Definition definition(source, request.fragments);
    const Array<rows::Offer> columns = columns_of(definition, request.options);
    const char* query = psprintf(
        "SELECT * FROM %s(%s%s%s%s) AS hierarchy(%s)", builder.function("hierarchy"),
        named::add_source(builder, definition, columns),
        generator::value_arguments(definition, arguments), bindings.arguments(definition),
        parameters.count() > 0 ? psprintf(", params => ROW(%s)", parameters.references()) : "",
        generator::column_definitions(columns));

    if (is_materialized) {
        builder.add_query(stored::role::kLive, columns, query);
        named::add_storage(call, builder, columns, definition);
    } else {
        add_main(builder, columns, query);
    }
    named::add_navigators(builder, definition, columns,
                          has_generated_nodes(definition, request.options));
    builder.finish();
    named::warn_if_published(builder.named());
}

// As under CREATE OR REPLACE, the owner stays. After an error the server restores the user.
void create(const pg::Call& call) {
    const bool replaces = call.arguments.flag("replace").value_or(false);
    const std::optional<stored::Named> old =
        replaces ? stored::lock_named(call, AccessExclusiveLock) : std::nullopt;
    if (!old.has_value()) {
        build(call, nullptr);
        return;
    }
    old->check_one_owner();
    Oid caller = InvalidOid;
    int context = 0;
    GetUserIdAndSecContext(&caller, &context);
    SetUserIdAndSecContext(old->main().owner(), context | SECURITY_LOCAL_USERID_CHANGE);
    build(call, &make<named::Replacement>(*old));
    SetUserIdAndSecContext(caller, context);
}

}  // namespace

HIERARCHY_SCALAR_FUNCTION(hierarchy_create, kCreate, create)

}  // namespace hierarchy::functions::for_create
