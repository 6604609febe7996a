// Builds the input of the code generator: one function in typed SSA form, which knows no language.
//
// A client appends instructions to the current block. The builder folds as it goes, so what a call returns may be a
// constant or an older value. Everything lives in the client's arena: build inside zr_arena_protect, and free the
// arena to throw a graph away. A graph that grows past MOST_SSA_VALUES is abandoned as if memory had run out.
//
// Speculation is expressed by side exits. A guard or checked operation that fails leaves the function for good and
// hands the values of a state (elsewhere called a snapshot or frame state) to the client's handler, which can
// deoptimise with them; see codegen/runtime/code.h.
//
// Guards, checked operations, divisions of integers, unboxings and loads are pinned: they never move upward, so they
// may rely on any test that comes before them. They are removed when an equal one dominates them, so loop peeling is
// how a client gets them out of a loop. Other pure operations are hoisted. docs/codegen.md has an example and
// describes the passes.
#ifndef ZR_CODEGEN_SSA_SSA_H
#define ZR_CODEGEN_SSA_SSA_H

#include "base/core/arena.h"

typedef struct SsaGraph SsaGraph;
typedef struct SsaBlock SsaBlock;
typedef struct SsaValue SsaValue;
typedef struct SsaState SsaState;

enum {
    MOST_SSA_VALUES = 1 << 19,
    MOST_NATIVE_ARGUMENTS = 10,
    MOST_C_ARGUMENTS = 6,
    MOST_HELPER_ARGUMENTS = 4,
    ALIAS_CLASS_COUNT = 64,
};

// No native frame is larger. Leave this much below the stack limit, and what handlers and helpers need besides.
enum { MOST_FRAME_BYTES = 16 * 1024 };

typedef enum {
    SSA_VOID,
    SSA_I32, // zero-extended wherever it is held in a word
    SSA_I64, // also any pointer that the collector does not care about
    SSA_F64,
    SSA_REF,   // the start of a collected object, or null; the collector may change it at a safepoint
    SSA_BOXED, // the word of base/core/boxing.h; the collector may change it too
} SsaType;

// ---- Graphs and blocks

// Bit n stands for alias class n.
typedef uint64_t AliasSet;
#define ALIAS_BIT(alias) ((AliasSet)1 << (alias))
#define ALL_ALIASES (~(AliasSet)0)

// A graph whose entry block is current. Memory of the `immutable` classes never changes once it is initialised.
SsaGraph *zr_ssa_graph(Arena *arena, AliasSet immutable);

// The number of values made so far, for the client's budgets.
uint32_t zr_ssa_size(const SsaGraph *graph);

SsaBlock *zr_ssa_block(SsaGraph *graph);

// A cold block is laid out last and takes the spills. Blocks that only cold ones lead to are cold too.
void zr_ssa_mark_cold(SsaBlock *block);

// Makes a block current. Blocks can be filled in any order, and one that has no terminator yet can be returned to.
void zr_ssa_enter(SsaGraph *graph, SsaBlock *block);

// NULL after a terminator, until another block is entered.
SsaBlock *zr_ssa_current(const SsaGraph *graph);

// A branch or switch on a constant adds only the edge that is taken. Blocks that cannot be reached are dropped, and
// need no terminator.
uint32_t zr_ssa_predecessor_count(const SsaBlock *block);

// Can be added to any block but the entry, at any time.
SsaValue *zr_ssa_phi(SsaGraph *graph, SsaBlock *block, SsaType type);

// Sets what `phi` is when control comes from `from`. Call it after `from` got its terminator; it does nothing if that
// made no such edge. An input that is never set is zero.
void zr_ssa_phi_input(SsaGraph *graph, SsaValue *phi, SsaBlock *from, SsaValue *value);

// Variables place their phis by themselves, in any graph and any order of building. They start as zero.
typedef uint32_t SsaVariable; // numbered from 0 in the order of their making
SsaVariable zr_ssa_variable(SsaGraph *graph, SsaType type);
SsaValue *zr_ssa_get(SsaGraph *graph, SsaVariable variable);
void zr_ssa_set(SsaGraph *graph, SsaVariable variable, SsaValue *value);

