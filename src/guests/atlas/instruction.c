#include "guests/atlas/instruction.h"

#include "base/number/number.h"
#include "guests/common/notation.h"

#include <math.h>

#define INSTRUCTION_FORM(NAME, operand, pops, pushes, is_operator) {#NAME, ATLAS_##operand, pops, pushes, is_operator},
const AtlasForm zr_atlas_forms[ATLAS_OPCODE_COUNT] = {ATLAS_INSTRUCTIONS(INSTRUCTION_FORM)};

#define EXTERNAL_FORM(NAME, name, pops, pushes) {#name, ATLAS_NO_OPERAND, pops, pushes, false},
const AtlasForm zr_atlas_externals[EXTERNAL_COUNT] = {ATLAS_EXTERNALS(EXTERNAL_FORM)};

const AtlasNamedType zr_atlas_named_types[TAG_LIMIT] = {
    [TAG_INT64] = {"int64", ATLAS_SIGNED, 64, true},     [TAG_INT32] = {"int32", ATLAS_SIGNED, 32, true},
    [TAG_INT16] = {"int16", ATLAS_SIGNED, 16, true},     [TAG_INT8] = {"int8", ATLAS_SIGNED, 8, true},
    [TAG_UINT64] = {"uint64", ATLAS_UNSIGNED, 64, true}, [TAG_UINT32] = {"uint32", ATLAS_UNSIGNED, 32, true},
    [TAG_UINT16] = {"uint16", ATLAS_UNSIGNED, 16, true}, [TAG_UINT8] = {"uint8", ATLAS_UNSIGNED, 8, true},
    [TAG_FLOAT64] = {"float64", ATLAS_FLOAT, 64, true},  [TAG_FLOAT32] = {"float32", ATLAS_FLOAT, 32, true},
    [TAG_BOOL] = {"bool", ATLAS_BOOL, 0, true},          [TAG_CHAR] = {"char", ATLAS_CHAR, 0, true},
    [TAG_STRING] = {"string", ATLAS_STRING, 0, true},    [TAG_FUNCTION] = {"function", ATLAS_FUNCTION, 0, false},
    [TAG_UNIT] = {"()", ATLAS_UNIT, 0, false},           [TAG_LIST] = {"[]", ATLAS_ARRAY, 0, false},
};

uint64_t zr_atlas_narrow(AtlasTag tag, uint64_t bits) {
    const AtlasNamedType *type = &zr_atlas_named_types[tag];
    ASSERT(type->width > 0);
    if (type->width == 64) return bits;
    if (type->kind == ATLAS_FLOAT) return float_bits((float)float_from_bits(bits));
    uint64_t sign = type->kind == ATLAS_SIGNED ? (uint64_t)1 << (type->width - 1) : 0;
    return ((bits & UINT64_MAX >> (64 - type->width)) ^ sign) - sign;
}

static bool parse_float(AtlasTag tag, Text text, uint64_t *bits) {
    bool is_negative = text_has_prefix(text, TEXT("-"));
    if (is_negative || text_has_prefix(text, TEXT("+"))) text = text_from(text, 1);
    if (equals_in_any_case(text, "nan")) {
        *bits = ATLAS_NAN_BITS;
        return true;
    }
    double number = INFINITY;
    bool is_infinite = equals_in_any_case(text, "inf") || equals_in_any_case(text, "infinity");
    if (!is_infinite && (text.size == 0 || zr_read_decimal(text, &number) != text.size)) return false;
    *bits = zr_atlas_narrow(tag, float_bits(is_negative ? -number : number));
    return is_infinite || isfinite(float_from_bits(*bits));
}

bool zr_atlas_parse(AtlasTag tag, Text text, uint64_t *bits) {
    const AtlasNamedType *type = &zr_atlas_named_types[tag];
    if (type->kind == ATLAS_FLOAT) return parse_float(tag, text, bits);
    if (type->kind == ATLAS_BOOL) {
        *bits = text_equals(text, TEXT("true"));
        return *bits || text_equals(text, TEXT("false"));
    }
    WrittenInteger integer;
    if (!zr_guest_read_integer(text, &integer) || integer.has_prefix) return false;
    *bits = integer_bits(integer);
    uint64_t most = UINT64_MAX >> (64 - type->width + (type->kind == ATLAS_SIGNED));
    return integer_is_within(integer, type->kind == ATLAS_SIGNED ? -(int64_t)most - 1 : 0, most);
}
