// A loaded module. Like any object, a program is collected when nothing refers to it.
#ifndef ZR_VM_OBJECTS_PROGRAM_H
#define ZR_VM_OBJECTS_PROGRAM_H

#include "vm/objects/slots.h"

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
    _Alignas(8) Slot constants;     // each of these is Slots that never move
    Slot globals, imports, classes;
    Slot functions; // a closure for each; those of functions that capture are never seen
};

// An empty program, which the caller roots, gives a module and links. NULL after raising.
Program *zr_new_program(ZrVm *vm);

// The current value of an export, or VALUE_ABSENT.
Value zr_find_export(const Program *program, Text name);

// Zeroed memory that lasts as long as the program, or NULL. It neither collects nor raises.
void *zr_program_memory(Program *program, size_t size);

// Must come before the program's code or caches point to an object that its tables do not hold. False if there is no
// memory; it neither collects nor raises.
bool zr_keep_alive(ZrVm *vm, Program *program, void *old_object);

static inline Value program_function(const Program *program, uint32_t index) {
    ASSERT(index < program->module->functions.count);
    return slots_of(program->functions)[index];
}

static inline Value program_constant(const Program *program, uint32_t index) {
    ASSERT(index < program->module->constants.count);
    return slots_of(program->constants)[index];
}

extern const KindHooks zr_program_hooks;

#endif
