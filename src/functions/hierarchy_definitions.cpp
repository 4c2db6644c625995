// hierarchy_definitions(): the named hierarchies, for the view of that name.
#include "stored/catalog.h"

namespace hierarchy::functions::for_definitions {
namespace {

class Definitions final : public pg::Cursor {
public:
    explicit Definitions(const Array<stored::Named>& all) : all_(all) {}

    bool next(Datum* values, bool* nulls) override {
        if (index_ == all_.size()) {
            return false;
        }
        const stored::Named& named = all_[index_++];
        const stored::Member& main = named.main();
        const std::array<Datum, 5> row{
            BoolGetDatum(main.is_function()), ObjectIdGetDatum(main.object.objectId),
            ObjectIdGetDatum(named.find(stored::role::kSource)->object.objectId),
            CStringGetTextDatum(named.is_materialized() ? "materialized" : "view"),
            BoolGetDatum(named.is_privileged)};
        std::ranges::copy(row, values);
        std::fill_n(nulls, row.size(), false);
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    Array<stored::Named> all_;
    std::size_t index_ = 0;
};

pg::Cursor& open(const pg::Call& call) {
    return make<Definitions>(stored::all_named(call.arguments.function()));
}

}  // namespace

HIERARCHY_FUNCTION(hierarchy_definitions) {
    return pg::materialize({{}, open}, fcinfo);
}

// hierarchy_definition() does nothing. A stored call of it is the record of a hierarchy's objects.
HIERARCHY_FUNCTION(hierarchy_definition) {
    (void)fcinfo;
    PG_RETURN_BOOL(true);
}

}  // namespace hierarchy::functions::for_definitions
