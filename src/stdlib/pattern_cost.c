#include "stdlib/pattern_cost.h"

#include "base/ascii.h"
#include "base/utf8.h"

enum { LAST_CODE = 0x10FFFF, MOST_REPEATS = 65535, LONGEST_QUICK_CLASS = 64, MOST_CLASS_WORK = 1 << 30 };

static bool is_one_of(char byte, const char *bytes) { return byte && strchr(bytes, byte); }

// Any flag that is on somewhere counts, which errs on the safe side.
static bool may_ignore_case(Text pattern) {
    bool is_in_flags = false;
    for (size_t at = 1; at < pattern.size; at++) {
        char byte = pattern.bytes[at];
        if (is_in_flags && byte == 'i') return true;
        is_in_flags = (byte == '?' && pattern.bytes[at - 1] == '(') || (is_in_flags && is_one_of(byte, "^JUamnrsx"));
    }
    return false;
}

// Takes a character off the pattern. False if it is written in a way that is not understood here.
static bool take_character(Text *pattern, uint32_t *code) {
    size_t size = 3;
    bool is_understood = true;
    if (text_has_prefix(*pattern, TEXT("\\x{"))) {
        for (*code = 0; size < pattern->size && digit_value(pattern->bytes[size]) < 16; size++)
            *code = MIN(*code * 16 + digit_value(pattern->bytes[size]), (uint32_t)LAST_CODE);
        size++;
    } else {
        size = zr_utf8_decode(*pattern, code);
        is_understood = *code != '\\' || pattern->size < 2 || !is_one_of(pattern->bytes[1], "oNQE");
        if (*code == '\\' && pattern->size > 1) size += zr_utf8_decode(text_from(*pattern, 1), code);
    }
    *pattern = text_from(*pattern, MIN(size, pattern->size));
    return is_understood;
}

uint64_t zr_caseless_range_width(Text pattern) {
    if (!may_ignore_case(pattern)) return 0;
    uint64_t width = 0;
    bool follows_dash = false;
    for (uint32_t start = 0, code; pattern.size;) {
        bool is_dash = pattern.bytes[0] == '-' && !follows_dash, is_understood = take_character(&pattern, &code);
        if (code == ' ' || code == '\t') continue; // a flag can make blanks count for nothing
        if (follows_dash) width += (is_understood ? MAX(code, start) : LAST_CODE) - start;
        if (!is_dash) start = is_understood ? code : 0;
        follows_dash = is_dash;
    }
    return width;
}

size_t zr_least_repeats(Text item) {
    size_t most = 1;
    for (size_t at = 1; at < item.size; at++) {
        if (item.bytes[at] != '{' || (at > 1 && item.bytes[at - 2] == '\\' && is_one_of(item.bytes[at - 1], "xog")))
            continue;
        size_t count = 0;
        for (; at + 1 < item.size && item.bytes[at + 1] >= '0' && item.bytes[at + 1] <= '9'; at++)
            count = MIN(count * 10 + (size_t)(item.bytes[at + 1] - '0'), (size_t)MOST_REPEATS);
        most = MAX(most, count);
    }
    return most;
}

bool zr_is_back_reference(Text item) {
    return (item.size > 1 && item.bytes[0] == '\\' && is_one_of(item.bytes[1], "123456789gk")) ||
           text_has_prefix(item, TEXT("(?P="));
}

// A class of plain ASCII is a table, however long it is.
static bool has_listed_members(Text class) {
    for (size_t at = 1; at < class.size; at++) {
        bool is_escaped = class.bytes[at - 1] == '\\' && is_one_of(class.bytes[at], "pPxoNhHvVdDwWsS");
        if ((uint8_t) class.bytes[at] >= 0x80 || is_escaped || text_has_prefix(text_from(class, at), TEXT("[:")))
            return true;
    }
    return false;
}

bool zr_is_too_slow_for(Text item, size_t size) {
    return item.size > LONGEST_QUICK_CLASS && size > MOST_CLASS_WORK / item.size && item.bytes[0] == '[' &&
           item.bytes[item.size - 1] != ']' && has_listed_members(item);
}
