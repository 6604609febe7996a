// The operations of the register machine, as one table. Whatever needs to know a fact about an operation reads it here:
// the translator, the interpreter's slow path, the resuming of fibers, and the JIT's liveness and alias analyses.
// Nothing depends on the order of the rows.
//
// To add an operation, give it a row in the family GENERIC, and write its evaluator in interpreter/evaluate.c. If it
// neither jumps nor suspends, both tiers then run it by calling the evaluator. operations.c refuses a row that the code
// around it could not follow, and checked builds compare each evaluation with the row's effects (audit.h).
#ifndef ZR_VM_CORE_OPERATIONS_H
#define ZR_VM_CORE_OPERATIONS_H

#include "base/core/invariant.h"
#include "bytecode/module/opcode.h"

// Operations that share their fast paths and their native code. Each switch over families names them all, so the C
// compiler points to every place that must learn of a new one.
typedef enum {
    FAMILY_GENERIC, // none: native code calls the evaluator
    FAMILY_MOVEMENT,
    FAMILY_ARITHMETIC, // defined on doubles
    FAMILY_MODULO,
    FAMILY_BITWISE,
    FAMILY_ORDER,
    FAMILY_EQUALITY,
    FAMILY_LOGIC,
    FAMILY_UNARY,
    FAMILY_LENGTH,
    FAMILY_JUMP,
    FAMILY_COMPARE, // a comparison fused with its branch
    FAMILY_ITERATION,
    FAMILY_GLOBAL,
    FAMILY_CAPTURE,
    FAMILY_CELL,
    FAMILY_ELEMENT,
    FAMILY_PROPERTY,
    FAMILY_MAKER, // makes an object that holds its operands
    FAMILY_CALL,
    FAMILY_RETURN,
} Family;

// What one of the fields a, b and c of an instruction means. A row is a run of registers.
typedef enum {
    ROLE__,        // nothing
    ROLE_IN,       // a register that is read
    ROLE_LEFT,     // likewise, unless FORM_CONSTANT_LEFT puts the instruction's constant, a number, in its place
    ROLE_RIGHT,    // likewise, by FORM_CONSTANT_RIGHT
    ROLE_KEY,      // likewise, but with FORM_CONSTANT_RIGHT the field is itself the key, an index
    ROLE_OUT,      // a register that gets the result
    ROLE_ITEM,     // a register that is written only if the instruction jumps
    ROLE_ROW,      // a row of `c` registers that are read
    ROLE_OUT_ROW,  // a row of `c` registers that are written
    ROLE_CALLEE,   // a register with the callee, and `c` arguments after it
    ROLE_INSTANCE, // a register that is kept free for a new instance, and `c` arguments after it
    ROLE_RECEIVER, // a register with the receiver, and after it as many arguments as the bytecode says
    ROLE_LENGTH,   // the length of the row
    ROLE_NUMBER,   // a plain number: the first operand of the bytecode, if that is translated by the table
    ROLE_COST,     // the fuel that taking the jump costs; 0 if it leads forward
    ROLE_TARGET,   // where the jump leads, in bytes from the instruction
    ROLE_CACHE,    // part of the inline cache
} OperandRole;

// What the last word of an instruction holds. instruction.h has an accessor for each.
typedef enum {
    EXTRA__,
    EXTRA_CONSTANT,
    EXTRA_BY_FORM,  // the constant for ROLE_LEFT or ROLE_RIGHT, if there is one
    EXTRA_COMPARED, // the right side of a comparison: a register that is read, or by FORM_CONSTANT_RIGHT any constant
    EXTRA_ITERATOR, // a register with a collection, and after it one with the cursor; both are read, the cursor written
    EXTRA_GLOBAL,   // the address of a global
    EXTRA_FUNCTION,
    EXTRA_NATIVE,
    EXTRA_CLASS,
    EXTRA_SHAPE,
    EXTRA_FIELD,  // the inline cache of a property
    EXTRA_METHOD, // the inline cache of a method call
} Extra;

// Where control goes after the operation has succeeded.
typedef enum {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_BRANCH, // to the target if the evaluator gives true, or with FORM_NEGATED false; else to the next
    FLOW_CALL,   // to the next, once the callee has delivered a result
    FLOW_RETURN,
    FLOW_EXIT,    // nowhere: it never succeeds
    FLOW_MACHINE, // wherever the evaluator leaves the running frame. Such instructions are in no function's code.
} Flow;

