// The builder, which makes SSA from register instructions and their feedback by abstract interpretation.
//
// It runs through a function as the interpreter would, but its registers hold items in place of values: an SSA value
// and what is known of its type. It follows one path at a time. A path that jumps leaves its state at the join of its
// target, and the states are merged when that block's time has come. Each inlined call has a scope.
//
// All its memory is in arenas. If that runs out, or a budget does, the compilation is abandoned by a `longjmp`.
#ifndef ZR_JIT_STATE_BUILDER_H
#define ZR_JIT_STATE_BUILDER_H

#include "jit/analysis/analysis.h"
#include "jit/core/native_code.h"
#include "jit/core/registers.h"
#include "jit/core/snapshot.h"
#include "jit/state/state.h"
#include "vm/objects/function.h"

// A call that is being built: the compiled function, or one inlined into it.
typedef struct Scope {
    Function *function;
    const Analysis *analysis;
    struct Scope *caller;
    uint32_t first; // of its items
    uint32_t depth;
    Instruction *instruction;
    const Place *place; // of that instruction, or of an earlier one
    Join *joins;        // for each block
    Join returns;
} Scope;

// What outlasts an attempt. A loop whose types turn out wider than they were on entering leaves a hint, and the
// graph is built again.
typedef struct {
    Arena *arena;
    Table hints, analysis_numbers;
    VECTOR(Analysis *) analyses;
    bool assumes_nothing; // of what loops carry
    bool is_too_large;
} Knowledge;

typedef struct {
    ZrVm *vm;
    NativeCode *code;
    Knowledge *knowledge;
    Arena *arena; // of this attempt
    SsaGraph *graph;
    Scope *scope;
    State state;
    bool compiles_unseen; // rather than deoptimising where an instruction has never run
    bool must_rebuild;    // this attempt has left a hint
    bool is_in_peeled_iteration;
    bool runs_once; // for each entry from the interpreter, so that its size matters more than its speed
    bool is_in_arm; // of a polymorphic call site
    bool calls_c;   // so its cost says little about the time that it takes
    uint32_t loop_depth, inlined_size, virtual_serial;
    uint32_t charging_calls;               // how many calls that may use fuel have been built
    uint64_t effort;                       // items copied so far
    SsaValue *materialised[MOST_VIRTUALS]; // what each one last became
    SsaState *no_frames;                   // the snapshot for zr_exit_without_frames
    VECTOR(const String *) field_names;    // in the order in which they got their alias classes
} Builder;

// Abandons the compilation as too large.
_Noreturn void zr_give_up(Builder *b);

// Keeps an old object alive for as long as the code.
void zr_rely_on(Builder *b, void *object);

// NULL if the function cannot be compiled.
const Analysis *zr_analysis_of(Builder *b, Function *function);

// Makes a new scope current, with dead registers. The function must have an analysis.
void zr_open_scope(Builder *b, Scope *scope, Function *function);

State zr_copy_state(Builder *b, const State *state);

// Forgets the current scope's registers that are not in the set.
void zr_prune(const Builder *b, const uint64_t *live);

// ---- The current instruction

static inline void start_instruction(Builder *b, Instruction *instruction) {
    b->scope->instruction = instruction;
    b->state.before = NULL;
    b->state.has_acted = false;
}

static inline uint32_t instruction_index(const Scope *scope) {
    return (uint32_t)(scope->instruction - scope->function->code);
}

static inline const Block *current_block(const Scope *scope) {
    return scope->analysis->block_of[instruction_index(scope)];
}

// It lasts as long as the code.
const Place *zr_place(Builder *b);

// The innermost scope whose current instruction has a handler, or NULL.
Scope *zr_catching_scope(const Builder *b);

static inline Item *item_at(const Builder *b, int32_t offset) {
    ASSERT(register_number(offset) <= register_count(b->scope->function));
    return &b->state.items[b->scope->first + register_number(offset)];
}

static inline Item *closure_item(const Builder *b) {
    return &b->state.items[b->scope->first + register_count(b->scope->function)];
}

static inline void set_result(const Builder *b, Item item) { *item_at(b, b->scope->instruction->a) = item; }
static inline bool is_reachable(const Builder *b) { return zr_ssa_current(b->graph) != NULL; }

// ---- Its feedback

static inline bool has_seen(const Builder *b, unsigned bits) { return b->scope->instruction->seen & bits; }

// How often a guard at this instruction has kept failing although its feedback stayed the same. After once we speculate
// only on what is unlikely to be wrong; after twice we compile the generic case, so recompiling always ends.
static inline uint32_t guard_failures(const Builder *b) {
    return b->scope->function->jit->guard_failures[instruction_index(b->scope)];
}

static inline bool may_speculate(const Builder *b) { return guard_failures(b) < 2; }

// Whether an instruction gets code, and not just an exit.
static inline bool is_compiled(const Builder *b, const Instruction *instruction) {
    return instruction->seen || b->compiles_unseen;
}

#endif
