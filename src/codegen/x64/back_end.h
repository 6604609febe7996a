// What a back end provides, besides the registers that plan.h includes. There is one so far, in x64/.
#ifndef ZR_CODEGEN_X64_BACK_END_H
#define ZR_CODEGEN_X64_BACK_END_H

#include "codegen/target/image.h"

// Code that all units of a space share. The target's routines for entering and exiting are offsets into one image
// at first, and addresses once that is installed.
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
typedef uint64_t (*ExitDispatcher)(void *context, const CodeSpace *space, const uint64_t *frame, uint32_t exit);

// Returns false if the processor lacks something that the back end needs.
bool zr_target_features(bool baseline_only, unsigned *features);

int zr_target_argument_register(uint32_t index);

// Fills in the operands and constraints of selection->step.
void zr_target_select(Selection *selection);

void zr_target_emit(Image *image, Plan *plan, const Environment *environment);
void zr_target_emit_routines(Image *image, Arena *arena, Environment *environment, ExitDispatcher dispatch,
                             const CodeSpace *space);
void zr_target_emit_adapter(Image *image, Arena *arena, const Environment *environment, AdaptedFunction function,
                            void *data);

// Makes the image's bytes fit to run at `address`.
void zr_target_link(Image *image, uintptr_t address);

#endif
