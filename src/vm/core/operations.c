#include "vm/core/operations.h"

_Static_assert(OPERATION_COUNT < UINT8_MAX, "an operation must fit in a byte");

#define DESCRIBE(NAME, OPCODE, FAMILY, A, B, C, EXTRA, FLOW, allocates, throws, writes, script, suspends, output, ...) \
    {FAMILY_##FAMILY,                                                                                                  \
     ROLE_##A,                                                                                                         \
     ROLE_##B,                                                                                                         \
     ROLE_##C,                                                                                                         \
     EXTRA_##EXTRA,                                                                                                    \
     FLOW_##FLOW,                                                                                                      \
     allocates * EFFECT_ALLOCATES | throws * EFFECT_THROWS | writes * EFFECT_WRITES | script * EFFECT_SCRIPT |         \
         suspends * EFFECT_SUSPENDS | output * EFFECT_OUTPUT},
const OperationInfo zr_operations[OPERATION_COUNT] = {OPERATIONS(DESCRIBE)};

enum { OP__ = OPCODE_COUNT };
#define HAS_OPCODE(OPCODE) ((int)OP_##OPCODE != OP__)

// What the code that reads the table takes for granted of every row.
#define CHECK_ROW(NAME, OPCODE, FAMILY, A, B, C, EXTRA, FLOW, allocates, throws, writes, script, suspends, ...)    \
    _Static_assert((ROLE_##C == ROLE_TARGET) == (FLOW_##FLOW == FLOW_JUMP || FLOW_##FLOW == FLOW_BRANCH) &&        \
                       (ROLE_##C == ROLE_TARGET) == (ROLE_##B == ROLE_COST),                                       \
                   #NAME ": a jump has its cost in b and its target in c");                                        \
    _Static_assert((ROLE_##A != ROLE_OUT_ROW && ROLE_##B != ROLE_ROW) || ROLE_##C == ROLE_LENGTH,                  \
                   #NAME ": the length of a row is in c");                                                         \
    _Static_assert(ROLE_##B != ROLE_OUT && ROLE_##C != ROLE_OUT, #NAME ": a result goes to a");                    \
    _Static_assert(!(suspends) || ROLE_##A == ROLE_OUT || ROLE_##A == ROLE_ITEM || FLOW_##FLOW == FLOW_MACHINE,    \
                   #NAME ": what is delivered to a waiting frame goes to a");                                      \
    _Static_assert(!(script) || ((allocates) && (throws)), #NAME ": script code can allocate and throw");          \
    _Static_assert((ROLE_##B == ROLE_LEFT || ROLE_##C == ROLE_RIGHT) == (EXTRA_##EXTRA == EXTRA_BY_FORM),          \
                   #NAME ": LEFT and RIGHT find their constant in the extra word BY_FORM");                        \
    _Static_assert(ROLE_##C != ROLE_CACHE || FAMILY_##FAMILY == FAMILY_PROPERTY || FAMILY_##FAMILY == FAMILY_CALL, \
                   #NAME ": only properties and method calls have inline caches");                                 \
    _Static_assert(!HAS_OPCODE(OPCODE) || ROLE_##B != ROLE_ROW || ROLE_##A != ROLE_IN,                             \
                   #NAME ": the translator makes a row of all that the opcode pops");                              \
    _Static_assert(!HAS_OPCODE(OPCODE) || (EXTRA_##EXTRA != EXTRA_CONSTANT && EXTRA_##EXTRA != EXTRA_NATIVE &&     \
                                           EXTRA_##EXTRA != EXTRA_CLASS),                                          \
                   #NAME ": the translator needs code of its own to fill in this extra word");                     \
    _Static_assert(                                                                                                \
        FAMILY_##FAMILY != FAMILY_GENERIC || FLOW_##FLOW == FLOW_MACHINE ||                                        \
            ((FLOW_##FLOW == FLOW_NEXT || FLOW_##FLOW == FLOW_EXIT) && !(suspends) && ROLE_##A != ROLE_OUT_ROW),   \
        #NAME ": native code cannot jump, suspend or write a row through an evaluator; this needs a family");
OPERATIONS(CHECK_ROW)

const char *zr_operation_name(Operation operation) {
#define SPELL(NAME, ...) #NAME,
    static const char names[][24] = {OPERATIONS(SPELL)};
    return names[operation];
}

// The rows that have no opcode go to places of their own beyond the real ones. An entry is its operation plus one.
Operation zr_operation_for(Opcode opcode) {
#define PLACE(NAME, OPCODE, ...) [OP_##OPCODE + (HAS_OPCODE(OPCODE) ? 0 : DO_##NAME)] = DO_##NAME + 1,
    static const uint8_t operations[OPCODE_COUNT + OPERATION_COUNT] = {OPERATIONS(PLACE)};
    return operations[opcode] ? (Operation)(operations[opcode] - 1) : OPERATION_COUNT;
}
