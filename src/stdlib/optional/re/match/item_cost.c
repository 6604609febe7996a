#include "stdlib/optional/re/match/item_cost.h"

#include "base/text/ascii.h"
#include "base/text/spelling.h"
#include "base/text/utf8.h"

enum { LAST_CODE = 0x10FFFF, MOST_REPEATS = 65535 };

// ---- Compiling

// Any flag that is on somewhere counts, which errs on the safe side.
static bool may_ignore_case(Text pattern) {
    bool is_in_flags = false;
    for (size_t at = 1; at < pattern.size; at++) {
        char byte = pattern.bytes[at];
        if (is_in_flags && byte == 'i') return true;
        is_in_flags =
            (byte == '?' && pattern.bytes[at - 1] == '(') || (is_in_flags && (byte == '^' || is_ascii_letter(byte)));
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
        is_understood = size < pattern->size && pattern->bytes[size++] == '}';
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

// ---- Matching

static char byte_at(Text text, size_t at) { return at < text.size ? text.bytes[at] : '\0'; }

// PCRE2 also takes a class of just the two cases for one letter, however they are written.
bool zr_may_ignore_case_of(Text pattern, char letter) {
    const char *class = memchr(pattern.bytes, '[', pattern.size);
    for (size_t at = class ? (size_t)(class - pattern.bytes) : pattern.size; at < pattern.size; at++) {
        char byte = pattern.bytes[at];
        if (byte == other_case(letter) || (byte == '\\' && is_one_of(byte_at(pattern, at + 1), "xoNc01"))) return true;
    }
    return may_ignore_case(pattern);
}

// Script runs and scanned substrings are not among these: they pass over text that the position does not show.
static bool is_known_verb(Text item) {
    Text name = text_from(item, 2);
    size_t size = 0;
    while (is_ascii_letter(byte_at(name, size)) || byte_at(name, size) == '_') size++;
    return size == 0 || zr_is_among((Text){name.bytes, size},
                                    "ACCEPT COMMIT F FAIL MARK PRUNE SKIP THEN atomic napla naplb nla nlb pla plb "
                                    "negative_lookahead negative_lookbehind positive_lookahead positive_lookbehind "
                                    "non_atomic_positive_lookahead non_atomic_positive_lookbehind");
}

bool zr_item_is_understood(Text item) {
    if (text_has_prefix(item, TEXT("(*"))) return is_known_verb(item);
    if (text_has_prefix(item, TEXT("(?")))
        return item.size == 2 || is_one_of(item.bytes[2], ":|>=!<'*&(#)+-^0123456789CPRJUaimnrsx");
    char letter = byte_at(item, 1);
    return byte_at(item, 0) != '\\' || !is_ascii_letter(letter) ||
           is_one_of(letter, "ABDEGHKNPQRSVWXZabcdefghknoprstvwxz");
}

// Whatever else stands in a count, such as the blanks that newer versions allow, its digits are taken for all of it.
static size_t least_repeats(Text item) {
    size_t most = 1;
    for (size_t at = 1; at < item.size; at++) {
        if (item.bytes[at] != '{' || (at > 1 && item.bytes[at - 2] == '\\' && is_one_of(item.bytes[at - 1], "xog")))
            continue;
        size_t count = 0;
        for (; at + 1 < item.size && !is_one_of(item.bytes[at + 1], "{,}"); at++) {
            if (is_digit(item.bytes[at + 1]))
                count = MIN(count * 10 + (size_t)(item.bytes[at + 1] - '0'), (size_t)MOST_REPEATS);
        }
        most = MAX(most, count);
    }
    return most;
}

// A class of plain ASCII is a table, however long it is. `\h` and `\v` each stand for a list of their own.
static size_t listed_members(Text class, bool knows_unicode) {
    enum { SPACE_LIST = 16 };
    bool has_list = false;
    size_t size = class.size;
    for (size_t at = 1; at < class.size; at++) {
        has_list |= (uint8_t) class.bytes[at] >= 0x80;
        if (class.bytes[at - 1] != '\\' && class.bytes[at - 1] != '[') continue;
        char escaped = class.bytes[at];
        has_list |= is_one_of(escaped, "pPxoNhHvV4567") || (knows_unicode && is_one_of(escaped, "dDwWsS:"));
        if (is_one_of(escaped, "hHvV")) size += SPACE_LIST;
    }
    return has_list ? size : 0;
}

// Where a class ends is hard to tell, so a quantifier counts if it comes after any place where it might.
static bool has_quantifier(Text item, char after) {
    const char *start = memchr(item.bytes, after, item.size);
    for (const char *at = start; at && at < item.bytes + item.size; at++) {
        if (is_one_of(*at, "*+{")) return true;
    }
    return false;
}

static bool calls_a_group(Text item) {
    if (text_has_prefix(item, TEXT("\\g"))) return is_one_of(byte_at(item, 2), "<'");
    char kind = byte_at(item, 2), next = byte_at(item, 3);
    return text_has_prefix(item, TEXT("(?")) &&
           (is_one_of(kind, "R&+0123456789") || (kind == '-' && is_digit(next)) || (kind == 'P' && next == '>'));
}

ItemCost zr_item_cost(Text item, bool knows_unicode) {
    ItemCost cost = {ITEM_SIMPLE, .least_repeats = least_repeats(item)};
    if (item.size < 2) return cost;
    char first = item.bytes[0], second = item.bytes[1];
    if (first == '[') {
        cost.kind = ITEM_CLASS;
        cost.repeats = has_quantifier(item, ']');
        cost.members = listed_members(item, knows_unicode);
    } else if (first == '\\' && second == 'X') {
        cost.kind = ITEM_CLUSTER;
        cost.repeats = has_quantifier(item, 'X');
    } else if (calls_a_group(item)) {
        cost.kind = ITEM_CALL;
    } else if (first == '\\' ? is_digit(second) || second == 'g' || second == 'k'
                             : text_has_prefix(item, TEXT("(?P="))) {
        cost.kind = ITEM_BACK_REFERENCE;
    }
    return cost;
}

// Two characters of ASCII in a row are never one cluster, but for CR and LF.
ClusterBounds zr_cluster_bounds(Text text) {
    enum { FIRST_INDICATOR = 0x1F1E6, LAST_INDICATOR = 0x1F1FF };
    ClusterBounds bounds = {0};
    for (size_t at = 0, start = 0, flags = 0, size; at < text.size; at += size) {
        uint32_t code = 0;
        size = zr_utf8_decode(text_from(text, at), &code);
        if (code < 0x80 && (at == 0 || (uint8_t)text.bytes[at - 1] < 0x80)) start = at;
        flags = code >= FIRST_INDICATOR && code <= LAST_INDICATOR ? flags + 1 : 0;
        bounds.longest_cluster = MAX(bounds.longest_cluster, at + size + 1 - start);
        bounds.longest_flag_run = MAX(bounds.longest_flag_run, flags);
        bounds.flag_run_squares += flags ? 2 * flags - 1 : 0;
    }
    return bounds;
}
