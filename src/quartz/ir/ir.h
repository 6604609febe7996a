// The intermediate representation: one function as a graph of basic blocks.
//
// Inside a block, instructions are those of the stack machine, so an intermediate value needs no name and the emitter
// has none to get rid of. What differs from bytecode is what passes need: control flow is explicit edges, constants are
// values and not indexes, and every variable has a number of its own, which becomes a local only at the end.
//
// It is not in SSA form: a variable may be stored many times. Two rules hold, which validate.h checks. On no path that
// can run is a variable read before it is written. And the blocks' instructions lie in one array in the order of the
// blocks, so a pass can shorten a block in place, but cannot lengthen one.
#ifndef QZ_QUARTZ_IR_IR_H
#define QZ_QUARTZ_IR_IR_H

#include "quartz/ir/operations.h"
#include "quartz/program/program.h"

typedef struct {
    Opcode opcode;
    uint32_t offset; // in the source
    uint32_t serial; // counts up as instructions are made. The lives of variables are measured in these
    union {
        uint32_t operands[MOST_OPERANDS]; // as in bytecode, but a local is an index into IrFunction.variables
        Literal literal;                  // of OP_PUSH_CONST, which also pushes nil
    };
} IrInstruction;

// The operands of OP_FOR_NEXT that are variables. The cursor is the variable after the collection.
enum { FOR_NEXT_COLLECTION = 1, FOR_NEXT_ELEMENT = 2 };

typedef struct IrBlock {
    uint32_t start, count; // in IrFunction.code
    // OP_JUMP goes to `target`. OP_JUMP_IF_TRUE and OP_FOR_NEXT go there or else to `otherwise`. OP_RETURN, OP_THROW
    // and OP_RETHROW have neither.
    IrInstruction exit;
    struct IrBlock *target, *otherwise;
    struct IrBlock *handler; // where an error goes, with its value on the stack; may be NULL
    struct IrBlock *next;    // in the order of emission
    uint32_t predecessors;   // from qz_count_predecessors: 1 only if a single edge is the one way in
    uint32_t address;        // set by whoever writes the function out
    struct IrBlock *visited; // for a walk over the graph to use; NULL between walks
} IrBlock;

typedef struct {
    Symbol *symbol;               // NULL for a temporary
    uint32_t start, visible, end; // serials. The lives of two variables are nested or apart
    uint32_t loads, stores;       // from qz_count_uses
    bool is_guarded;              // read only where a test of another variable shows that it was written
} IrVariable;

typedef struct {
    Arena *arena; // freed when the function has been emitted
    ResolvedProgram *program;
    const ResolvedFunction *origin;
    IrBlock *first;
    VECTOR(IrInstruction) code;
    VECTOR(IrVariable) variables;    // in order of their start
    uint32_t parameter_count;        // the first so many are filled by the caller
    bool has_predecessors, has_uses; // those analyses are up to date
} IrFunction;

#define FOR_EACH_BLOCK(block, function) for (IrBlock *block = (function)->first; block; block = block->next)

#define FOR_EACH_INSTRUCTION(instruction, function, block)                     \
    for (IrInstruction *instruction = (function)->code.items + (block)->start, \
                       *end_of_block = instruction + (block)->count;           \
         instruction != end_of_block; instruction++)

static inline IrInstruction *last_instruction(const IrFunction *function, const IrBlock *block) {
    return block->count ? &function->code.items[block->start + block->count - 1] : NULL;
}

// For a pass that has emptied a block and now puts back, in order, the instructions that stay.
static inline void keep_instruction(IrFunction *function, IrBlock *block, const IrInstruction *instruction) {
    IrInstruction *place = &function->code.items[block->start + block->count++];
    ASSERT_SAYING(place <= instruction, "a pass adds no instruction");
    if (place != instruction) *place = *instruction;
}

#endif
