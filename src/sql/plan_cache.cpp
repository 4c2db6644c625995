// A plan's key holds everything that it depends on, except the catalogs. Any change to those drops
// every plan: making one again costs little next to the risk of missing a dependency.
#include "sql/plan_cache.h"

#include "sql/deparse.h"
#include "sql/session.h"

extern "C" {
#include "access/xact.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
#include "utils/syscache.h"
}

namespace hierarchy::sql {
namespace {

struct Entry {
    MemoryContext context;
    StringInfoData key;
    const CallPlan* plan;
    std::uint64_t generation;
    TimestampTz transaction;  // the only one in which it holds, or 0
    int users;                // calls, and the cache itself
};

constexpr std::size_t kEntries = 32;
constexpr std::size_t kLargestEntry = std::size_t{4} << 20;

std::array<Entry*, kEntries> entries{};  // the most recently used first
std::uint64_t generation = 0;
std::uint64_t unlocked_changes = 0;

void note_change(Datum /*argument*/, int cache, uint32 /*hash*/) {
    ++generation;
    if (cache == NAMESPACEOID || cache == PROCOID || cache == OPEROID) {
        ++unlocked_changes;
    }
}

void release(void* pointer) {
    auto* entry = static_cast<Entry*>(pointer);
    if (--entry->users == 0) {
        MemoryContextDelete(entry->context);
    }
}

bool is_current(const Entry& entry) {
    return entry.generation == generation &&
           (entry.transaction == 0 || entry.transaction == GetCurrentTransactionStartTimestamp());
}

class Key {
public:
    Key() { initStringInfo(&bytes_); }

    template <typename... Values>
    void add(const Values&... values) {
        (add_bytes(&values, sizeof(values)), ...);
    }

    void add_bytes(const void* data, std::size_t size) {
        appendBinaryStringInfo(&bytes_, static_cast<const char*>(data), static_cast<int>(size));
    }

    void add_string(const char* text) { add_bytes(text, std::strlen(text) + 1); }

    void add_session() { append_session(&bytes_); }

    void add_columns(TupleDesc columns) {
        add(columns == nullptr ? -1 : columns->natts);
        for (int i = 0; columns != nullptr && i < columns->natts; ++i) {
            const auto* column = TupleDescAttr(columns, i);
            add_string(NameStr(column->attname));
            add(column->atttypid, column->atttypmod, column->attcollation);
        }
    }

