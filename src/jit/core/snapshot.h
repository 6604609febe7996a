// Snapshots: how to make interpreter frames from the words that an exit of native code hands over. state/guards.c takes
// them while building, and runtime/deoptimise.c follows them.
#ifndef ZR_JIT_CORE_SNAPSHOT_H
#define ZR_JIT_CORE_SNAPSHOT_H

#include "vm/feedback/inline_cache.h"

// An instruction, and the calls through which it was inlined.
typedef struct Place {
    Function *function;
    Instruction *instruction;
    const struct Place *caller;
} Place;

// Why native code deoptimises. With EXIT_SIGNAL the instruction has been carried out as far as it goes; with all others
// it has not begun.
typedef enum {
    EXIT_GUARD,  // a speculation about the instruction was wrong
    EXIT_UNSEEN, // the code that comes next had never run, and was not compiled
    EXIT_BOUNDS, // the counter of the loop that comes next would outrun an array, if nothing else ended the loop
    EXIT_PLAIN,  // nothing is wrong with the code: the C stack is full, or a self-test asked for it
    EXIT_POLL,   // a limit was reached
    EXIT_SIGNAL, // the instruction called something that returned VALUE_FAILED
} ExitKind;

// How to get a value back from the words of an exit.
typedef enum { RECIPE_WORD, RECIPE_BOOLEAN, RECIPE_CHARACTER, RECIPE_OBJECT } RecipeKind;

typedef struct {
    RecipeKind kind;
    uint32_t index;  // of the word or of the object
    uint32_t target; // for a register: where it goes among the pending values
} Recipe;

// The kinds of object that scalar replacement knows, with what their model and their fields are. Objects of all other
// kinds are only ever made by the machine's own functions.
typedef enum {
    VIRTUAL_RECORD = KIND_RECORD,             // its Shape; its fields, which are all inline
    VIRTUAL_ARRAY = KIND_ARRAY,               // none; its elements
    VIRTUAL_CLOSURE = KIND_CLOSURE,           // its Function; its captures
    VIRTUAL_BOUND_METHOD = KIND_BOUND_METHOD, // the method; the receiver
    VIRTUAL_CELL = KIND_CELL,                 // none; its value
    VIRTUAL_RANGE = KIND_RANGE,               // none; start, end and a constant step, all integers
} VirtualKind;

// How to make an object that scalar replacement has removed. Its fields may be objects that are listed before it.
typedef struct {
    VirtualKind kind;
    void *model;
    uint32_t count;
    Recipe *fields;
} ObjectPlan;

enum { MOST_PLANNED_FIELDS = MOST_FIELDS };

typedef struct {
    const Place *place; // NULL if the exit needs no frames
    uint32_t feedback;  // what the instruction had seen when it was compiled
    uint32_t owed;      // fuel that was spent but not yet subtracted
    bool has_exited, has_handler;
    uint32_t object_count, register_count;
    ObjectPlan *objects;
    Recipe *registers;
} Snapshot;

// What follows the registers of a pending frame.
typedef struct {
    Value closure, function;
    Value instruction; // its address, which to the collector looks like a tiny double
} FrameTrailer;

enum { TRAILER_VALUES = sizeof(FrameTrailer) / sizeof(Value) };

// A summary of an instruction's feedback, which changes whenever that does.
static inline uint32_t feedback_summary(const Instruction *instruction) {
    bool has_table = instruction->variant == VARIANT_GET_CACHED || instruction->variant == VARIANT_SET_CACHED ||
                     instruction->variant == VARIANT_CALL_CACHED;
    return instruction->seen | (uint32_t)instruction->variant << 8 |
           (has_table ? instruction_cache(instruction)->count << 16 : 0);
}

#endif
