#include "pg/blame.h"

namespace hierarchy::pg {

void report_blame(Blame blame) {
    const auto [arguments, sql] = blame;
    // Left alone, the position would be taken for one in the caller's statement.
    if (const int position = geterrposition(); position > 0 && sql != nullptr) {
        errposition(0);
        internalerrposition(position);
        internalerrquery(sql);
    }
    errcontext("hierarchy %s", arguments);
}

}  // namespace hierarchy::pg
