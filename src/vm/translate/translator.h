// Turns stack bytecode into register instructions.
//
// The verifier knows the depth before each instruction, so each place on the operand stack has a register of its
// own, after those of the locals. The translator runs through the bytecode with a stack of operands in place of
// values. Pushing a local or a constant emits nothing: the instruction that pops it names it directly. An operand
// is only moved to its own register when a row of arguments or the end of a block needs it there.
#ifndef ZR_VM_TRANSLATE_TRANSLATOR_H
#define ZR_VM_TRANSLATE_TRANSLATOR_H

#include "vm/objects/function.h"
#include "vm/objects/program.h"

// Only so many operands at the top may be away from their own registers, so that no step looks at the whole stack.
enum { OPERAND_WINDOW = 24 };

typedef struct {
    bool is_constant;
    int32_t offset; // of a local, of its own register, or of that of an operand below it
    Value constant; // it never moves
} Operand;

typedef struct {
    ZrVm *vm;
    Arena *arena;
    Function *function;
    const ModuleFunction *source;
    const Program *program;
    VECTOR(Instruction) code;
    IndexVector origins;
    uint32_t position; // the bytecode being translated
    uint32_t next;     // the one to translate after it, which is further on if some were merged into it
    bool *is_target, *is_handler;
    uint32_t *starts;  // the first instruction for each bytecode
    IndexVector jumps; // instructions whose `c` is still a position in the bytecode
    Operand *stack;
    uint32_t depth;
    int32_t instance;   // the register that a constructor returns
    int32_t *origin_of; // for each local, the register for its origin, or 0; NULL if none is rethrown
} Translator;

static inline int32_t local_register(uint32_t local) { return (int32_t)(local * sizeof(Value)); }

static inline int32_t own_register(const Translator *translator, uint32_t depth) {
    return local_register(translator->function->first_temporary + depth);
}

// The result is valid until the next one is emitted.
Instruction *zr_emit(Translator *translator, Operation operation, int32_t a, int32_t b, int32_t c);

void zr_push_operand(Translator *translator, Operand operand);

static inline void push_constant(Translator *translator, Value constant) {
    zr_push_operand(translator, (Operand){.is_constant = true, .constant = constant});
}

static inline void push_register(Translator *translator, int32_t offset) {
    zr_push_operand(translator, (Operand){.offset = offset});
}

static inline const Operand *operand_below(const Translator *translator, uint32_t count) {
    return &translator->stack[translator->depth - 1 - count];
}

// Emits a copy of an operand, unless it is there already.
void zr_copy_operand(Translator *translator, Operand operand, int32_t to);

Operand zr_pop_operand(Translator *translator);

// Pops an operand and returns a register that holds it.
int32_t zr_pop_register(Translator *translator);

// Pops `count` operands into their own registers and returns the first of those.
int32_t zr_pop_row(Translator *translator, uint32_t count);

// Moves every operand to its own register.
void zr_settle_stack(Translator *translator);

// Call before writing to a local, for the sake of the operands that stand for its old value.
void zr_release_local(Translator *translator, int32_t local);

// The next bytecode, if only the current one leads to it; else NULL.
const Bytecode *zr_following_bytecode(const Translator *translator);

// Emits an instruction with a result, which is pushed, or goes straight to a local if a SetLocal follows.
Instruction *zr_emit_result(Translator *translator, Operation operation, int32_t b, int32_t c);

// Translates the bytecodes that call, and GetSuper.
void zr_translate_call(Translator *translator, const Bytecode *bytecode);

// ---- rethrow.c: a `finally` keeps what it has caught in a local, and in the end throws that on

// Gives each such local a register for its origin. It is part of the prologue.
void zr_reserve_origins(Translator *translator);

// Comes first in the block at the current position, which is the target of a handler.
void zr_note_origin(Translator *translator);

void zr_translate_rethrow(Translator *translator);

#endif
