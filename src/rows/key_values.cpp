// A key arrives in whatever type the caller's driver chose, and must be looked up in the key's own
// type. A plain cast could round it or overflow, and so find the wrong row or raise. So a value is
// converted only if "=" would hold between it and the result, or if the two are written as the same
// number, as 0.1 and 0.1::real are. Otherwise it finds nothing.
#include "rows/key_values.h"

#include <cmath>

#include "pg/blame.h"
#include "pg/call.h"
#include "pg/params.h"
#include "sql/deparse.h"

extern "C" {
#include "common/shortest_dec.h"
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
}

namespace hierarchy::rows {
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
        return pg::as_text(number, type);
    }
    const double wide = type == FLOAT4OID ? DatumGetFloat4(number) : DatumGetFloat8(number);
    if (std::trunc(wide) == wide) {
        return psprintf("%.0f", wide);
    }
    return type == FLOAT4OID ? float_to_shortest_decimal(DatumGetFloat4(number))
                             : double_to_shortest_decimal(wide);
}

// Numbers go by their digits, since a cast would round some and raise for others.
NullableDatum as_number(const pg::Parameter& value, Oid type, const char* argument) {
    const std::string_view digits = digits_of(value.value, value.type);
    if (is_integer(type)) {
        int64 number = 0;
        const auto [rest, error] = std::from_chars(digits.begin(), digits.end(), number);
        const bool is_whole =
            std::all_of(rest, digits.end(), [](char c) { return c == '.' || c == '0'; });
        return error == std::errc() && is_whole ? as_integer(number, type) : kNull;
    }
    if (type == NUMERICOID) {
        return {
            pg::convert({UNKNOWNOID, CStringGetDatum(digits.begin()), false}, type, argument).value,
            false};
    }
    const double wide = std::strtod(digits.begin(), nullptr);
    const auto narrow = static_cast<float>(wide);
    const bool is_same = std::isnan(wide) || narrow == wide ||
                         std::strtod(float_to_shortest_decimal(narrow), nullptr) == wide;
    return is_same ? NullableDatum{Float4GetDatum(narrow), false} : kNull;
}

NullableDatum as_part(pg::Parameter value, const KeyType& key, const char* argument) {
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
        sql::with_portable_settings([&] {
            value = {UNKNOWNOID, CStringGetDatum(pg::as_text(value.value, RECORDOID)), false};
        });
    }
    if (is_text(value.type) || can_cast(value.type, key.type, COERCION_IMPLICIT)) {
        const pg::Parameter cast = pg::convert(value, key.type, argument);
        return {cast.value, cast.is_null};
    }

    // The key would be cast to the value's type, as a date is to a timestamp.
    if (can_cast(key.type, value.type, COERCION_IMPLICIT) &&
        can_cast(value.type, key.type, COERCION_ASSIGNMENT)) {
        const pg::Parameter cast = pg::convert(value, key.type, argument);
        const Oid equal = KeyType::of(value.type, get_typcollation(value.type), argument).equal;
        const bool is_same =
            DatumGetBool(OidFunctionCall2Coll(get_opcode(equal), key.collation, value.value,
                                              pg::convert(cast, value.type, argument).value));
        return is_same ? NullableDatum{cast.value, false} : kNull;
    }
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("argument \"%s\" is of type %s, which cannot be compared with a key of type %s",
                   argument, format_type_be(value.type), format_type_be(key.type)),
            errhint("Cast it to the key's type."));
}

pg::Params fields_of_text(const char* text, std::span<const KeyType> types, const char* argument) {
    TupleDesc shape = CreateTemplateTupleDesc(static_cast<int>(types.size()));
    for (int i = 0; i < shape->natts; ++i) {
        TupleDescInitEntry(shape, i + 1, nullptr, types[i].type, -1, 0);
    }
    Datum row = 0;
    pg::blame_argument(argument, nullptr, [&] {
        row = OidInputFunctionCall(F_RECORD_IN, pstrdup(text), RECORDOID,
                                   BlessTupleDesc(shape)->tdtypmod);
    });
    return pg::Params(row);
}

