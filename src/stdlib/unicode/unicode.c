#include "stdlib/unicode/unicode.h"

#include "base/text/utf8.h"
#include "stdlib/support/arguments.h"

// `count` code points from `first`, `stride` apart, which each change case by adding `shift`.
typedef struct {
    unsigned first : 21, count : 9, stride : 2;
    int32_t shift;
} CaseRange;

// A letter that becomes two or three, as ß becomes SS.
typedef struct {
    uint16_t letter, replacement[3];
} CaseExpansion;

typedef struct {
    unsigned first : 21, count : 11;
} CodeRun;

#include "stdlib/unicode/case_tables.h"

typedef struct {
    const CaseRange *ranges;
    size_t range_count;
    const CaseExpansion *expansions;
    size_t expansion_count;
    char first_letter; // of the 26 in ASCII that change
} CaseChange;

static const CaseChange to_upper = {upper_ranges, COUNT_OF(upper_ranges), upper_expansions, COUNT_OF(upper_expansions),
                                    'a'};
static const CaseChange to_lower = {lower_ranges, COUNT_OF(lower_ranges), lower_expansions, COUNT_OF(lower_expansions),
                                    'A'};

enum { CAPITAL_SIGMA = 0x3A3, FINAL_SIGMA = 0x3C2 };

uint32_t zr_wide_space_size(const char *character) {
    uint32_t code = 0, size = zr_utf8_decode((Text){character, utf8_size(*character)}, &code);
    bool is_space = code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
                    code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
    return is_space ? size : 0;
}

Text zr_trim_start(Text text) {
    for (uint32_t size; text.size && (size = space_size(text.bytes)) != 0;) text = text_from(text, size);
    return text;
}

Text zr_trim_end(Text text) {
    while (text.size) {
        size_t last = text.size - 1;
        while (utf8_is_continuation(text.bytes[last])) last--;
        if (!space_size(text.bytes + last)) break;
        text.size = last;
    }
    return text;
}

static uint32_t shift_case(const CaseChange *change, uint32_t code) {
    const CaseRange *range = change->ranges;
    for (size_t count = change->range_count; count > 1; count -= count / 2)
        if (range[count / 2].first <= code) range += count / 2;
    uint32_t distance = code - range->first;
    bool is_in_range = distance < (uint32_t)(range->count * range->stride) && distance % range->stride == 0;
    return is_in_range ? code + (uint32_t)range->shift : code;
}

static const CaseExpansion *find_expansion(const CaseChange *change, uint32_t code) {
    const CaseExpansion *expansion = change->expansions;
    for (size_t count = change->expansion_count; count > 1; count -= count / 2)
        if (expansion[count / 2].letter <= code) expansion += count / 2;
    return expansion->letter == code ? expansion : NULL;
}

static bool is_in_runs(uint32_t code, const CodeRun *run, size_t count) {
    for (; count > 1; count -= count / 2)
        if (run[count / 2].first <= code) run += count / 2;
    return code - run->first < run->count;
}

// Whether a letter comes next to a place, going one way. Accents, apostrophes and their kin are passed over.
static bool letter_is_next(const Surroundings *text, int direction) {
    Surroundings place = *text;
    for (uint32_t code; place.step(&place, direction, &code);) {
        if (!is_in_runs(code, case_ignorable_runs, COUNT_OF(case_ignorable_runs)))
            return is_in_runs(code, cased_runs, COUNT_OF(cased_runs));
    }
    return false;
}

int zr_change_case(bool to_capitals, uint32_t code, const Surroundings *text, uint32_t changed[LONGEST_CASE_CHANGE]) {
    const CaseChange *change = to_capitals ? &to_upper : &to_lower;
    const CaseExpansion *expansion = find_expansion(change, code);
    int count = 0;
    for (; expansion && count < LONGEST_CASE_CHANGE && expansion->replacement[count]; count++)
        changed[count] = expansion->replacement[count];
    if (expansion) return count;
    // Σ has a small form of its own for the end of a word.
    bool is_final_sigma = code == CAPITAL_SIGMA && !to_capitals && letter_is_next(text, -1) && !letter_is_next(text, 1);
    changed[0] = is_final_sigma ? FINAL_SIGMA : shift_case(change, code);
    return 1;
}

static void build_code_point(StringBuilder *out, uint32_t code) {
    char bytes[UTF8_MAX_SIZE];
    build_text(out, (Text){bytes, zr_utf8_encode(code, bytes)});
}

static char change_ascii(const CaseChange *change, char character) {
    return (char)((uint8_t)(character - change->first_letter) < 26 ? character ^ 0x20 : character);
}

static bool step_in_utf8(Surroundings *text, int direction, uint32_t *code) {
    const char *bytes = text->start;
    if (direction < 0 && text->at == 0) return false;
    do text->at += (size_t)direction;
    while (text->at < text->size && utf8_is_continuation(bytes[text->at]));
    return zr_utf8_decode((Text){bytes + text->at, text->size - text->at}, code) != 0;
}

static Value change_any_text(ZrVm *vm, const CaseChange *change, Text text) {
    StringBuilder out;
    start_builder(vm, &out);
    for (Surroundings place = {text.bytes, text.size, 0, step_in_utf8}; place.at < text.size && !out.failed;) {
        uint32_t code = 0, size = zr_utf8_decode(text_from(text, place.at), &code), changed[LONGEST_CASE_CHANGE];
        if (code < 0x80) {
            build_text(&out, (Text){&(char){change_ascii(change, (char)code)}, 1});
        } else {
            int count = zr_change_case(change == &to_upper, code, &place, changed);
            for (int i = 0; i < count; i++) build_code_point(&out, changed[i]);
        }
        place.at += size;
        charge_builder(&out, 1);
    }
    return zr_finish_builder(&out);
}

// Eight letters at once: adding carries into the top bit of each byte that is at or beyond a bound.
static uint64_t change_ascii_word(const CaseChange *change, uint64_t word) {
    const uint64_t each = UINT64_C(0x0101010101010101);
    uint64_t from_first = word + each * (uint64_t)(0x80 - change->first_letter), past_last = from_first - each * 26;
    return word ^ (from_first & ~past_last & each * 0x80) >> 2;
}

static Value change_case(ZrVm *vm, const CaseChange *change, const Value *string) {
    uint32_t size = as_string(*string)->size, at = 0;
    if (size < 2 || !string_is_ascii(as_string(*string))) return change_any_text(vm, change, string_text(*string));
    char *to;
    Value result = zr_new_blank_string(vm, size, size, &to, NULL, 0);
    if (result == VALUE_FAILED) return VALUE_FAILED;
    const char *from = string_text(*string).bytes;
    for (uint64_t word; size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, from + at, sizeof word);
        word = change_ascii_word(change, word);
        memcpy(to + at, &word, sizeof word);
    }
    for (; at < size; at++) to[at] = change_ascii(change, from[at]);
    return result;
}

NATIVE(zr_string_upper) { return change_case(vm, &to_upper, arguments); }
NATIVE(zr_string_lower) { return change_case(vm, &to_lower, arguments); }