// ---- Values that belong to no block

// A REF or BOXED constant must not point to anything that moves or dies before the code does.
SsaValue *zr_ssa_constant(SsaGraph *graph, SsaType type, uint64_t bits);
SsaValue *zr_ssa_f64(SsaGraph *graph, double number);
static inline SsaValue *ssa_i32(SsaGraph *graph, int32_t n) { return zr_ssa_constant(graph, SSA_I32, (uint32_t)n); }
static inline SsaValue *ssa_i64(SsaGraph *graph, int64_t n) { return zr_ssa_constant(graph, SSA_I64, (uint64_t)n); }
static inline SsaValue *ssa_pointer(SsaGraph *graph, const void *address) {
    return zr_ssa_constant(graph, SSA_I64, (uintptr_t)address);
}

// The client's context, an I64 that stays in a register of its own.
SsaValue *zr_ssa_context(SsaGraph *graph);

// Arguments and results of native functions are words: any type but F64, which goes boxed or as its bits. Asking
// for a parameter again gives the same value, whatever the type.
SsaValue *zr_ssa_parameter(SsaGraph *graph, uint32_t index, SsaType type);

SsaType zr_ssa_type(const SsaValue *value);

// `bits` may be NULL. Equal constants are the same value.
bool zr_ssa_is_constant(const SsaValue *value, uint64_t *bits);

// ---- Exits

// What an exit hands to the handler: a copy of `values`, and `data`, which must last as long as the code. Any number of
// exits can share a state. Being in one keeps a value alive, but neither in a register nor in its box.
SsaState *zr_ssa_state(SsaGraph *graph, SsaValue *const *values, uint32_t count, void *data);

typedef struct {
    SsaState *state;
    uint32_t tag;   // for the handler
    bool removable; // a checked operation may be dropped, check and all, if nothing uses its result
} SsaExit;

#define NO_EXIT ((SsaExit){0})

// ---- Operations. Each has a row in operations.c.