void add_key(ValueSet& keys, std::span<const KeyType> types, const pg::Parameter& value,
             const char* argument) {
    if (value.is_null) {
        return;
    }
    const bool is_row = value.type != types[0].type && type_is_rowtype(value.type);
    if (types.size() == 1 && (!is_row || type_is_rowtype(types[0].type))) {
        keys.add(as_part(value, types[0], argument));
        return;
    }
    const pg::Params fields =
        is_row ? pg::Params(value.value)
        : is_text(value.type)
            ? fields_of_text(pg::as_text(value.value, value.type), types, argument)
            : pg::Params();
    if (fields.all().size() != types.size()) {
        ereport(
            ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("argument \"%s\" must have one field for each part of the key", argument),
            errhint("Write ROW(%s).", sql::join(static_cast<int>(types.size()), ", ", [&](int i) {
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
bool is_array_text(const pg::Parameter& value, std::span<const KeyType> types) {
    if (!is_text(value.type)) {
        return false;
    }
    const Oid type = types[0].type;
    const std::string_view text = pg::as_text(value.value, value.type);
    constexpr std::size_t kShortestBracedUuid = 34;
    const bool is_braced_uuid = type == UUIDOID && text.size() >= kShortestBracedUuid &&
                                text.find_first_of(",\"") == std::string_view::npos;
    const TYPCATEGORY category = TypeCategory(type);
    return text.starts_with('{') &&
           (types.size() > 1 ||
            (category != TYPCATEGORY_STRING && category != TYPCATEGORY_ARRAY &&
             category != TYPCATEGORY_RANGE && type != JSONBOID && !is_braced_uuid));
}

// Spaces other than the plain one, and signs that have no width.
bool is_invisible(pg_wchar sign) {
    return (sign >= 0x80 && sign <= 0xa0) || sign == 0xad || (sign >= 0x2000 && sign <= 0x200f) ||
           (sign >= 0x2028 && sign <= 0x202f) || (sign >= 0x205f && sign <= 0x206f) ||
           sign == 0x3000 || sign == 0xfeff;
}

// For the character that `text` starts with; null if it shows as it is.
const char* escape_of(const char* text) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(text);
    if (*text == '\t' || *text == '\n' || *text == '\r') {
        return *text == '\t' ? "\\t" : *text == '\n' ? "\\n" : "\\r";
    }
    if (*bytes < ' ' || *bytes == 0x7f) {
        return psprintf("\\x%02x", *bytes);
    }
    return GetDatabaseEncoding() == PG_UTF8 && is_invisible(utf8_to_unicode(bytes))
               ? psprintf("\\u%04x", utf8_to_unicode(bytes))
               : nullptr;
}

const char* show_part(NullableDatum part, Oid type) {
    constexpr int kLongest = 100;
    if (part.isnull) {
        return "NULL";
    }
    const char* text = pg::as_text(part.value, type);
    const int length = static_cast<int>(std::strlen(text));
    const int kept = pg_mbcliplen(text, length, kLongest);
    text = pnstrdup(text, kept);
    return psprintf("%s%s", TypeCategory(type) == TYPCATEGORY_NUMERIC ? text : show_text(text),
                    kept < length ? "..." : "");
}

}  // namespace

void add_keys(ValueSet& keys, std::span<const KeyType> types, const pg::Parameter& value,
              const char* argument) {
    if (value.is_null || (types.size() == 1 && value.type == types[0].type)) {
        add_key(keys, types, value, argument);
        return;
    }
    const pg::Parameter array =
        is_array_text(value, types) ? pg::convert(value, TEXTARRAYOID, argument) : value;
    const Oid element = get_base_element_type(array.type);
    if (!OidIsValid(element) || (types.size() == 1 && type_is_array(types[0].type))) {
        add_key(keys, types, value, argument);
        return;
    }
    ArrayIterator elements = array_create_iterator(DatumGetArrayTypeP(array.value), 0, nullptr);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "hierarchy keys", ALLOCSET_SMALL_SIZES);
    for (pg::Parameter item{element, 0, false};
         array_iterate(elements, &item.value, &item.is_null);) {
        CHECK_FOR_INTERRUPTS();
        pg::in_context(scratch, [&] { add_key(keys, types, item, argument); });
        MemoryContextReset(scratch);
    }
    MemoryContextDelete(scratch);
}

const char* show_text(std::string_view text) {
    StringInfo escaped = makeStringInfo();
    StringInfo plain = makeStringInfo();
    bool has_escapes = false;
    while (!text.empty()) {
        const int length = pg_encoding_mblen(GetDatabaseEncoding(), text.data());
        if (const char* escape = escape_of(text.data())) {
            appendStringInfoString(escaped, escape);
            has_escapes = true;
        } else {
            appendStringInfoString(plain, text[0] == '\'' ? "'" : "");
            appendBinaryStringInfo(plain, text.data(), length);
            appendStringInfoString(escaped, text[0] == '\'' ? "'" : text[0] == '\\' ? "\\" : "");
            appendBinaryStringInfo(escaped, text.data(), length);
        }
        text.remove_prefix(std::min<std::size_t>(length, text.size()));
    }
    return has_escapes ? psprintf("E'%s'", escaped->data) : psprintf("'%s'", plain->data);
}

const char* show_key(std::span<const NullableDatum> parts, std::span<const KeyType> types) {
    if (std::ranges::all_of(parts, &NullableDatum::isnull)) {
        return "NULL";
    }
    const char* list = sql::join(static_cast<int>(parts.size()), ", ",
                                 [&](int i) { return show_part(parts[i], types[i].type); });
    return parts.size() > 1 ? psprintf("(%s)", list) : list;
}

bool may_show_keys() {
    return has_privs_of_role(GetOuterUserId(), GetUserId());
}

}  // namespace hierarchy::rows
