// A function's code, and what the tiers know of it. Scripts never hold one, only closures of it.
//
// Type feedback lies in the instructions, so one body that serves unrelated callers would see too much. Where that is
// common, each gets a copy: every class of its `init`, and every call site of a library method such as `map`.
#ifndef ZR_VM_OBJECTS_FUNCTION_H
#define ZR_VM_OBJECTS_FUNCTION_H

#include "vm/objects/program.h"
#include "vm/objects/string.h"

struct Function {
    Object header;
    Instruction *entry; // where calls begin: the code, or an instruction that translates or enters native code
    uint32_t frame_bytes;
    uint32_t cost;            // the fuel for a call
    uint32_t plain_count;     // the argument count that needs no adjusting, or NO_INDEX if parameters are optional
    uint32_t first_temporary; // the register for the bottom of the operand stack
    uint32_t code_count;
    Instruction *code;
    uint32_t *origins;      // for each instruction, the bytecode that it stands for
    uint32_t *catch_starts; // for each handler, the instruction at its target
    const ModuleFunction *source;
    Program *const program; // whose module the source is in
    Program *const owner;   // whose arena the code is in; it differs for a copy
    bool is_constructor;    // returns its first argument, whatever the bytecode says
    bool is_method;
    struct JitFunction *jit;
    const void *native_entry; // what native code calls
    uint64_t heat;            // roughly the fuel that it has used in the interpreter since it was last compiled
};

// For a function of the program's module. NULL after raising.
Function *zr_new_function(ZrVm *vm, Program *program, const ModuleFunction *source);

// A function with the same source and no history. NULL after raising.
Function *zr_copy_function(ZrVm *vm, Function *original, Program *owner);

// Empty for a function without one.
Text zr_function_name(const Function *function);

// The number of the exception handler that covers a bytecode instruction, or NO_INDEX.
uint32_t zr_find_handler(const Function *function, uint32_t position);

// The bytecode that an instruction of the function stands for.
static inline const Bytecode *bytecode_of(const Function *function, const Instruction *instruction) {
    ASSERT(instruction >= function->code && instruction < function->code + function->code_count);
    return &function->source->code.items[function->origins[instruction - function->code]];
}

// The name that an instruction's bytecode has as its first operand.
static inline String *name_at(const Function *function, const Instruction *instruction) {
    return as_string(program_constant(function->program, bytecode_of(function, instruction)->operands[0]));
}

extern const KindHooks zr_function_hooks;

#endif
