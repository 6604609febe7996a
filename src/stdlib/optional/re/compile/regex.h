// A regular expression as PCRE2 has compiled it, and the machine's cache of those. Only for a build with PCRE2.
#ifndef ZR_STDLIB_OPTIONAL_RE_COMPILE_REGEX_H
#define ZR_STDLIB_OPTIONAL_RE_COMPILE_REGEX_H

#include "stdlib/support/arguments.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

// It lies in a Payload, and so never moves.
typedef struct {
    pcre2_code *code;
    bool is_understood;   // all of its items are, by pattern_cost.h
    bool knows_unicode;   // it starts with (*UCP)
    bool knows_crlf;      // as one line end
    bool names_return;    // it has a CR of its own
    bool starts_at_lines; // only there, since it starts with `.*`, and PCRE2 has been told not to rely on that
    uint32_t lookbehind;  // the longest
    char first_letter;    // if every match starts with this letter in either case; else 0
    char needed_letter;   // if every match holds this letter, perhaps in either case; else 0
    size_t size;
    char text[]; // which may go on beyond `size` with what was added for PCRE2
} Pattern;

// Has PCRE2 take its memory from the machine. NULL after raising.
pcre2_general_context *zr_pattern_memory(ZrVm *vm);

// Puts the Payload of the pattern with this rooted source in `*payload`, which is rooted too. NULL after raising.
const Pattern *zr_find_pattern(ZrVm *vm, pcre2_general_context *memory, const Value *source, Value *payload);

// Throws "cannot `verb` the pattern `…``place`: " and PCRE2's words for the fault.
Value zr_raise_pattern_fault(ZrVm *vm, const char *verb, Text pattern, const char *place, int fault);

#endif
