// Checks rows against the links of their table, and keeps what it has read for the next row.
//
// Links that were read after a row was written will do for that row, so the question is which rows
// those are. Command ids alone cannot tell: they start again in each transaction, and a command
// may go on writing after a later one, in a function that it calls, has fired its triggers.
//
// So a checker belongs to the executor state that fires the triggers, and ends with it. That is a
// statement's own, once it has written all its rows, or one that the server makes for one round of
// deferred triggers. The only later rows that it fires for are those of cascading foreign keys,
// whose commands begin later too, and for those the command id does tell.
//
// A limit on the depth needs the links below a row too, so the first row of a bulk load would read
// all the others. But each of those is checked in its turn, and looks up through the rows above it.
// So while a checker serves the rows of one command, it does not look down through the rows that
// this command inserted. They are called its batch.
#pragma once

#include "guard/suspect.h"

namespace hierarchy::guard {

// Refuses the row that an AFTER trigger fires for, if it breaks the guard's rule.
void check_row(FunctionCallInfo info);

class Checker {
public:
    // The checker for the row that the trigger is firing for, which the command `written` wrote.
    // One serves the triggers of all the partitions.
    static Checker& serving(FunctionCallInfo info, const Origin& origin, CommandId written);

    Checker(MemoryContext executor, Oid trigger);

    [[nodiscard]] const GuardPlan& plan() const { return *plan_; }

    // The catalog generation at which the plan was taken.
    [[nodiscard]] std::uint64_t generation() const { return generation_; }

    // Raises if the link lies on a cycle, or on a path that is too long. Under a limit on the
    // depth, `node` is null for a row that has no key.
    void check(const TriggerData& event, const NullableDatum* node, const NullableDatum* parent);

private:
    // One reading of the table, for one link. It is fresh if it relies on no earlier one.
    struct Look {
        bool is_fresh;
        std::optional<LinkScan> scan = std::nullopt;  // begun when it is first needed
    };

    static void unlist(void* checker);

    void begin(const Origin& origin, bool is_alone);
    void take_plan(FunctionCallInfo info);
    void forget();
    void make_room(const LinkScan& scan);
    LinkScan& scan_for(Look& look) const;
    bool is_leaf(Look& look, const NullableDatum* key) const;
    Id know(Look& look, Direction direction, const NullableDatum* key);
    std::optional<Suspect> suspect_cycle(Look& look, const NullableDatum* node,
                                         const NullableDatum* parent);
    std::optional<Suspect> suspect_depth(Look& look, const NullableDatum* node,
                                         const NullableDatum* parent, Id limit);
    std::optional<Suspect> suspect_keyless(Look& look, const NullableDatum* parent, Id limit);

    static inline Checker* first = nullptr;

    MemoryContext executor_;
    Oid trigger_;
    Oid writer_ = GetUserId();
    MemoryContext context_ = CurrentMemoryContext;
    Checker* next_;

    const GuardPlan* plan_ = nullptr;
    MemoryContext plan_context_ = nullptr;  // holds the plan
    std::uint64_t generation_ = 0;

    CommandId begun_ = FirstCommandId;  // it serves the rows of earlier commands
    bool is_alone_ = false;             // it began with all other writers locked out
    CommandId batch_ = InvalidCommandId;
    int splits_left_ = 64;  // each may cost a reading of the table

    pg::Memory* memory_ = nullptr;  // holds the known links, if there are any
    KnownLinks* above_ = nullptr;
    KnownLinks* below_ = nullptr;
    std::uint64_t links_checked_ = 0;  // against these
    std::uint64_t links_wasted_ = 0;   // known links that were dropped after serving few rows
};

}  // namespace hierarchy::guard
