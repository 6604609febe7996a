// The grammar of odd bytecode. A rule is a row of words with spaces between them:
//
//   n                a letter or sign alone stands for one of its own rules
//   1.5 true 'text   push a constant; `NaN` is one whose bits look like a reference
//   #                pushes the number of turns that make a loop hot
//   math.abs         pushes an import; `any.*` is any function that gives the same result in every run
//   Add  Call:1      an instruction, with colons before its operands
//   A:               a label of this rule, from A to D; D is for a handler that comes before what it covers
//   {A  }            what lies between them throws to A
//   ~                pushes values until the stack is as deep as where the rule began
//   .                prints the locals
//   @5               the rule may call function 5, so it is for earlier functions, which keeps recursion rare
//   v1               the rule is for version 1 alone
//
// In place of a label, `*` is any place in the function that the depth of the stack allows. In place of a name, it is
// any method of the library. A variable is named by the sign of what it holds. `$w`, `$y` and `$x` are locals of this
// rule: what a loop walks, its cursor, and a counter. The global `z` counts the turns of all loops. A rule is only used
// where the layout and the variables allow it.
//
// These signs push one value: i integer, n number, b boolean, s string, a array, o object, t instance, m map, c cell,
// f function of a number, g fiber. The rules for T serve for them all, with T standing for the wanted one. So that
// programs run long, values are mostly of the right type; now and then a lie puts any other in their place.
#ifndef TESTS_FUZZ_ODD_GRAMMAR_H
#define TESTS_FUZZ_ODD_GRAMMAR_H

#include <stddef.h>

#define VALUE_SIGNS "inbsaotmcfg"

typedef struct {
    char sign;
    const char *const *rules; // they end in NULL
} Symbol;

const Symbol *zr_odd_symbol(char sign);

// A function's parameters and captures, as the signs of what they hold.
typedef struct {
    const char *parameters, *captures, *body;
} Role;

enum { FUNCTION_STATIC = 6, FUNCTION_METHOD, FUNCTION_OVERRIDE, FUNCTION_INIT, FUNCTION_TO_STRING, ROLE_COUNT };

extern const Role zr_odd_roles[ROLE_COUNT];

#endif
