// The grammar of the random programs. A symbol has weighted rules, and a rule is Quartz text with holes:
//
//   @symbol      one of that symbol's rules
//   [[a b c]]    one of the words
//   @var:kind    a variable in scope that holds that kind of value
//   @new:kind    a new name, in scope from the next line or `@in` to the end of the rule
//   @let:kind    a new name, in scope after the rule
//   @1, @2, ...  again the first, second, ... name that this rule chose
//   @turns       a number of turns that we can afford; the rest of the rule counts as run so often
//   @in:place    the rest of the rule is in a loop, a closure, ...; see zr_places
//
// Kinds keep most programs free of errors, while what an engine sees still changes: an `int` overflows, a `number`
// is now whole and now NaN, an `object` comes in many shapes.
//
// Every program ends, and soon. A `count` changes only as its loop says, so loops are bounded. A routine calls only
// earlier routines, or itself with a smaller count. A closure calls only methods, and a method calls nothing. Strings
// and arrays grow only behind a test of their length. The shrinker relies on each such guard sharing its line with what
// it guards.
#ifndef TESTS_GENERATOR_GRAMMAR_H
#define TESTS_GENERATOR_GRAMMAR_H

#include "base/text.h"

// What a place in the program allows.
enum {
    BLOCKS = 1 << 0,
    LOOPS = 1 << 1,
    CALLS = 1 << 2,
    METHODS = 1 << 3,
    BREAK = 1 << 4,
    RETURN = 1 << 5,
    YIELD = 1 << 6,
    THROW = 1 << 7,
};

typedef struct {
    unsigned weight, needs;
    const char *text;
} Rule;

typedef enum { SYMBOL_PLAIN, SYMBOL_OPERAND, SYMBOL_STATEMENT } SymbolRole;

// The first rule needs nothing. It is also what an operand falls back on, ever more often, as operands nest.
typedef struct {
    const char *name;
    SymbolRole role;
    const Rule *rules; // ended by one without text
} Symbol;

typedef struct {
    const char *name;
    unsigned grants, revokes;
    unsigned runs; // about how often its code runs for each time that it is reached
} Place;

// The last entry of each table has no name. A program is the symbol "program".
extern const Symbol zr_value_symbols[], zr_statement_symbols[];
extern const Place zr_places[];

#define RULES(...) ((const Rule[]){__VA_ARGS__, {0}})

#endif
