// Which registers an instruction reads and writes, as its row in the table of operations implies.
#ifndef ZR_VM_TRANSLATE_REGISTER_USE_H
#define ZR_VM_TRANSLATE_REGISTER_USE_H

#include "vm/objects/function.h"
#include "vm/objects/program.h"

typedef struct {
    int32_t offset; // of the first, in bytes
    uint32_t count;
} RegisterRow;

// One row at most for each of a, b, c and the extra word.
typedef struct {
    uint32_t count;
    RegisterRow items[4];
} RegisterRows;

// The closure, which lies before the frame's first register, is not among them.
RegisterRows zr_registers_read(const Function *function, const Instruction *instruction);

// With those that only a jump writes. A callee may also overwrite a row of arguments and all above it, which are dead
// by then; an argument that is a local gets copied.
RegisterRows zr_registers_written(const Instruction *instruction);

// How many registers a call has from b on.
static inline uint32_t call_row_size(const Function *function, const Instruction *call) {
    ASSERT(operation_calls(call->operation));
    OperandRole role = zr_operations[call->operation].b;
    if (role == ROLE_RECEIVER) return bytecode_of(function, call)->operands[1] + 1;
    return (uint32_t)call->c + (role != ROLE_ROW);
}

#endif
