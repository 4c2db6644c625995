// A key arrives in whatever type the caller's driver chose, and must be looked up in the key's own
// type. A plain cast could round it or overflow, and so find the wrong row or raise. So a value is
// converted only if "=" would hold between it and the result, or if the two are written as the same
// number, as 0.1 and 0.1::real are. Otherwise it finds nothing.
#include "rows/key_values.h"

#include <cmath>

#include "pg/blame.h"
#include "pg/call.h"
#include "sql/deparse.h"

extern "C" {
#include "common/shortest_dec.h"
#include "parser/parse_coerce.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
}

namespace hierarchy::pg {
namespace {

bool is_text(Oid type) {
    return type == UNKNOWNOID || TypeCategory(type) == TYPCATEGORY_STRING;
}

bool is_integer(Oid type) {
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

bool can_cast(Oid from, Oid to, CoercionContext context) {
    return can_coerce_type(1, &from, &to, context);
}

NullableDatum as_integer(int64 number, Oid type) {
    const bool fits = type == INT8OID || (type == INT4OID ? std::in_range<int32>(number)
                                                          : std::in_range<int16>(number));
    return fits ? bigint(number) : kNull;
}

bool is_float(Oid type) {
    return type == FLOAT4OID || type == FLOAT8OID;
}

bool is_number(Oid type) {
    return is_integer(type) || is_float(type) || type == NUMERICOID;
}

// The cast of a float to numeric keeps only 6 or 15 digits, and its output heeds a setting.
const char* digits_of(Datum number, Oid type) {
    if (!is_float(type)) {
        return as_text(number, type);
    }
    const double wide = type == FLOAT4OID ? DatumGetFloat4(number) : DatumGetFloat8(number);
    if (std::trunc(wide) == wide) {
        return psprintf("%.0f", wide);
    }
    return type == FLOAT4OID ? float_to_shortest_decimal(DatumGetFloat4(number))
                             : double_to_shortest_decimal(wide);
}

// Numbers go by their digits, since a cast would round some and raise for others.
NullableDatum as_number(const Parameter& value, Oid type, const char* argument) {
    const std::string_view digits = digits_of(value.value, value.type);
    if (is_integer(type)) {
        int64 number = 0;
        const auto [rest, error] = std::from_chars(digits.begin(), digits.end(), number);
        const bool is_whole =
            std::all_of(rest, digits.end(), [](char c) { return c == '.' || c == '0'; });
        return error == std::errc() && is_whole ? as_integer(number, type) : kNull;
    }
    if (type == NUMERICOID) {
        return {convert({UNKNOWNOID, CStringGetDatum(digits.begin()), false}, type, argument).value,
                false};
    }
    const double wide = std::strtod(digits.begin(), nullptr);
    const auto narrow = static_cast<float>(wide);
    const bool is_same = std::isnan(wide) || narrow == wide ||
                         std::strtod(digits_of(Float4GetDatum(narrow), type), nullptr) == wide;
    return is_same ? NullableDatum{Float4GetDatum(narrow), false} : kNull;
}

NullableDatum as_part(Parameter value, const KeyType& key, const char* argument) {
    if (value.is_null) {
        return kNull;
    }
    value.type = value.type == key.type ? value.type : getBaseType(value.type);
    if (value.type == key.type) {
        return {value.value, false};
    }
    if (value.type == BPCHAROID) {
        value = {TEXTOID, DirectFunctionCall1(rtrim1, value.value), false};  // as its cast does
    }
    if (is_integer(key.type) && is_integer(value.type)) {
        return as_integer(value.type == INT8OID   ? DatumGetInt64(value.value)
                          : value.type == INT4OID ? DatumGetInt32(value.value)
                                                  : DatumGetInt16(value.value),
                          key.type);
    }
    if (is_number(value.type) && is_number(key.type) && key.type != FLOAT8OID) {
        return as_number(value, key.type, argument);
    }
    if (value.type == RECORDOID && type_is_rowtype(key.type)) {
        with_portable_settings([&] {
            value = {UNKNOWNOID, CStringGetDatum(as_text(value.value, RECORDOID)), false};
        });
    }
    if (is_text(value.type) || can_cast(value.type, key.type, COERCION_IMPLICIT)) {
        const Parameter cast = convert(value, key.type, argument);
        return {cast.value, cast.is_null};
    }

    // The key would be cast to the value's type, as a date is to a timestamp.
    if (can_cast(key.type, value.type, COERCION_IMPLICIT) &&
        can_cast(value.type, key.type, COERCION_ASSIGNMENT)) {
        const Parameter cast = convert(value, key.type, argument);
        const Oid equal = KeyType::of(value.type, get_typcollation(value.type), argument).equal;
        const bool is_same =
            DatumGetBool(OidFunctionCall2Coll(get_opcode(equal), key.collation, value.value,
                                              convert(cast, value.type, argument).value));
        return is_same ? NullableDatum{cast.value, false} : kNull;
    }
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("argument \"%s\" is of type %s, which cannot be compared with a key of type %s",
                   argument, format_type_be(value.type), format_type_be(key.type)),
            errhint("Cast it to the key's type."));
}

Params fields_of_text(const char* text, std::span<const KeyType> types, const char* argument) {
    TupleDesc shape = CreateTemplateTupleDesc(static_cast<int>(types.size()));
    for (int i = 0; i < shape->natts; ++i) {
        TupleDescInitEntry(shape, i + 1, nullptr, types[i].type, -1, 0);
    }
    Datum row = 0;
    blame_argument(argument, nullptr, [&] {
        row = OidInputFunctionCall(F_RECORD_IN, pstrdup(text), RECORDOID,
                                   BlessTupleDesc(shape)->tdtypmod);
    });
    return Params(row);
}

void add_key(ValueSet& keys, std::span<const KeyType> types, const Parameter& value,
             const char* argument) {
    if (value.is_null) {
        return;
    }
    const bool is_row = value.type != types[0].type && type_is_rowtype(value.type);
    if (types.size() == 1 && (!is_row || type_is_rowtype(types[0].type))) {
        keys.add(as_part(value, types[0], argument));
        return;
    }
    const Params fields = is_row ? Params(value.value)
                          : is_text(value.type)
                              ? fields_of_text(as_text(value.value, value.type), types, argument)
                              : Params();
    if (fields.all().size() != types.size()) {
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("argument \"%s\" must have one field for each part of the key", argument),
                errhint("Write ROW(%s).", join(static_cast<int>(types.size()), ", ", [&](int i) {
                            return format_type_be(types[i].type);
                        })));
    }
    Array<NullableDatum> key;
    for (std::size_t i = 0; i < types.size(); ++i) {
        key.add(as_part(fields.all()[i], types[i], argument));
    }
    keys.add(key.data());
}

// A driver sends an array for an untyped placeholder as text. Where a key's own text may begin with
// a brace, it is taken for that.
bool is_array_text(const Parameter& value, std::span<const KeyType> types) {
    if (!is_text(value.type)) {
        return false;
    }
    const Oid type = types[0].type;
    const std::string_view text = as_text(value.value, value.type);
    constexpr std::size_t kShortestBracedUuid = 34;
    const bool is_braced_uuid = type == UUIDOID && text.size() >= kShortestBracedUuid &&
                                text.find_first_of(",\"") == std::string_view::npos;
    const TYPCATEGORY category = TypeCategory(type);
    return text.starts_with('{') &&
           (types.size() > 1 ||
            (category != TYPCATEGORY_STRING && category != TYPCATEGORY_ARRAY &&
             category != TYPCATEGORY_RANGE && type != JSONBOID && !is_braced_uuid));
}

}  // namespace

void add_keys(ValueSet& keys, std::span<const KeyType> types, const Parameter& value,
              const char* argument) {
    if (value.is_null || (types.size() == 1 && value.type == types[0].type)) {
        add_key(keys, types, value, argument);
        return;
    }
    const Parameter array =
        is_array_text(value, types) ? convert(value, TEXTARRAYOID, argument) : value;
    const Oid element = get_base_element_type(array.type);
    if (!OidIsValid(element) || (types.size() == 1 && type_is_array(types[0].type))) {
        add_key(keys, types, value, argument);
        return;
    }
    ArrayIterator elements = array_create_iterator(DatumGetArrayTypeP(array.value), 0, nullptr);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "hierarchy keys", ALLOCSET_SMALL_SIZES);
    for (Parameter item{element, 0, false}; array_iterate(elements, &item.value, &item.is_null);) {
        CHECK_FOR_INTERRUPTS();
        in_context(scratch, [&] { add_key(keys, types, item, argument); });
        MemoryContextReset(scratch);
    }
    MemoryContextDelete(scratch);
}

}  // namespace hierarchy::pg
