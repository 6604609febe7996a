// A loaded module, and its functions. Like any object, a program is collected when nothing refers to it.
#ifndef ZR_VM_OBJECTS_PROGRAM_H
#define ZR_VM_OBJECTS_PROGRAM_H

#include "vm/gc/heap.h"

struct Program {
    Object header;
    Arena arena; // the module, and the instructions and caches of the functions that the program owns
    Module *module;
    Text path, folder;
    // A library's functions stay out of traces. Each site that calls one of its methods gets a copy, so that what
    // `map` has seen in one place does not slow it in another.
    bool is_library;
    bool has_started;               // a host has run its top level
    VECTOR(Object *) cached;        // shapes and callees that instructions remember
    struct NativeCode *native_code; // what the JIT has made for its functions
    _Alignas(8) Value constants;    // each of these is Slots that never move
    Value globals, imports, classes;
    Value functions; // a closure for each; those of functions that capture are never seen
};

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
    Program *program;    // whose module the source is in
    Program *owner;      // whose arena the code is in; it differs for a copy
    bool is_constructor; // returns its first argument, whatever the bytecode says
    bool is_method;
    struct JitFunction *jit;
    const void *native_entry; // what native code calls
    uint64_t heat;            // roughly the fuel that it has used in the interpreter since it was last compiled
};

// Links a verified module that lies in the program's arena. False after raising, or with STATUS_REJECTED.
bool zr_link_program(ZrVm *vm, Program *program);

// An empty program, which the caller roots, gives a module and links. NULL after raising.
Program *zr_new_program(ZrVm *vm);

// The current value of an export, or VALUE_ABSENT.
Value zr_find_export(const Program *program, Text name);

// A function with the same source and no history. NULL after raising.
Function *zr_copy_function(ZrVm *vm, Function *original, Program *owner);

// From rooted captures.
Value zr_new_closure(ZrVm *vm, Function *function, const Value *captures, uint32_t count);

// Zeroed memory that lasts as long as the program, or NULL. Neither of these collects or raises.
void *zr_program_memory(Program *program, size_t size);
bool zr_keep_alive(Program *program, void *old_object);

// Empty for a function without one.
Text zr_function_name(const Function *function);

static inline Value program_function(const Program *program, uint32_t index) {
    return slots_of(program->functions)[index];
}

static inline Value program_constant(const Program *program, uint32_t index) {
    return slots_of(program->constants)[index];
}

// The bytecode that an instruction of the function stands for.
static inline const Bytecode *bytecode_of(const Function *function, const Instruction *instruction) {
    return &function->source->code.items[function->origins[instruction - function->code]];
}

// The name that an instruction's bytecode has as its first operand.
static inline String *name_at(const Function *function, const Instruction *instruction) {
    return as_string(program_constant(function->program, bytecode_of(function, instruction)->operands[0]));
}

#endif
