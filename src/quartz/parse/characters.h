// What the lexer knows about characters beyond ASCII: which can be part of a name, and what to say about the rest.
#ifndef QZ_QUARTZ_PARSE_CHARACTERS_H
#define QZ_QUARTZ_PARSE_CHARACTERS_H

#include "base/diagnostics/diagnostic.h"

// For a code point beyond ASCII.
bool qz_is_letter(uint32_t code);

bool qz_is_curly_quote(uint32_t code);

// Whether it shows as a space or as nothing.
bool qz_is_blank(uint32_t code);

// Reports a character that cannot stand outside a string.
void qz_report_character(Diagnostics *diagnostics, const Source *source, Span span, uint32_t code);

// Reports a byte that is not UTF-8.
void qz_report_stray_byte(Diagnostics *diagnostics, const Source *source, uint32_t offset);

#endif
