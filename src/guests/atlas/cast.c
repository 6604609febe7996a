#include "guests/atlas/cast.h"

#include "base/text/utf8.h"
#include "guests/atlas/formatting.h"
#include "stdlib/unicode/unicode.h"

#include <math.h>

enum { LONGEST_TEXT_SHOWN = 60 };

uint64_t zr_atlas_saturate(AtlasTag tag, double number) {
    const AtlasNamedType *type = &zr_atlas_named_types[tag];
    bool is_signed = type->kind == ATLAS_SIGNED;
    uint64_t most = UINT64_MAX >> (64 - type->width + is_signed);
    double bound = 2 * (double)((most >> 1) + 1);
    if (isnan(number)) return 0;
    if (number >= bound) return most;
    if (!is_signed) return number <= 0 ? 0 : (uint64_t)number;
    return number <= -bound ? ~most : (uint64_t)(int64_t)number;
}

static uint64_t parse(AtlasMachine *machine, AtlasTag tag, const AtlasType *from, uint64_t string) {
    if (!zr_atlas_format(machine, from, string, false)) return 0;
    Text text = formatted_text(machine);
    uint64_t bits = 0;
    if (tag == TAG_CHAR && as_object(string)->length == 1) return object_characters(as_object(string))[0];
    if (tag != TAG_CHAR && zr_atlas_parse(tag, zr_trim_end(zr_trim_start(text)), &bits)) return bits;
    size_t shown = zr_utf8_valid_size((Text){text.bytes, MIN(text.size, LONGEST_TEXT_SHOWN)});
    return zr_guest_stop(machine->run, GUEST_FAILED, "cannot cast \"%.*s%s\" to %s", (int)shown, text.bytes,
                         shown < text.size ? "..." : "", zr_atlas_named_types[tag].name);
}

static uint64_t to_character(AtlasMachine *machine, const AtlasType *from, uint64_t value) {
    uint64_t code = from->kind == ATLAS_FLOAT ? zr_atlas_saturate(TAG_INT64, float_from_bits(value)) : value;
    if (code <= UINT32_MAX && is_code_point((uint32_t)code)) return code;
    return zr_atlas_format(machine, from, value, false) &&
           zr_guest_stop(machine->run, GUEST_FAILED, "cannot cast %.*s to char: it is no code point",
                         SHOW(formatted_text(machine)));
}

// An integer goes to float32 directly, since going through float64 would round twice.
static double to_float(AtlasTag tag, AtlasKind from, uint64_t value) {
    if (from == ATLAS_FLOAT) return float_from_bits(zr_atlas_narrow(tag, value));
    if (tag == TAG_FLOAT32) return from == ATLAS_UNSIGNED ? (float)value : (float)(int64_t)value;
    return from == ATLAS_UNSIGNED ? (double)value : (double)(int64_t)value;
}

uint64_t zr_atlas_cast(AtlasMachine *machine, const AtlasSite *site, uint64_t value) {
    const AtlasType *from = atlas_type_below(site, 0);
    AtlasTag tag = site->operand;
    if (tag == TAG_STRING) {
        if (!zr_atlas_format(machine, from, value, false)) return 0;
        return object_value(zr_atlas_string(machine, site->result, formatted_text(machine)));
    }
    if (from->kind == ATLAS_STRING) return parse(machine, tag, from, value);
    bool is_float = from->kind == ATLAS_FLOAT;
    switch (zr_atlas_named_types[tag].kind) {
    case ATLAS_BOOL: return is_float ? float_from_bits(value) != 0 : value != 0;
    case ATLAS_CHAR: return to_character(machine, from, value);
    case ATLAS_FLOAT: return float_bits(to_float(tag, from->kind, value));
    default: return is_float ? zr_atlas_saturate(tag, float_from_bits(value)) : zr_atlas_narrow(tag, value);
    }
}
