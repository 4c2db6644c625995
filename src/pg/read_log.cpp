#include "pg/read_log.h"

#include "pg/memory.h"

namespace hierarchy::pg {
namespace {

bool is_same_name(const char* a, const char* b) {
    return a == nullptr || b == nullptr ? a == b : same_text(a, b);
}

bool is_alike(const Read& a, const Read& b) {
    return a.method == b.method && is_same_name(a.source, b.source) &&
           is_same_name(a.forced_by, b.forced_by);
}

}  // namespace

void ReadLog::add(const Read& read) {
    Total** place = &first_;
    while (*place != nullptr && !is_alike((*place)->read, read)) {
        place = &(*place)->next;
    }
    if (*place == nullptr) {
        in_context(context_, [&] {
            const char* column = read.forced_by == nullptr ? nullptr : pstrdup(read.forced_by);
            *place =
                &make<Total>(Total{{read.method, 0, column, pstrdup(read.source)}, 0, nullptr});
        });
    }
    (*place)->read.rows += read.rows;
    (*place)->times += read.goes_on ? 0 : 1;
}

}  // namespace hierarchy::pg
