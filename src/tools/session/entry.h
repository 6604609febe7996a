// The syntax of an entry: code that a person types at a prompt or after `-e`, which may be unfinished or cut short.
#ifndef QZ_TOOLS_SESSION_ENTRY_H
#define QZ_TOOLS_SESSION_ENTRY_H

#include "base/text/text.h"

// The code with a `;` after its last token, if that mends a syntax error.
Text qz_add_last_semicolon(Arena *arena, Text code);

// Whether an entry stops in the middle of something, so that more lines may complete it.
bool qz_entry_is_unfinished(Arena *arena, Text code);

// Adds what a person at a prompt leaves out: the last `;`, and the parentheses that make `{a: 1}` an object.
Text qz_complete_entry(Arena *arena, Text code);

#endif
