// Makes the objects of a named hierarchy, one after another.
#pragma once

#include "named/parameters.h"
#include "named/replacement.h"

namespace hierarchy::named {

class Builder {
public:
    // Raises if the name is too long, or is taken by other objects than those to be replaced.
    Builder(const pg::Call& call, const Parameters& parameters, bool is_privileged,
            Replacement* replacement);

    [[nodiscard]] const stored::Named& named() const { return named_; }
    [[nodiscard]] const Parameters& parameters() const { return parameters_; }
    [[nodiscard]] bool is_temporary() const;

    // One of the extension's functions, with its schema.
    [[nodiscard]] const char* function(const char* name) const {
        return sql::name_beside(extension_, name);
    }

    // The name, with its schema, of the member that has this role.
    [[nodiscard]] const char* name_of(const char* role) const { return qualified(bare_name(role)); }

    // Runs a command that makes the relation of that name.
    stored::Member add_relation(const char* role, const char* command);

    // `options` go before AS.
    stored::Member add_view(const char* role, std::span<const rows::Offer> columns,
                            const char* options, const char* query);

    // A query that runs with its reader's rights: a view, or a function if there are parameters.
    stored::Member add_query(const char* role, std::span<const rows::Offer> columns,
                             const char* query);

    // `direction` is "descendants", "ancestors" or "siblings".
    stored::Member add_navigator(const char* direction, const char* arguments,
                                 std::span<const rows::Offer> columns, const char* query);

    // Makes the function that records the others, and completes a replacement.
    void finish();

private:
    [[nodiscard]] const char* bare_name(const char* role) const;
    [[nodiscard]] const char* qualified(const char* name) const;
    stored::Member add_function(const char* role, const char* name, const char* arguments,
                                std::span<const rows::Offer> columns, const char* query);
    [[nodiscard]] Oid new_function(const char* name) const;
    stored::Member add(const char* role, Oid catalog, Oid object);

    Oid extension_;
    const Parameters& parameters_;
    Replacement* replacement_;
    Oid schema_;
    const char* name_;
    stored::Named named_;
};

// What a DROP ... CASCADE of one of its objects has left of the hierarchy that the call's first
// argument names, in the order they were made. The record is gone, so they are known by their
// names and comments.
Array<stored::Member> remains_of(const pg::Call& call);

}  // namespace hierarchy::named
