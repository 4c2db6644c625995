// hierarchy_definitions(): the named hierarchies, for the view of that name.
#include "named/catalog.h"

namespace hierarchy::named {
namespace {

class Definitions final : public pg::Cursor {
public:
    explicit Definitions(const pg::Array<Named>& all) : all_(all) {}

    bool next(Datum* values, bool* nulls) override {
        if (index_ == all_.size()) {
            return false;
        }
        const Named& named = all_[index_++];
        const Member& main = named.main();
        const std::array<Datum, 5> row{
            BoolGetDatum(main.is_function()), ObjectIdGetDatum(main.object.objectId),
            ObjectIdGetDatum(named.find(role::kSource)->object.objectId),
            CStringGetTextDatum(named.is_materialized() ? "materialized" : "view"),
            BoolGetDatum(named.is_privileged)};
        std::ranges::copy(row, values);
        std::fill_n(nulls, row.size(), false);
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    pg::Array<Named> all_;
    std::size_t index_ = 0;
};

pg::Cursor& open(const pg::Call& call) {
    return pg::make<Definitions>(all_named(call.arguments.function()));
}

}  // namespace
}  // namespace hierarchy::named

HIERARCHY_FUNCTION(hierarchy_definitions) {
    return hierarchy::pg::materialize({-1, hierarchy::named::open, nullptr}, fcinfo);
}

// hierarchy_definition() does nothing. A stored call of it is the record of a hierarchy's objects.
HIERARCHY_FUNCTION(hierarchy_definition) {
    (void)fcinfo;
    PG_RETURN_BOOL(true);
}
