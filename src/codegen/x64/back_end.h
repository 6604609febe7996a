// What the x86-64 back end offers to src/codegen/runtime, which calls it by name. docs/codegen.md lists what is tied
// to this processor outside this folder.
#ifndef ZR_CODEGEN_X64_BACK_END_H
#define ZR_CODEGEN_X64_BACK_END_H

#include "codegen/target/image.h"
#include "codegen/target/link.h"
#include "codegen/target/selection.h"

struct CodeSpace;

// The trampolines that all units of a space share: from C into native code, from an exit to its handler, and to a
// helper with all registers saved. They are offsets into one image at first, and addresses once that is installed.
typedef enum { ROUTINE_ENTER, ROUTINE_EXIT, ROUTINE_CALL_PRESERVING, ROUTINE_COUNT } Routine;

// What generated code needs to know of the space that it will run in.
typedef struct {
    unsigned features;
    int32_t link_offset, fuel_offset;
    uintptr_t routines[ROUTINE_COUNT];
} Environment;

// The C type of ROUTINE_ENTER. It reads MOST_NATIVE_ARGUMENTS arguments.
typedef uint64_t (*EnterRoutine)(void *context, const void *entry, const uint64_t *arguments);

// What ROUTINE_EXIT calls, with the registers saved below `frame`.
typedef uint64_t (*ExitDispatcher)(void *context, const struct CodeSpace *space, const uint64_t *frame, uint32_t exit);

// Returns false if the processor lacks something that the back end needs.
bool zr_x64_features(bool baseline_only, unsigned *features);

int argument_register(uint32_t index);

// Fills in the operands and constraints of selection->step.
void zr_x64_select(Selection *selection);

// Each of these three fills an empty image.
void zr_x64_emit_function(Image *image, Plan *plan, const Environment *environment);
void zr_x64_emit_routines(Image *image, Arena *arena, Environment *environment, ExitDispatcher dispatch,
                          const struct CodeSpace *space);
void zr_x64_emit_adapter(Image *image, Arena *arena, const Environment *environment, AdaptedFunction function,
                         void *data);

// Makes the image's bytes fit to run at `address`.
void zr_x64_link(Image *image, uintptr_t address);

#endif
