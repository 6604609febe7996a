// Turns SSA graphs into machine code, and runs it.
//
// A space owns the executable memory of one client, such as one virtual machine; each compiled function is a unit in
// it. Native code keeps the client's context and its fuel in registers. It calls other native code in a convention of
// its own, so C gets in through zr_code_call and stands in for a native function through zr_code_adapter.
#ifndef ZR_CODEGEN_RUNTIME_CODE_H
#define ZR_CODEGEN_RUNTIME_CODE_H

#include "base/text/text.h"
#include "codegen/ssa/ssa.h"
#include "codegen/target/link.h"

typedef struct CodeSpace CodeSpace;
typedef struct CodeUnit CodeUnit;

// ---- Exits

typedef struct {
    CodeUnit *unit;
    void *data;     // of the state
    uint32_t tag;   // of the exit
    uint32_t count; // of the state's values
    const uint32_t *places;
    const uint64_t *frame;
} CodeExit;

typedef struct {
    SsaType type; // as it was given to zr_ssa_state
    uint64_t bits;
} CodeValue;

// The collector no longer sees these values: read them all before anything can move.
CodeValue zr_code_exit_value(const CodeExit *exit, uint32_t index);

// What it returns becomes the result of the function that exited. It may run for long, and call native code.
typedef uint64_t (*ExitHandler)(void *context, const CodeExit *exit);

// ---- Spaces

typedef struct {
    Allocator allocator; // for everything but the code itself
    // Told of executable memory before it is mapped, which it may refuse, and with a negative size once it is unmapped.
    // It gets the allocator's context, and may be NULL.
    bool (*account)(void *context, ptrdiff_t bytes);
    ExitHandler handle_exit;
    int32_t link_offset; // of a CodeLink in the context
    int32_t fuel_offset; // of an int64_t in the context, which is up to date whenever C code that may use it runs
    bool baseline_only;  // use no optional instructions of the processor
} CodeOptions;

// Maps nothing yet. Returns NULL if memory runs out or the processor is not supported.
CodeSpace *zr_code_space_new(const CodeOptions *options);

// Frees its units too. Accepts NULL.
void zr_code_space_free(CodeSpace *space);

// ---- Units

typedef enum {
    CODE_OK,
    CODE_OUT_OF_MEMORY,
    CODE_TOO_LARGE, // compiling would take too long, or the frame would be too large
    CODE_REFUSED,   // the system grants no executable memory: there is no use in trying again
    CODE_INVALID,   // validation found a fault, which the log names
} CodeStatus;

typedef struct {
    void *data;       // for zr_code_data
    TextBuilder *log; // if not NULL, gets the SSA after each pass
    bool validate;    // check the graph before and after each pass
} UnitOptions;

// Uses the graph up. It works in the graph's arena under a protection of its own, so it always returns.
CodeStatus zr_code_compile(CodeSpace *space, SsaGraph *graph, const UnitOptions *options, CodeUnit **unit);

// Makes a unit that native code can call like any other, and that calls `function`. It shows as no frame.
CodeStatus zr_code_adapter(CodeSpace *space, AdaptedFunction function, void *data, CodeUnit **unit);

// The unit must have no frame on the stack, and nothing may call it afterwards.
void zr_code_free(CodeSpace *space, CodeUnit *unit);

// The address to call, which is also the first of zr_code_size bytes of instructions.
const void *zr_code_entry(const CodeUnit *unit);
size_t zr_code_size(const CodeUnit *unit);
void *zr_code_data(const CodeUnit *unit);

// Calls native code from C. The frames that it makes form a segment, which `segment_data` identifies in walks.
uint64_t zr_code_call(CodeSpace *space, void *context, const void *entry, const uint64_t *arguments, uint32_t count,
                      void *segment_data);

// ---- Walking the stack
//
//     for (CodeFrame frame = zr_code_walk(space, context); zr_code_next_frame(&frame);)
//         for (uint32_t i = 0; i < frame.root_count; i++) visit(zr_code_root(&frame, i));

typedef struct {
    CodeUnit *unit;
    void *data;          // of the call that the frame is in; NULL if it has exited
    void *segment_data;  // of the zr_code_call that it runs under
    bool starts_segment; // it is the innermost frame of its segment
    bool has_exited;     // the exit handler has taken its place; it has no roots
    uint32_t root_count;

    // The walk's own.
    const CodeSpace *space;
    const struct CodeSegment *segment;
    const uint32_t *roots;
    uint64_t *base, *next;
} CodeFrame;

typedef struct {
    SsaType type; // SSA_REF or SSA_BOXED
    uint64_t *word;
} CodeRoot;

// Goes through all native frames, innermost first. Every segment must be at a safepoint, in an adapted function or in
// the exit handler.
CodeFrame zr_code_walk(const CodeSpace *space, void *context);
bool zr_code_next_frame(CodeFrame *frame);

// One object may be behind several roots, but no word is given twice.
CodeRoot zr_code_root(const CodeFrame *frame, uint32_t index);

#endif
