#include "navigator/reader.h"

namespace hierarchy::navigator {

Reader::Reader(pg::Plan& /*plan*/, const pg::Source& source, const pg::SelectList& kept,
               const Options& options) {
    pg::SelectList reads = kept;
    if (options.start.has_value()) {
        probing_ = &pg::make<Probing>(source, reads, *options.start);
        start_column_ = reads.add(*options.start);
    }
    whole_ = &pg::make<WholeReading>(source, reads);
}

const Nodes& Reader::read(const pg::Call& call) const {
    return whole_->read(call);
}

Extract Reader::read(const pg::Call& call, const core::Request& request) const {
    if (probing_ != nullptr) {
        if (const auto extract = probing_->read(call, request, *whole_)) {
            return *extract;
        }
    }
    const Nodes& nodes = read(call);
    pg::Array<Id> starts(call.memory);
    for (Id node = 0; node < nodes.outline().size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (meets(nodes, node, start_column_)) {
            starts.add(node);
        }
    }
    return {&nodes, starts};
}

}  // namespace hierarchy::navigator
