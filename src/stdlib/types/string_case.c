// The string methods `upper` and `lower`. ASCII text keeps its size, and is changed eight letters at a time.
#include "stdlib/types/string_methods.h"

#include "base/text/utf8.h"
#include "stdlib/unicode/unicode.h"

// The case that is to change, by the first of its 26 letters in ASCII.
typedef enum { SMALL_LETTERS = 'a', CAPITAL_LETTERS = 'A' } LetterCase;

static void build_code_point(StringBuilder *out, uint32_t code) {
    char bytes[UTF8_MAX_SIZE];
    build_text(out, (Text){bytes, zr_utf8_encode(code, bytes)});
}

static char change_ascii(LetterCase from, char character) {
    return (char)((uint8_t)(character - (char)from) < 26 ? character ^ 0x20 : character);
}

static bool step_in_utf8(Surroundings *text, int direction, uint32_t *code) {
    const char *bytes = text->start;
    if (direction < 0 && text->at == 0) return false;
    do text->at += (size_t)direction;
    while (text->at < text->size && utf8_is_continuation(bytes[text->at]));
    return zr_utf8_decode((Text){bytes + text->at, text->size - text->at}, code) != 0;
}

static Value change_any_text(ZrVm *vm, LetterCase from, Text text) {
    StringBuilder out;
    start_builder(vm, &out);
    for (Surroundings place = {text.bytes, text.size, 0, step_in_utf8}; place.at < text.size && !out.failed;) {
        uint32_t code = 0, size = zr_utf8_decode(text_from(text, place.at), &code), changed[LONGEST_CASE_CHANGE];
        if (code < 0x80) {
            build_text(&out, (Text){&(char){change_ascii(from, (char)code)}, 1});
        } else {
            int count = zr_change_case(from == SMALL_LETTERS, code, &place, changed);
            for (int i = 0; i < count; i++) build_code_point(&out, changed[i]);
        }
        place.at += size;
        charge_builder(&out, 1);
    }
    return zr_finish_builder(&out);
}

// Eight letters at once: adding carries into the top bit of each byte that is at or beyond a bound.
static uint64_t change_ascii_word(LetterCase from, uint64_t word) {
    const uint64_t each = UINT64_C(0x0101010101010101);
    ASSERT_SAYING(!(word & each * 0x80), "the bytes are ASCII, so no carry reaches the next");
    uint64_t from_first = word + each * (uint64_t)(0x80 - (char)from), past_last = from_first - each * 26;
    return word ^ (from_first & ~past_last & each * 0x80) >> 2;
}

static Value change_case(ZrVm *vm, LetterCase from, const Value *string) {
    uint32_t size = as_string(*string)->size, at = 0;
    if (size < 2 || !string_is_ascii(as_string(*string))) return change_any_text(vm, from, string_text(*string));
    char *to;
    Value result = zr_new_blank_string(vm, size, size, &to, NULL, 0);
    if (result == VALUE_FAILED) return VALUE_FAILED;
    const char *bytes = string_text(*string).bytes;
    for (uint64_t word; size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        word = change_ascii_word(from, word);
        memcpy(to + at, &word, sizeof word);
    }
    for (; at < size; at++) to[at] = change_ascii(from, bytes[at]);
    return result;
}

NATIVE(zr_string_upper) { return change_case(vm, SMALL_LETTERS, arguments); }
NATIVE(zr_string_lower) { return change_case(vm, CAPITAL_LETTERS, arguments); }
