// A value that is known at compile time: one that is written in the source, or that the passes have worked out.
#ifndef QZ_QUARTZ_SYNTAX_LITERAL_H
#define QZ_QUARTZ_SYNTAX_LITERAL_H

#include "quartz/syntax/atom.h"

typedef enum { LITERAL_NIL, LITERAL_BOOLEAN, LITERAL_NUMBER, LITERAL_STRING } LiteralKind;

typedef struct {
    LiteralKind kind;
    union {
        bool boolean;
        double number;
        Atom *string;
    };
} Literal;

static inline Literal nil_literal(void) { return (Literal){.kind = LITERAL_NIL}; }
static inline Literal boolean_literal(bool value) { return (Literal){.kind = LITERAL_BOOLEAN, .boolean = value}; }
static inline Literal number_literal(double value) { return (Literal){.kind = LITERAL_NUMBER, .number = value}; }
static inline Literal string_literal(Atom *value) { return (Literal){.kind = LITERAL_STRING, .string = value}; }

// Appends the text of the value, as `str` gives it.
void qz_append_literal(TextBuilder *out, Literal literal);

// The same for a dump: a string is quoted, and -0 keeps its sign.
void qz_dump_literal(TextBuilder *out, Literal literal);

#endif
