// The argument `measures`: the aggregates in it, and the expressions over their results.
#pragma once

#include "measure/measure.h"
#include "measure/projection.h"

namespace hierarchy::measure {

struct MeasureList {
    struct Item {
        const char* name;
        const char* blame;
        sql::Expression type;
        Node* value;  // over the `inputs`; null if the caller does not list it
    };

    // The text is over `scope`, and may use the `groups`. With `splits_averages`, the avg() of
    // exact numbers becomes their sum divided by their count, which is how the server finishes it.
    static MeasureList read(const pg::Call& call, sql::Source& scope,
                            std::span<const sql::Column> groups, bool splits_averages);

    const char* text;
    bool splits_averages = false;
    Array<Item> items = {};

    // Those of the listed items, each once.
    Array<Measure> aggregates = {};

    // The groups, and then the aggregates' results.
    Array<sql::Column> inputs = {};
};

// Works out the listed measures of one row after another.
class MeasureValues {
public:
    // `rows` is for the planner.
    MeasureValues(const pg::Call& call, const MeasureList& list, double rows);

    // The caller sets these for each row.
    std::span<NullableDatum> groups;
    std::span<NullableDatum> aggregates;

    // Writes a value for each listed item. They last until the next call.
    void evaluate(NullableDatum* values);

    // To be called at the end, unless there was an error.
    void close();

private:
    struct Output {
        int item;
        int input;  // for an item that is no more than one of the inputs, else -1
        int16 type_length;
    };

    const MeasureList& list_;
    std::span<NullableDatum> inputs_;
    Array<Output> outputs_;
    Projection* projection_ = nullptr;  // null if no item needs it
};

}  // namespace hierarchy::measure