// What an operation may do besides writing its registers. Any of them may also end the run, when a limit is reached.
// Admitting too much costs only speed.
typedef enum {
    EFFECT_ALLOCATES = 1, // A: it may collect, and so move objects, even if it succeeds
    EFFECT_THROWS = 2,    // T
    EFFECT_WRITES = 4,    // W: it may itself change an object or a global that existed before
    EFFECT_SCRIPT = 8,    // R: it may run script code, which can do anything. See below.
    EFFECT_SUSPENDS = 16, // S: its frame may wait in it, while other fibers run, for a value to be delivered
    EFFECT_OUTPUT = 32,   // O: it may itself be seen from outside, so it must not start on fuel that is already spent
} Effect;

// With R but not S, the script must come from an object that can be reached from the operands, as a `toString` does.
// Native code makes use of that where they are all numbers or strings. DO_WATCH is exempt: watched code is never
// compiled.

// X(NAME, opcode, family, roles of a, b and c, extra, flow, the effects A,T,W,R,S,O, evaluator)
//
// The translator turns the opcode into the operation by the roles alone. The operands that it reads were pushed in the
// order b, c, a: so for OUT, IN, IN, the top of the stack is c. An operation whose opcode is _ is only ever emitted by
// code of its own.
// clang-format off
#define OPERATIONS(X) \
    /* NAME           opcode          family      a        b      c       extra     flow    A,T,W,R,S,O  evaluator */ \
    X(MOVE,           _,              MOVEMENT,   OUT,     IN,    _,      _,        NEXT,   0,0,0,0,0,0, move) \
    X(LOAD,           _,              MOVEMENT,   OUT,     _,     _,      CONSTANT, NEXT,   0,0,0,0,0,0, load) \
    X(CLEAR,          _,              MOVEMENT,   OUT_ROW, _,     LENGTH, _,        NEXT,   0,0,0,0,0,0, clear) \
    X(SLIDE,          _,              MOVEMENT,   OUT_ROW, ROW,   LENGTH, _,        NEXT,   0,0,0,0,0,0, slide) \
    \
    X(ADD,            ADD,            ARITHMETIC, OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   1,1,0,0,0,0, binary) \
    X(SUBTRACT,       SUBTRACT,       ARITHMETIC, OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(MULTIPLY,       MULTIPLY,       ARITHMETIC, OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(DIVIDE,         DIVIDE,         ARITHMETIC, OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(MODULO,         MODULO,         MODULO,     OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(BIT_AND,        BIT_AND,        BITWISE,    OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(BIT_OR,         BIT_OR,         BITWISE,    OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(BIT_XOR,        BIT_XOR,        BITWISE,    OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(SHIFT_LEFT,     SHIFT_LEFT,     BITWISE,    OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(SHIFT_RIGHT,    SHIFT_RIGHT,    BITWISE,    OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(SHIFT_UNSIGNED, SHIFT_UNSIGNED, BITWISE,    OUT,     LEFT,  RIGHT,  BY_FORM,  NEXT,   0,1,0,0,0,0, binary) \
    X(LESS,           LESS,           ORDER,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(LESS_EQUAL,     LESS_EQUAL,     ORDER,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(GREATER,        GREATER,        ORDER,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(GREATER_EQUAL,  GREATER_EQUAL,  ORDER,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(EQUAL,          EQUAL,          EQUALITY,   OUT,     IN,    IN,     _,        NEXT,   0,0,0,0,0,0, binary) \
    X(NOT_EQUAL,      NOT_EQUAL,      EQUALITY,   OUT,     IN,    IN,     _,        NEXT,   0,0,0,0,0,0, binary) \
    X(IS,             IS,             LOGIC,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(AND,            AND,            LOGIC,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(OR,             OR,             LOGIC,      OUT,     IN,    IN,     _,        NEXT,   0,1,0,0,0,0, binary) \
    X(NEGATE,         NEGATE,         UNARY,      OUT,     IN,    _,      _,        NEXT,   0,1,0,0,0,0, unary) \
    X(BIT_NOT,        BIT_NOT,        UNARY,      OUT,     IN,    _,      _,        NEXT,   0,1,0,0,0,0, unary) \
    X(NOT,            NOT,            UNARY,      OUT,     IN,    _,      _,        NEXT,   0,1,0,0,0,0, unary) \
    X(LENGTH,         ARRAY_LENGTH,   LENGTH,     OUT,     IN,    _,      _,        NEXT,   0,1,0,0,0,0, unary) \
    \
    X(JUMP,                 _,        JUMP,       _,       COST,  TARGET, _,        JUMP,   0,0,0,0,0,0, always) \
    X(BRANCH_TRUE,          _,        JUMP,       IN,      COST,  TARGET, _,        BRANCH, 0,1,0,0,0,0, condition) \
    X(BRANCH_LESS,          _,        COMPARE,    IN,      COST,  TARGET, COMPARED, BRANCH, 0,1,0,0,0,0, compare) \
    X(BRANCH_LESS_EQUAL,    _,        COMPARE,    IN,      COST,  TARGET, COMPARED, BRANCH, 0,1,0,0,0,0, compare) \
    X(BRANCH_GREATER,       _,        COMPARE,    IN,      COST,  TARGET, COMPARED, BRANCH, 0,1,0,0,0,0, compare) \
    X(BRANCH_GREATER_EQUAL, _,        COMPARE,    IN,      COST,  TARGET, COMPARED, BRANCH, 0,1,0,0,0,0, compare) \
    X(BRANCH_EQUAL,         _,        COMPARE,    IN,      COST,  TARGET, COMPARED, BRANCH, 0,0,0,0,0,0, compare) \
    X(FOR_NEXT,             _,        ITERATION,  ITEM,    COST,  TARGET, ITERATOR, BRANCH, 1,1,1,1,1,0, for_next) \
    \
    X(GET_GLOBAL,     _,              GLOBAL,     OUT,     _,     _,      GLOBAL,   NEXT,   0,1,0,0,0,0, get_global) \
    X(SET_GLOBAL,     SET_GLOBAL,     GLOBAL,     IN,      _,     _,      GLOBAL,   NEXT,   0,1,1,0,0,0, set_global) \
    X(ASSIGN_GLOBAL,  ASSIGN_GLOBAL,  GLOBAL,     IN,      _,     _,      GLOBAL,   NEXT,   0,1,1,0,0,0, assign_global) \
    X(GET_CAPTURE,    GET_CAPTURE,    CAPTURE,    OUT,     NUMBER, _,     _,        NEXT,   0,0,0,0,0,0, get_capture) \
    X(GET_CELL,       GET_CELL,       CELL,       OUT,     IN,    _,      _,        NEXT,   0,1,0,0,0,0, get_cell) \
    X(SET_CELL,       SET_CELL,       CELL,       IN,      IN,    _,      _,        NEXT,   0,1,1,0,0,0, set_cell) \
    X(ASSIGN_CELL,    ASSIGN_CELL,    CELL,       IN,      IN,    _,      _,        NEXT,   0,1,1,0,0,0, assign_cell) \
    X(GET_ELEMENT,    GET_ELEMENT,    ELEMENT,    OUT,     IN,    KEY,    _,        NEXT,   1,1,0,0,0,0, get_element) \
    X(SET_ELEMENT,    SET_ELEMENT,    ELEMENT,    IN,      IN,    KEY,    _,        NEXT,   1,1,1,0,0,0, set_element) \
    X(GET_PROPERTY,   GET_PROPERTY,   PROPERTY,   OUT,     IN,    CACHE,  FIELD,    NEXT,   1,1,0,0,0,0, get_property) \
    X(SET_PROPERTY,   SET_PROPERTY,   PROPERTY,   IN,      IN,    CACHE,  FIELD,    NEXT,   1,1,1,0,0,0, set_property) \
    \
    X(NEW_CELL,       NEW_CELL,       MAKER,      OUT,     IN,    _,      _,        NEXT,   1,0,0,0,0,0, new_cell) \
    X(NEW_EMPTY_CELL, NEW_EMPTY_CELL, MAKER,      OUT,     _,     _,      _,        NEXT,   1,0,0,0,0,0, new_empty_cell) \
    X(MAKE_ARRAY,     MAKE_ARRAY,     MAKER,      OUT,     ROW,   LENGTH, _,        NEXT,   1,0,0,0,0,0, make_array) \
    X(MAKE_OBJECT,    MAKE_OBJECT,    MAKER,      OUT,     ROW,   LENGTH, SHAPE,    NEXT,   1,0,0,0,0,0, make_object) \
    X(NEW_CLOSURE,    NEW_CLOSURE,    MAKER,      OUT,     ROW,   LENGTH, FUNCTION, NEXT,   1,0,0,0,0,0, new_closure) \
    X(NEW_ARRAY,      NEW_ARRAY,      GENERIC,    OUT,     IN,    _,      _,        NEXT,   1,1,0,0,0,0, new_array) \
    X(INTERPOLATE,    INTERPOLATE,    GENERIC,    OUT,     ROW,   LENGTH, _,        NEXT,   1,1,0,1,0,0, interpolate) \
    X(GET_SUPER,      _,              GENERIC,    OUT,     IN,    _,      CONSTANT, NEXT,   1,1,0,0,0,0, get_super) \
    X(NEW_ORIGIN,     _,              GENERIC,    OUT,     _,     _,      _,        NEXT,   1,0,0,0,0,0, new_origin) \
    \
    X(CALL,           _,              CALL,       OUT, ROW,       LENGTH, FUNCTION, CALL,   1,1,1,1,1,1, call_function) \
    X(CALL_NATIVE,    _,              CALL,       OUT, ROW,       LENGTH, NATIVE,   CALL,   1,1,1,1,1,1, call_native) \
    X(CALL_VALUE,     _,              CALL,       OUT, CALLEE,    LENGTH, FUNCTION, CALL,   1,1,1,1,1,1, call_value) \
    X(CONSTRUCT,      _,              CALL,       OUT, INSTANCE,  LENGTH, CLASS,    CALL,   1,1,1,1,1,1, construct) \
    X(CALL_METHOD,    _,              CALL,       OUT, RECEIVER,  CACHE,  METHOD,   CALL,   1,1,1,1,1,1, call_method) \
    X(CALL_SUPER,     _,              CALL,       OUT, ROW,       LENGTH, CONSTANT, CALL,   1,1,1,1,1,1, call_super) \
    X(RETURN,         _,              RETURN,     IN,      _,     _,      _,        RETURN, 0,0,0,0,0,0, returned) \
    \
    X(THROW,          THROW,          GENERIC,    IN,      _,     _,      _,        EXIT,   1,1,1,0,0,0, throw_value) \
    X(RETHROW,        _,              GENERIC,    IN,      IN,    _,      _,        EXIT,   1,1,1,0,0,0, rethrow) \
    X(HALT,           HALT,           GENERIC,    _,       _,     _,      _,        EXIT,   0,0,0,0,0,0, halt) \
    X(PRINT,          PRINT,          GENERIC,    IN,      _,     _,      _,        NEXT,   1,1,0,1,0,1, print) \
    X(WATCH,          _,              GENERIC,    _,       NUMBER, _,     _,        NEXT,   1,1,1,1,0,0, watch) \
    \
    X(TRANSLATE,      _,              GENERIC,    _,       _,     _,      _,       MACHINE, 1,0,0,0,0,0, translate) \
    X(ENTER_NATIVE,   _,              GENERIC,    _,       _,     _,      _,       MACHINE, 1,1,1,1,1,1, enter_native) \
    X(FINISH,         _,              GENERIC,    _,       _,     _,      _,       MACHINE, 0,0,0,0,0,0, finish)
// clang-format on

// The comparisons that can be fused with a branch: DO_BRANCH_LESS makes the comparison DO_LESS, and so on.
#define FUSED_COMPARISONS(X) X(LESS) X(LESS_EQUAL) X(GREATER) X(GREATER_EQUAL) X(EQUAL)

#define DECLARE_OPERATION(NAME, ...) DO_##NAME,
typedef enum { OPERATIONS(DECLARE_OPERATION) OPERATION_COUNT } Operation;
#undef DECLARE_OPERATION

typedef struct {
    _Alignas(8) uint8_t family; // Family
    uint8_t a, b, c;            // OperandRole
    uint8_t extra;              // Extra
    uint8_t flow;               // Flow
    uint8_t effects;            // a set of Effect
} OperationInfo;

extern const OperationInfo zr_operations[OPERATION_COUNT];

const char *zr_operation_name(Operation operation);

// The operation that has this opcode in its row, or OPERATION_COUNT.
Operation zr_operation_for(Opcode opcode);

static inline Family operation_family(Operation operation) { return (Family)zr_operations[operation].family; }
static inline Flow operation_flow(Operation operation) { return (Flow)zr_operations[operation].flow; }

// Whether it may have any of a set of effects.
static inline bool operation_may(Operation operation, unsigned effects) {
    return (zr_operations[operation].effects & effects) != 0;
}

static inline bool operation_jumps(Operation operation) { return zr_operations[operation].c == ROLE_TARGET; }
static inline bool operation_calls(Operation operation) { return operation_flow(operation) == FLOW_CALL; }
static inline bool operation_has_result(Operation operation) { return zr_operations[operation].a == ROLE_OUT; }

static inline bool operation_falls_through(Operation operation) {
    Flow flow = operation_flow(operation);
    return flow == FLOW_NEXT || flow == FLOW_BRANCH || flow == FLOW_CALL;
}

// The comparison that a branch of FAMILY_COMPARE makes.
static ALWAYS_INLINE Operation branch_comparison(Operation branch) {
#define UNFUSE(NAME) [DO_BRANCH_##NAME] = DO_##NAME,
    static const uint8_t comparisons[OPERATION_COUNT] = {FUSED_COMPARISONS(UNFUSE)};
#undef UNFUSE
    ASSERT(operation_family(branch) == FAMILY_COMPARE);
    return (Operation)comparisons[branch];
}

// The branch that makes a comparison, or OPERATION_COUNT if there is none.
static inline Operation fused_branch(Operation comparison) {
#define FUSE(NAME) \
    case DO_##NAME: return DO_BRANCH_##NAME;
    switch (comparison) {
        FUSED_COMPARISONS(FUSE)
    default: return OPERATION_COUNT;
    }
#undef FUSE
}

#endif
