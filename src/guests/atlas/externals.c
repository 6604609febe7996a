#include "guests/atlas/externals.h"

#include "base/core/random_seed.h"
#include "base/core/wide.h"
#include "base/number/libm.h"
#include "base/text/utf8.h"
#include "guests/atlas/cast.h"
#include "guests/atlas/formatting.h"
#include "guests/atlas/heap.h"
#include "guests/atlas/input.h"
#include "stdlib/unicode/unicode.h"

static uint64_t print(AtlasMachine *machine, const AtlasType *type, uint64_t value, Text ending) {
    if (zr_atlas_format(machine, type, value, true) && zr_atlas_add_text(machine, ending))
        zr_guest_print(machine->run, formatted_text(machine));
    return 0;
}

static uint64_t panic(AtlasMachine *machine, const AtlasType *type, uint64_t value) {
    return zr_atlas_format(machine, type, value, false) &&
           zr_guest_stop(machine->run, GUEST_FAILED, "panic: %.*s", (int)MIN(machine->text_size, LONGEST_GUEST_MESSAGE),
                         formatted_text(machine).bytes);
}

// A new object with some of the elements of another, which are of the same size.
static uint64_t copy(AtlasMachine *machine, const AtlasType *type, const AtlasObject *from, uint64_t start,
                     uint64_t end) {
    AtlasObject *to = zr_atlas_allocate(machine, type, end - start);
    if (!to) return 0;
    memcpy(to + 1, (const char *)(from + 1) + start * type->element_size, (size_t)(end - start) * type->element_size);
    for (uint32_t i = 0; type->holds_references && i < to->length; i++)
        if (object_words(to)[i]) as_object(object_words(to)[i])->references++;
    return object_value(to);
}

static uint64_t slice(AtlasMachine *machine, const AtlasObject *array, uint64_t start, uint64_t end) {
    if (start <= end && end <= array->length) return copy(machine, array->type, array, start, end);
    return zr_guest_stop(machine->run, GUEST_FAILED, "slice: %lld to %lld is out of range for length %u",
                         (long long)start, (long long)end, array->length);
}

// ---- Strings

static uint32_t common_prefix(const uint32_t *a, const uint32_t *b, uint32_t most) {
    uint32_t count = 0;
    while (count < most && a[count] == b[count]) count++;
    return count;
}

static int64_t compare(AtlasMachine *machine, const AtlasObject *a, const AtlasObject *b) {
    uint32_t shorter = MIN(a->length, b->length);
    uint32_t same = common_prefix(object_characters(a), object_characters(b), shorter);
    guest_spend(machine->run, same);
    if (same < shorter) return object_characters(a)[same] < object_characters(b)[same] ? -1 : 1;
    return (a->length > b->length) - (a->length < b->length);
}

static bool is_space(uint32_t code) {
    char bytes[UTF8_MAX_SIZE];
    zr_utf8_encode(code, bytes);
    return space_size(bytes) != 0;
}

static uint64_t trim(AtlasMachine *machine, const AtlasObject *string) {
    uint32_t start = 0, end = string->length;
    while (start < end && is_space(object_characters(string)[start])) start++;
    while (start < end && is_space(object_characters(string)[end - 1])) end--;
    return guest_spend(machine->run, string->length) ? copy(machine, string->type, string, start, end) : 0;
}

static bool step_in_string(Surroundings *text, int direction, uint32_t *code) {
    text->at += (size_t)direction;
    if (text->at >= text->size) return false;
    *code = ((const uint32_t *)text->start)[text->at];
    return true;
}

// Returns the length of the result, and writes it unless `to` is NULL.
static uint64_t write_other_case(const AtlasObject *string, bool to_capitals, uint32_t *to) {
    const uint32_t *from = object_characters(string);
    uint64_t length = 0;
    uint32_t unused[LONGEST_CASE_CHANGE];
    for (Surroundings place = {from, string->length, 0, step_in_string}; place.at < string->length; place.at++)
        length += (uint64_t)zr_change_case(to_capitals, from[place.at], &place, to ? to + length : unused);
    return length;
}

static uint64_t change_case(AtlasMachine *machine, const AtlasObject *string, bool to_capitals) {
    AtlasObject *result = zr_atlas_allocate(machine, string->type, write_other_case(string, to_capitals, NULL));
    if (result) write_other_case(string, to_capitals, object_characters(result));
    return object_value(result);
}

