#include "planner/scan.h"

#include "pg/versions.h"

extern "C" {
#include "commands/explain.h"
}

namespace hierarchy::planner {
namespace {

const char* name_of(pg::ReadMethod method) {
    switch (method) {
        case pg::ReadMethod::kByLevel:
            return "level by level";
        case pg::ReadMethod::kByRank:
            return "by rank";
        case pg::ReadMethod::kWalk:
            return "walk";
        case pg::ReadMethod::kJoined:
            return "joined";
        case pg::ReadMethod::kGrouped:
            return "grouped first";
        case pg::ReadMethod::kWhole:
            break;
    }
    return "whole";
}

// As in: Read source: whole (rows=2000 times=2), for column hierarchy_rank
void explain_as_line(const pg::ReadLog::Total& total, ExplainState* output) {
    const pg::Read& read = total.read;
    StringInfo line = makeStringInfo();
    appendStringInfo(line, "%s (rows=" UINT64_FORMAT, name_of(read.method), read.rows);
    if (total.times > 1) {
        appendStringInfo(line, " times=" UINT64_FORMAT, total.times);
    }
    appendStringInfoChar(line, ')');
    if (read.forced_by != nullptr) {
        appendStringInfo(line, ", for column %s", read.forced_by);
    }
    ExplainPropertyText(psprintf("Read %s", read.source), line->data, output);
}

void explain_as_group(const pg::ReadLog::Total& total, ExplainState* output) {
    const pg::Read& read = total.read;
    ExplainOpenGroup("Read", nullptr, true, output);
    ExplainPropertyText("Source", read.source, output);
    ExplainPropertyText("Method", name_of(read.method), output);
    ExplainPropertyUInteger("Rows", nullptr, read.rows, output);
    ExplainPropertyUInteger("Times", nullptr, total.times, output);
    if (read.forced_by != nullptr) {
        ExplainPropertyText("For Column", read.forced_by, output);
    }
    ExplainCloseGroup("Read", nullptr, true, output);
}

}  // namespace

void explain_calls(const pg::ReadLog& reads, std::uint64_t peak_bytes, ExplainState* output) {
    constexpr std::uint64_t kKilobyte = 1024;
    ExplainOpenGroup("Reads", "Reads", false, output);
    for (const auto* total = reads.first(); total != nullptr; total = total->next) {
        (output->format == EXPLAIN_FORMAT_TEXT ? explain_as_line : explain_as_group)(*total,
                                                                                     output);
    }
    ExplainCloseGroup("Reads", "Reads", false, output);
    ExplainPropertyUInteger("Peak Memory Usage", "kB", (peak_bytes + kKilobyte - 1) / kKilobyte,
                            output);
}

}  // namespace hierarchy::planner
