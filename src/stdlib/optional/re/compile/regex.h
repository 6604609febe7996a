// A regular expression as PCRE2 has compiled it, and the machine's cache of those.
#ifndef ZR_STDLIB_OPTIONAL_RE_COMPILE_REGEX_H
#define ZR_STDLIB_OPTIONAL_RE_COMPILE_REGEX_H

#include "stdlib/support/member.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

// It lies in a Payload, and so never moves.
typedef struct {
    pcre2_code *code;
    bool is_understood;   // all of its items are, by hazards.h
    bool knows_unicode;   // it starts with (*UCP)
    bool knows_crlf;      // as one line end
    bool names_return;    // it has a CR of its own
    bool starts_at_lines; // only there, since it starts with `.*`, and PCRE2 has been told not to rely on that
    uint32_t lookbehind;  // the longest
    char first_letter;    // if every match starts with this letter in either case; else 0
    char needed_letter;   // if every match holds this letter, perhaps in either case; else 0
    size_t size;
    char text[]; // which may go on beyond `size` with what was added for PCRE2
} Regex;

// Has PCRE2 take its memory from the machine. NULL after raising.
pcre2_general_context *zr_regex_memory(ZrVm *vm);

// Puts the Payload of the regex with this rooted source in `*payload`, which is rooted too. NULL after raising.
const Regex *zr_find_regex(ZrVm *vm, pcre2_general_context *memory, const Value *source, Value *payload);

// Throws "cannot `verb` the pattern `…``place`: " and PCRE2's words for the fault.
Value zr_raise_regex_fault(ZrVm *vm, const char *verb, Text regex, const char *place, int fault);

#endif