// Where the piece that starts at `start` ends. An empty separator lies between any two code points.
static uint32_t piece_end(AtlasMachine *machine, const AtlasObject *string, const AtlasObject *separator,
                          uint32_t start) {
    if (separator->length == 0) return start + 1;
    for (uint32_t at = start; string->length - at >= separator->length; at++) {
        uint32_t same = common_prefix(object_characters(string) + at, object_characters(separator), separator->length);
        if (!guest_spend(machine->run, (int64_t)same + 1)) break;
        if (same == separator->length) return at;
    }
    return string->length;
}

static uint64_t split(AtlasMachine *machine, const AtlasType *type, const AtlasObject *string,
                      const AtlasObject *separator) {
    uint64_t count = separator->length ? 1 : string->length;
    for (uint32_t at = 0; separator->length && (at = piece_end(machine, string, separator, at)) < string->length;
         at += separator->length)
        count++;
    AtlasObject *pieces = machine->run->status == GUEST_RUNNING ? zr_atlas_allocate(machine, type, count) : NULL;
    for (uint32_t i = 0, start = 0; pieces && i < count && machine->run->status == GUEST_RUNNING; i++) {
        uint32_t end = piece_end(machine, string, separator, start);
        object_words(pieces)[i] = copy(machine, string->type, string, start, end);
        start = end + separator->length;
    }
    return object_value(pieces);
}

// ---- Numbers

// From `low` up to but not including `high`, by the generator wyrand.
static uint64_t random_between(AtlasMachine *machine, uint64_t low, uint64_t high) {
    if ((int64_t)high < (int64_t)low)
        return zr_guest_stop(machine->run, GUEST_FAILED, "random: the range from %lld to %lld is empty", (long long)low,
                             (long long)high);
    if (machine->random_state == 0) machine->random_state = zr_random_seed();
    uint64_t state = machine->random_state += UINT64_C(0xA0761D6478BD642F);
    Wide mixed = multiply_wide(state, state ^ UINT64_C(0xE7037ED1A0B428DB));
    return low + multiply_wide(mixed.high ^ mixed.low, high - low).high;
}

uint64_t zr_atlas_call_external(AtlasMachine *machine, const AtlasSite *site, const uint64_t arguments[3]) {
    const char *letters = zr_atlas_externals[site->operand].pops;
    for (int i = 0; letters[i]; i++)
        if (strchr("sAC", letters[i]) && !arguments[i]) return atlas_fail_on_zero(machine);
    const AtlasObject *first = as_object(arguments[0]), *second = as_object(arguments[1]);
    double number = float_from_bits(arguments[0]);
    switch ((AtlasExternal)site->operand) {
    case EXTERNAL_PRINTLN: return print(machine, atlas_type_below(site, 0), arguments[0], TEXT("\n"));
    case EXTERNAL_PRINT: return print(machine, atlas_type_below(site, 0), arguments[0], TEXT(""));
    case EXTERNAL_PANIC: return panic(machine, atlas_type_below(site, 0), arguments[0]);
    case EXTERNAL_INPUT: return zr_atlas_read_line(machine, site->result);
    case EXTERNAL_LEN:
    case EXTERNAL_STR_LEN: return first->length;
    case EXTERNAL_SLICE: return slice(machine, first, arguments[1], arguments[2]);
    case EXTERNAL_STR_CMP: return (uint64_t)compare(machine, first, second);
    case EXTERNAL_TRIM: return trim(machine, first);
    case EXTERNAL_TO_UPPER: return change_case(machine, first, true);
    case EXTERNAL_TO_LOWER: return change_case(machine, first, false);
    case EXTERNAL_SPLIT: return split(machine, site->result, first, second);
    case EXTERNAL_TO_CHARS:
    case EXTERNAL_FROM_CHARS: return copy(machine, site->result, first, 0, first->length);
    case EXTERNAL_SQRT: return float_bits(sqrt(number));
    case EXTERNAL_SIN_F: return float_bits(sin(number));
    case EXTERNAL_COS_F: return float_bits(cos(number));
    case EXTERNAL_ROUND: return zr_atlas_saturate(TAG_INT64, round(number));
    default: ASSERT(site->operand == EXTERNAL_RANDOM); return random_between(machine, arguments[0], arguments[1]);
    }
}
