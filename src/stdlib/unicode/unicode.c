#include "stdlib/unicode/unicode.h"

#include "base/text/utf8.h"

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
} CaseChange;

static const CaseChange to_upper = {upper_ranges, COUNT_OF(upper_ranges), upper_expansions, COUNT_OF(upper_expansions)};
static const CaseChange to_lower = {lower_ranges, COUNT_OF(lower_ranges), lower_expansions, COUNT_OF(lower_expansions)};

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
