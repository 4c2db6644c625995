// What the meaning and the plan of a statement depend on, apart from its text.
#pragma once

#include "pg/server.h"

namespace hierarchy::sql {

// Appends the role, the search path and the settings, as bytes to be compared.
void append_session(StringInfo bytes);

// The state of the session at one moment, for a call that starts statements between its rows.
class Session {
public:
    Session();

    // Whether a statement that starts now means what it would have meant then.
    [[nodiscard]] bool is_unchanged() const;

private:
    StringInfoData bytes_{};
    std::uint64_t generation_;
    std::uint64_t unlocked_generation_;
    CommandId command_;
    SubTransactionId savepoint_;
};

}  // namespace hierarchy::sql
