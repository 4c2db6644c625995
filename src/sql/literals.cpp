#include "sql/literals.h"

#include "sql/sql_text.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::pg {
namespace {

// Anonymous rows have no input function, so they are built field by field.
const char* row_array_literal(Datum array) {
    Datum* rows = nullptr;
    bool* nulls = nullptr;
    int count = 0;
    deconstruct_array(DatumGetArrayTypeP(array), RECORDOID, -1, false, TYPALIGN_DOUBLE, &rows,
                      &nulls, &count);
    return psprintf("ARRAY[%s]::record[]", join(count, ", ", [&](int i) {
                        CHECK_FOR_INTERRUPTS();
                        return literal({RECORDOID, rows[i], nulls[i]});
                    }));
}

}  // namespace

const char* literal(const Parameter& value) {
    check_stack_depth();
    const char* text = "NULL";
    if (!value.is_null) {
        if (value.type == RECORDOID) {
            return row_literal(Params(value.value));
        }
        if (value.type == RECORDARRAYOID) {
            return row_array_literal(value.value);
        }
        text = quote_string(as_text(value.value, value.type));
    }
    return value.type == UNKNOWNOID ? text : psprintf("%s::%s", text, type_name(value.type));
}

const char* row_literal(const Params& fields) {
    return psprintf("ROW(%s)",
                    join(fields.count(), ", ", [&](int i) { return literal(fields.all()[i]); }));
}

const char* write_in_literals(const Params& params, const char* text) {
    return replace_tokens(text, [&](const Token& token) -> const char* {
        if (token.kind != Token::Kind::kParameter || token.number < 1 ||
            token.number > params.count() || params.all()[token.number - 1].type != UNKNOWNOID) {
            return nullptr;
        }
        return psprintf("(%s)", literal(params.all()[token.number - 1]));
    });
}

}  // namespace hierarchy::pg
