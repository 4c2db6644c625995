#include "pg/settings.h"

extern "C" {
#include "utils/guc.h"
}

namespace hierarchy::pg {
namespace {

constexpr int kDefaultMaxRows = 100'000'000;
constexpr int kDefaultMaxMemory = 2 * 1024 * 1024;
constexpr int kLeastMaxMemory = 64;

int max_rows_setting = kDefaultMaxRows;
int max_memory_setting = kDefaultMaxMemory;

}  // namespace

void define_settings() {
    DefineCustomIntVariable("hierarchy.max_rows",
                            "Sets the most rows that one call of a hierarchy function may return.",
                            nullptr, &max_rows_setting, kDefaultMaxRows, 1,
                            static_cast<int>(core::kMaxRows), PGC_SUSET, 0, nullptr, nullptr,
                            nullptr);
    DefineCustomIntVariable("hierarchy.max_memory",
                            "Sets the most memory that one call of a hierarchy function may hold.",
                            nullptr, &max_memory_setting, kDefaultMaxMemory, kLeastMaxMemory,
                            MAX_KILOBYTES, PGC_SUSET, GUC_UNIT_KB, nullptr, nullptr, nullptr);
    MarkGUCPrefixReserved("hierarchy");
}

std::uint64_t max_rows() {
    return static_cast<std::uint64_t>(max_rows_setting);
}

std::uint64_t max_memory() {
    return static_cast<std::uint64_t>(max_memory_setting) * 1024;
}

void refuse_rows(std::uint64_t needed, const char* advice) {
    ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
            errmsg("result has more rows than hierarchy.max_rows allows"),
            errdetail("It needs at least " UINT64_FORMAT " rows, and the limit is %d.", needed,
                      max_rows_setting),
            errhint("%s, or have a superuser raise hierarchy.max_rows.", advice));
}

void refuse_memory(std::uint64_t needed, const char* advice) {
    ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
            errmsg("call needs more memory than hierarchy.max_memory allows"),
            errdetail("It needs at least " UINT64_FORMAT " kB, and the limit is %d kB.",
                      (needed + 1023) / 1024, max_memory_setting),
            errhint("%s, or have a superuser raise hierarchy.max_memory.", advice));
}

}  // namespace hierarchy::pg
