// Hints for people who write what another language would take: what to write in Quartz instead. None of these words
// is reserved. They are only looked at once something has gone wrong.
#ifndef QZ_QUARTZ_PARSE_HINTS_H
#define QZ_QUARTZ_PARSE_HINTS_H

#include "quartz/syntax/atom.h"

// Each returns a suggestion, or NULL.
const char *qz_hint_for_name(Text name);
const char *qz_hint_for_token(const char *wanted, const Token *previous, const Token *unexpected, const Token *next);

// What a module of the library calls that member, or NULL.
const char *qz_library_name_for(Text module, Text member);

// Whether other languages start a function, or a variable, with this word.
bool qz_is_function_word(const Token *token);
bool qz_is_variable_word(const Token *token);

#endif
