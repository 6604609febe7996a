// What may follow at the cursor of the REPL. It looks at live values, but runs no code.
#ifndef QZ_TOOLS_SESSION_COMPLETION_H
#define QZ_TOOLS_SESSION_COMPLETION_H

#include "tools/session/session.h"

typedef struct {
    Text typed;         // the part of a word that is there already
    VECTOR(Text) words; // all that start with it, sorted
} Completions;

// `line` ends at the cursor.
Completions qz_complete(Arena *arena, const Session *session, Text line);

#endif