typedef enum {
    // zr_ssa_binary, on two values of one type. The first four take I32, I64 or F64, the others only integers, which
    // wrap. Before dividing integers the client must rule out a zero divisor, and the least integer over -1.
    SSA_ADD,
    SSA_SUBTRACT,
    SSA_MULTIPLY,
    SSA_DIVIDE,    // rounds toward zero
    SSA_REMAINDER, // has the sign of the dividend
    SSA_DIVIDE_UNSIGNED,
    SSA_REMAINDER_UNSIGNED,
    SSA_AND,
    SSA_OR,
    SSA_XOR,
    SSA_SHIFT_LEFT, // the count is I32 or I64, and is taken modulo the width
    SSA_SHIFT_RIGHT,
    SSA_SHIFT_RIGHT_UNSIGNED,

    // zr_ssa_binary, giving a condition: an I32 that is 0 or 1. With a NaN only SSA_NOT_EQUAL holds. REF and BOXED can
    // be compared for equality of their bits. The last four are unsigned.
    SSA_EQUAL,
    SSA_NOT_EQUAL,
    SSA_LESS,
    SSA_LESS_EQUAL,
    SSA_GREATER,
    SSA_GREATER_EQUAL,
    SSA_BELOW,
    SSA_BELOW_EQUAL,
    SSA_ABOVE,
    SSA_ABOVE_EQUAL,

    // zr_ssa_unary, giving a condition.
    SSA_NOT,        // whether an integer or REF is zero
    SSA_IS_INTEGER, // these four take a BOXED
    SSA_IS_DOUBLE,
    SSA_IS_NUMBER,
    SSA_IS_REFERENCE,

    // zr_ssa_unary, keeping the type.
    SSA_NEGATE,        // I32, I64 or F64
    SSA_SIGN_EXTEND_8, // I32 or I64
    SSA_SIGN_EXTEND_16,
    SSA_ABSOLUTE, // from here on F64
    SSA_SQUARE_ROOT,
    SSA_FLOOR,
    SSA_CEILING,
    SSA_TRUNCATE,
    SSA_ROUND_TO_F32,

    // zr_ssa_unary, changing the type.
    SSA_SIGN_EXTEND,       // I32 to I64
    SSA_ZERO_EXTEND,       // I32 to I64
    SSA_LOW_HALF,          // I64 to I32
    SSA_TO_F64,            // from a signed I32 or I64
    SSA_TRUNCATE_TO_I64,   // from F64; INT64_MIN for NaN and what does not fit
    SSA_F64_FROM_BITS,     // from I64
    SSA_F64_FROM_F32_BITS, // from I32
    SSA_F32_BITS,          // F64, rounded to single precision, to I32
    SSA_BITS,            // F64, REF or BOXED to I64. An address is good until the next safepoint, and is never reused.
    SSA_REF_FROM_BITS,   // from I64; stays where it is put
    SSA_BOXED_FROM_BITS, // from I64; stays where it is put
    SSA_BOX,             // I32, F64 or REF to BOXED; an F64 is boxed as a double even if it is whole

    // zr_ssa_unbox. It exits if the BOXED holds something else; with NO_EXIT the client vouches that it does not.
    SSA_UNBOX_INTEGER,   // to I32
    SSA_UNBOX_DOUBLE,    // to F64
    SSA_UNBOX_NUMBER,    // an integer or a double, to F64
    SSA_UNBOX_REFERENCE, // to REF

    // zr_ssa_checked, on two I32. They exit on overflow.
    SSA_CHECKED_ADD,
    SSA_CHECKED_SUBTRACT,
    SSA_CHECKED_MULTIPLY,
    SSA_CHECKED_PRODUCT, // a multiplication that also exits where doubles would give negative zero

    SSA_FIRST_INTERNAL_OPERATION
} SsaOperation;

SsaValue *zr_ssa_unary(SsaGraph *graph, SsaOperation operation, SsaValue *operand);
SsaValue *zr_ssa_binary(SsaGraph *graph, SsaOperation operation, SsaValue *left, SsaValue *right);
SsaValue *zr_ssa_unbox(SsaGraph *graph, SsaOperation operation, SsaValue *boxed, SsaExit exit);
SsaValue *zr_ssa_checked(SsaGraph *graph, SsaOperation operation, SsaValue *left, SsaValue *right, SsaExit exit);

// Converts an F64 to I32 or I64, and exits unless that is exact. Negative zero gives 0 if it does not exit.
SsaValue *zr_ssa_exact_integer(SsaGraph *graph, SsaType type, SsaValue *number, bool exit_on_negative_zero,
                               SsaExit exit);

// Wherever a condition is asked for, any integer or REF will do: it holds if it is not zero.
SsaValue *zr_ssa_select(SsaGraph *graph, SsaValue *condition, SsaValue *if_true, SsaValue *if_false);

// Exits unless the condition holds. A bounds check is a guard on SSA_BELOW.
void zr_ssa_guard(SsaGraph *graph, SsaValue *condition, SsaExit exit);

// Exits if the stack pointer is below CodeLink.stack_limit.
void zr_ssa_check_stack(SsaGraph *graph, SsaExit exit);

// Makes the frame take at least so many bytes of the stack, its return address included.
void zr_ssa_reserve_frame(SsaGraph *graph, uint32_t bytes);

// Allows loop predication, on the prediction that the loop runs its full count. It comes just before the jump into the
// loop. Bounds that each iteration checks may then be checked here, once, for all the iterations that the counter
// allows. The exit is taken if that fails, even though the loop might have ended in time.
void zr_ssa_allow_prediction(SsaGraph *graph, SsaExit exit);

// ---- Memory

typedef enum { SSA_WHOLE, SSA_U8, SSA_S8, SSA_U16, SSA_S16 } SsaWidth;

