// The grammar of the random programs, as it is read from the files in grammar/. The notation is explained at the top of
// grammar/program.grammar.
#ifndef TESTS_GENERATOR_GRAMMAR_H
#define TESTS_GENERATOR_GRAMMAR_H

#include "base/text/table.h"
#include "generate.h"

// A set of abilities (what a place in the program allows), or of kinds (what a variable holds). Each has a bit.
typedef uint64_t Set;

// The two abilities that the generator itself takes away, as statements nest and as loops multiply the work.
enum { ABILITY_BLOCKS = 1 << 0, ABILITY_LOOPS = 1 << 1 };

typedef struct {
    unsigned weight;
    Set abilities;            // that the place must have
    Set readable, assignable; // kinds of which there must be such a variable in scope
    Text text;
} Rule;

typedef enum { SYMBOL_PLAIN, SYMBOL_OPERAND, SYMBOL_STATEMENT } SymbolRole;

typedef struct {
    Text name;
    SymbolRole role;
    VECTOR(Rule) rules;
} Symbol;

typedef struct {
    Set grants, revokes;
    unsigned runs; // about how often its code runs for each time that it is reached
} Place;

// The tables give indexes: into the vectors, or of a bit.
struct Grammar {
    VECTOR(Symbol) symbols;
    VECTOR(Place) places;
    Table symbol_names, place_names, kinds;
};

_Noreturn void zr_grammar_fault(const char *what, Text where);

// It is a fault if the name is not there.
uint32_t zr_grammar_index(const Table *names, Text name);

// Takes the name of a symbol, place, ability or kind.
Text zr_take_grammar_name(Text *text);

#endif
