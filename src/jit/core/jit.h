// The just-in-time compiler, as it is while programs run. builder.h has the part that compiles.
//
// Native code keeps its frames on the C stack and guesses freely. It has one answer to everything that it cannot do
// itself, be it a failed guess, a yield, the end of the fuel or a C stack that is full: it leaves. The frame that
// meets the trouble writes down the interpreter frames that it stands for and returns VALUE_FAILED, upon which each
// native caller does the same. The interpreter gets them all, and goes on as if it had been running all along.
#ifndef ZR_JIT_CORE_JIT_H
#define ZR_JIT_CORE_JIT_H

#include "codegen/runtime/code.h"
#include "vm/core/jit_hooks.h"
#include "vm/objects/function.h"

// Larger functions stay with the interpreter.
enum { MOST_COMPILED_REGISTERS = 1024, MOST_COMPILED_INSTRUCTIONS = 20000 };

// A native function takes its closure (or, if it captures nothing, its Function), then all its parameters, then, if
// some of them are optional, the number that were given.
static inline uint32_t passed_values(const Function *function) {
    return function->source->parameter_count + (function->plain_count == NO_INDEX);
}

static inline bool is_natively_callable(const Function *function) {
    return passed_values(function) < MOST_NATIVE_ARGUMENTS;
}

static inline uint32_t register_count(const Function *function) {
    return function->frame_bytes / (uint32_t)sizeof(Value);
}

// An instruction, and the calls through which it was inlined.
typedef struct Place {
    Function *function;
    Instruction *instruction;
    const struct Place *caller;
} Place;

// The tags of exits.
typedef enum {
    EXIT_GUESS,  // a guess about the instruction failed
    EXIT_UNSEEN, // the code that comes next had never run, and was not compiled
    EXIT_BOUNDS, // the counter of the loop that comes next would outrun an array, if nothing else ended the loop
    EXIT_PLAIN,  // nothing is wrong with the code: the C stack is full, or a self-test asked for it
    EXIT_POLL,   // a limit was reached
    EXIT_SIGNAL, // the instruction called something that returned VALUE_FAILED
} ExitKind;

// How to get a value back from the words that an exit hands over.
enum { RECIPE_WORD, RECIPE_BOOLEAN, RECIPE_CHARACTER, RECIPE_OBJECT };

typedef struct {
    uint8_t kind;
    uint32_t index;  // of the word or of the object
    uint32_t target; // for a register: where it goes among the pending values
} Recipe;

// An object that native code never made, since it did not need to. Its fields may be objects listed before it.
typedef struct {
    Kind kind;
    void *model; // the Shape of a record, the Function of a closure, the method of a bound one
    uint32_t count;
    Recipe *fields;
} ObjectPlan;

typedef struct {
    const Place *place;
    uint32_t feedback; // what the instruction had seen when it was compiled
    uint32_t owed;     // fuel that was spent but not yet subtracted
    bool has_exited, has_handler;
    uint32_t object_count, register_count;
    ObjectPlan *objects;
    Recipe *registers;
} Snapshot;

// A function compiled from one entry: its start, or a loop. It lasts as long as the program that owns the function.
typedef struct NativeCode {
    struct NativeCode *next_of_program, *next_loop;
    Arena arena; // its places and snapshots
    CodeUnit *unit;
    Function *function;
    Instruction *loop; // NULL if it is entered by a call
    uint32_t exits;
    bool is_abandoned;
} NativeCode;

typedef struct JitFunction {
    NativeCode *loops;
    uint32_t compilations, loop_entries;
    int32_t early_departures; // rises when the code has to leave before it has done much
    bool is_barred;
    bool has_mispredicted; // so its loops check bounds turn by turn
    uint8_t blames[]; // for each instruction, how often a guess failed there that its feedback gave no cause to doubt
} JitFunction;

// Frames on their way to the interpreter, innermost first. Each is its registers, then a FrameTrailer.
typedef struct {
    Value *values;
    size_t count, capacity;
    // If fibers were running on top of those frames: the one that they resumed, and the one that was running.
    Value child, running;
    bool must_poll;
} PendingFrames;

typedef struct {
    Value closure, function;
    Value instruction; // its address, which to the collector looks like a tiny double
} FrameTrailer;

enum { TRAILER_VALUES = sizeof(FrameTrailer) / sizeof(Value) };

typedef struct Jit {
    CodeSpace *space;
    const void *adapter;     // what native code calls for a function that has none
    int64_t other_slice;     // of the tier that is not running
    size_t spared_stack;     // bytes of the C stack that native frames leave to the library and to callbacks
    uint32_t forced_failure; // under STRESS_GUESSES, counts down to the next one
    int64_t rest; // fuel to interpret before the next compilation, so that fuel bounds the time of compiling too
    uint32_t argument_count; // the scratch registers that are roots, while a native works on them in place
    PendingFrames pending;
    Value scratch[MOST_COMPILED_REGISTERS]; // where native code puts the operands of a helper
} Jit;

// What the compiler knows of a translated function, made if need be; NULL if there is no memory for that.
JitFunction *zr_jit_function(Function *function);

// A summary of an instruction's feedback, which changes whenever that does.
uint32_t zr_feedback_of(const Instruction *instruction);

// Builds and compiles. The code has its function and its loop set.
CodeStatus zr_compile_native(ZrVm *vm, NativeCode *code);

// Keeps count of failed guesses, and abandons code that has too many.
void zr_note_exit(ZrVm *vm, NativeCode *code, Snapshot *snapshot, ExitKind kind);

// Keeps count of yields, and bars a function whose native code does too little between them to be worth leaving.
void zr_note_yield(ZrVm *vm, Function *function, int64_t fuel_used);

// Runs the innermost frame from its instruction, which is the start of its function or the code's loop.
bool zr_run_native(ZrVm *vm, const void *entry, bool is_loop);

// Whether there is enough C stack, depth and fuel left for that.
bool zr_has_room_for_native(const ZrVm *vm);

// Runs a call that native code has started on a stack of its own, as zr_run_stack does.
Value zr_run_nested(ZrVm *vm, Fiber *stack, bool is_ready);

uint64_t zr_adapt_call(void *context, uint64_t *arguments, void *data);
uint64_t zr_handle_exit(void *context, const CodeExit *exit);

// Adds a fiber's frames to the pending ones. False after raising.
bool zr_set_frames_aside(ZrVm *vm, const Fiber *fiber);

// Puts the pending frames in place of the running fiber's innermost one. False after raising.
bool zr_rebuild_frames(ZrVm *vm);

void zr_drop_pending_frames(ZrVm *vm);

// Writes a line to the log, if there is one: the place, and then the rest.
void zr_jit_log(const ZrVm *vm, const Function *function, const Instruction *instruction, const char *format, ...)
    PRINTF_LIKE(4, 5);

#endif
