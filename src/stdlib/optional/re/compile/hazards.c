#include "stdlib/optional/re/compile/hazards.h"

#include "base/text/ascii.h"
#include "base/text/spelling.h"
#include "base/text/utf8.h"

enum { LAST_CODE = 0x10FFFF };

// Any flag that is on somewhere counts, which errs on the safe side.
static bool may_ignore_case(Text regex) {
    bool is_in_flags = false;
    for (size_t at = 1; at < regex.size; at++) {
        char byte = regex.bytes[at];
        if (is_in_flags && byte == 'i') return true;
        is_in_flags =
            (byte == '?' && regex.bytes[at - 1] == '(') || (is_in_flags && (byte == '^' || is_ascii_letter(byte)));
    }
    return false;
}

// Takes a character off the regex. False if it is written in a way that is not understood here.
static bool take_character(Text *regex, uint32_t *code) {
    size_t size = 3;
    bool is_understood = true;
    if (text_has_prefix(*regex, TEXT("\\x{"))) {
        for (*code = 0; size < regex->size && digit_value(regex->bytes[size]) < 16; size++)
            *code = MIN(*code * 16 + digit_value(regex->bytes[size]), (uint32_t)LAST_CODE);
        is_understood = size < regex->size && regex->bytes[size++] == '}';
    } else {
        size = zr_utf8_decode(*regex, code);
        is_understood = *code != '\\' || regex->size < 2 || !is_one_of(regex->bytes[1], "oNQE");
        if (*code == '\\' && regex->size > 1) size += zr_utf8_decode(text_from(*regex, 1), code);
    }
    *regex = text_from(*regex, MIN(size, regex->size));
    return is_understood;
}

uint64_t zr_caseless_range_width(Text regex) {
    if (!may_ignore_case(regex)) return 0;
    uint64_t width = 0;
    bool follows_dash = false;
    for (uint32_t start = 0, code; regex.size;) {
        bool is_dash = regex.bytes[0] == '-' && !follows_dash, is_understood = take_character(&regex, &code);
        if (code == ' ' || code == '\t') continue; // a flag can make blanks count for nothing
        if (follows_dash) width += (is_understood ? MAX(code, start) : LAST_CODE) - start;
        if (!is_dash) start = is_understood ? code : 0;
        follows_dash = is_dash;
    }
    return width;
}

// PCRE2 also takes a class of just the two cases for one letter, however they are written.
bool zr_may_ignore_case_of(Text regex, char letter) {
    const char *class = memchr(regex.bytes, '[', regex.size);
    for (size_t at = class ? (size_t)(class - regex.bytes) : regex.size; at < regex.size; at++) {
        char byte = regex.bytes[at];
        if (byte == other_case(letter) || (byte == '\\' && is_one_of(byte_at(regex, at + 1), "xoNc01"))) return true;
    }
    return may_ignore_case(regex);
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