enum {
    SSA_ALWAYS_SAFE = 1,  // a load that relies on no test before it, so that it can be hoisted
    SSA_NON_NEGATIVE = 2, // a load of an integer that is never negative, such as a length
    SSA_INITIALISING = 4, // the first store to this part of a new object, which changes nothing that was loaded
};

// The memory at `base + index * scale + offset`.
//
// Accesses of different alias classes never overlap. Nor do two of one class that have no index and cover different
// offsets, whatever their bases: so a base must be the start of its object or area, never a pointer into it.
typedef struct {
    SsaValue *base;  // REF or I64
    SsaValue *index; // NULL, an I32 that is not negative, or an I64
    int32_t offset;
    uint8_t scale; // 1, 2, 4 or 8; 0 stands for 1
    uint8_t alias;
    uint8_t width; // an SsaWidth: the size of the value's type, or part of an integer
    uint8_t flags;
} SsaAccess;

SsaValue *zr_ssa_load(SsaGraph *graph, SsaType type, SsaAccess access);
void zr_ssa_store(SsaGraph *graph, SsaAccess access, SsaValue *value);

// ---- Calls

typedef void (*CFunction)(void);

// What a call may do. The builder copies it.
typedef struct {
    CFunction function; // not used by native calls
    SsaType result;     // a C function that gives SSA_I32 must return 32 bits, not a bool
    AliasSet writes;
    // Only during a safepoint may frames be walked, objects move or native code be entered again. The arguments are
    // the callee's to keep alive. Native calls are always safepoints.
    bool is_safepoint;
    bool uses_fuel; // the C function reads or changes the fuel in the context; helpers always may
    bool is_pure;   // a C function of its arguments alone, such as `sin`: calls can be merged or dropped
    void *data;     // CodeFrame.data while the call lasts
} SsaCall;

// Arguments can be of any type. The context is not passed unless it is among them.
SsaValue *zr_ssa_call_c(SsaGraph *graph, const SsaCall *call, SsaValue *const *arguments, uint32_t count);

// `target` is the I64 entry of a unit of the same space, constant or not, or NULL for the function being built.
SsaValue *zr_ssa_call_native(SsaGraph *graph, const SsaCall *call, SsaValue *target, SsaValue *const *arguments,
                             uint32_t count);

// Gives `usual`, or if the condition holds, which should be rare, what `helper->function(context, arguments...)`
// returns. No register is disturbed. Arguments and result are words; `usual` is NULL if the result is SSA_VOID. With
// an exit, a result of zero takes it (for SSA_VOID the function then returns a bool).
//
// To allocate: load the nursery's top as an I64 and store it back increased; `usual` is SSA_REF_FROM_BITS of the old
// top, and the helper is a safepoint that writes the top's alias class.
SsaValue *zr_ssa_call_if(SsaGraph *graph, SsaValue *condition, SsaValue *usual, const SsaCall *helper,
                         SsaValue *const *arguments, uint32_t count, SsaExit exit);

// Takes `amount` off the fuel. If that leaves it negative, calls `bool helper->function(context)` as zr_ssa_call_if
// does, and exits if it returns false. Without a helper (and with NO_EXIT) it only subtracts; `amount` may be negative.
void zr_ssa_countdown(SsaGraph *graph, int32_t amount, const SsaCall *helper, SsaExit exit);

// ---- Terminators

void zr_ssa_jump(SsaGraph *graph, SsaBlock *target);

// Where neither is cold, `if_true` is laid out first.
void zr_ssa_branch(SsaGraph *graph, SsaValue *condition, SsaBlock *if_true, SsaBlock *if_false);

// Goes to `targets[index]`, or to `otherwise` if the I32 `index`, taken as unsigned, is not below `count`.
void zr_ssa_switch(SsaGraph *graph, SsaValue *index, SsaBlock *const *targets, uint32_t count, SsaBlock *otherwise);

void zr_ssa_return(SsaGraph *graph, SsaValue *word);
void zr_ssa_exit(SsaGraph *graph, SsaExit exit);

#endif