    [[nodiscard]] const StringInfoData& bytes() const { return bytes_; }

private:
    StringInfoData bytes_{};
};

void add_arguments(Key& key, const pg::Arguments& arguments) {
    using Kind = pg::Argument::Kind;
    key.add(arguments.function());
    for (const pg::Argument& argument : arguments.signature()) {
        const Oid type = argument.kind == Kind::kSource ? arguments.type(argument) : TEXTOID;
        key.add(arguments.is_null(argument), type);
        if (arguments.is_null(argument) || !argument.shapes_plan() || type != TEXTOID) {
            continue;
        }
        if (argument.kind == Kind::kFlag) {
            key.add(DatumGetBool(arguments.datum(argument)));
        } else if (argument.kind == Kind::kObject) {
            key.add(DatumGetObjectId(arguments.datum(argument)));
        } else {
            key.add_string(arguments.text(argument));
        }
    }
}

void add_params(Key& key, const pg::Params& params) {
    key.add(params.count());
    for (const pg::Parameter& parameter : params.all()) {
        key.add(parameter.type);
        key.add_columns(parameter.row_shape);
        if (parameter.type == UNKNOWNOID) {
            key.add_string(literal(parameter));
        }
    }
}

Key key_of(const pg::Call& call, const CallPlan& (*build)(const pg::Call&)) {
    Key key;
    key.add(build, call.is_estimate, call.subject);
    add_arguments(key, call.arguments);
    add_params(key, call.params);
    key.add_columns(call.result);
    for (const int i : members_of(call.unread)) {
        key.add(i);
    }
    key.add(-1);
    key.add_session();
    return key;
}

void use(const pg::Call& call, Entry& entry) {
    pg::on_reset(call.memory.context(), release, &entry);
    ++entry.users;
    if (call.plans != nullptr) {
        pg::in_context(call.memory.context(), [&] {
            *call.plans = lappend(*call.plans, const_cast<CallPlan*>(entry.plan));
        });
    }
}

Entry* look_up(const StringInfoData& key) {
    for (auto place = entries.begin(); place != entries.end(); ++place) {
        Entry* entry = *place;
        if (entry != nullptr && !is_current(*entry)) {
            release(std::exchange(*place, nullptr));
        } else if (entry != nullptr && entry->key.len == key.len &&
                   std::memcmp(entry->key.data, key.data, key.len) == 0) {
            std::rotate(entries.begin(), place, place + 1);
            return entry;
        }
    }
    return nullptr;
}

void keep(Entry& entry) {
    const auto place = std::find(entries.begin(), entries.end() - 1, nullptr);
    if (*place != nullptr) {
        release(*place);
    }
    *place = &entry;
    ++entry.users;
    std::rotate(entries.begin(), place, place + 1);
}

}  // namespace

void CallPlan::lock() const {
    for (const Oid relation : relations_) {
        LockRelationOid(relation, AccessShareLock);
    }
    for (const Source* source : sources_) {
        source->whole().lock();
    }
}

bool CallPlan::has_passing_literal() const {
    return std::any_of(sources_.begin(), sources_.end(),
                       [](const Source* source) { return source->has_passing_literal(); });
}

Source& CallPlan::open_source(const pg::Call& call, const char* argument, const char* text) {
    auto& source = make<Source>(call.params, argument, text);
    sources_.add(&source);
    return source;
}

void CallPlan::adopt(const CallPlan& part) {
    for (const Source* source : part.sources_) {
        sources_.add(source);
    }
}

const CallPlan& find_plan(const pg::Call& call, const CallPlan& (*build)(const pg::Call&)) {
    const Key key = key_of(call, build);
    if (Entry* found = look_up(key.bytes())) {
        use(call, *found);
        found->plan->lock();
        if (is_current(*found)) {
            return *found->plan;
        }
    }

    // The plan's memory belongs to the call until the plan is complete, so that an error frees it.
    MemoryContext context =
        AllocSetContextCreate(call.memory.context(), "hierarchy plan", ALLOCSET_START_SMALL_SIZES);
    Entry* entry = nullptr;
    pg::in_context(context, [&] {
        entry = &make<Entry>(Entry{context, {}, nullptr, generation, 0, 0});
        initStringInfo(&entry->key);
        appendBinaryStringInfo(&entry->key, key.bytes().data, key.bytes().len);
        entry->plan = &build(call);
    });
    if (entry->plan->has_passing_literal()) {
        entry->transaction = GetCurrentTransactionStartTimestamp();
    }
    use(call, *entry);
    MemoryContextSetParent(context, CacheMemoryContext);
    if (MemoryContextMemAllocated(context, true) <= kLargestEntry) {
        keep(*entry);
    }
    return *entry->plan;
}

std::uint64_t catalog_generation() {
    return generation;
}

std::uint64_t unlocked_generation() {
    return unlocked_changes;
}

void watch_catalogs() {
    CacheRegisterRelcacheCallback([](Datum, Oid) { ++generation; }, 0);
    // A database's owner has the privileges of pg_database_owner.
    for (const int cache : {PROCOID, AGGFNOID, TYPEOID, ENUMOID, NAMESPACEOID, OPEROID, AMOPOPID,
                            CLAOID, CASTSOURCETARGET, COLLOID, CONSTROID, AUTHOID, AUTHMEMROLEMEM,
                            DATABASEOID, FOREIGNSERVEROID}) {
        CacheRegisterSyscacheCallback(cache, note_change, 0);
    }
}

}  // namespace hierarchy::sql
