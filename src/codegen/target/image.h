// Machine code before it has an address, and the tables that describe its frames: a stack map for each safepoint, and
// for each exit where the values of its state are.
#ifndef ZR_CODEGEN_TARGET_IMAGE_H
#define ZR_CODEGEN_TARGET_IMAGE_H

#include "codegen/target/plan.h"

// A place says in 32 bits where a value is: its type, two flags, and an index. That counts words from the start of the
// save area below the frame, or for a constant, places from the first of its exit.
enum { PLACE_TYPE_MASK = 7, PLACE_NEEDS_BOX = 8, PLACE_IS_CONSTANT = 16, PLACE_INDEX_SHIFT = 5 };

_Static_assert((int)SSA_BOXED <= PLACE_TYPE_MASK, "a place must hold any type");

typedef struct {
    void *data;
    uint32_t offset; // of the return address
    uint32_t first_place, place_count;
    bool is_exit;
} SafepointRecord;

typedef struct {
    void *data;
    uint32_t tag;
    uint32_t first_place, place_count;
} ExitRecord;

// What to mend once the address is known; the target gives it its meaning.
typedef struct {
    uint32_t offset;
    uintptr_t callee;
} Relocation;

typedef struct {
    ByteVector bytes;
    uint32_t instruction_size; // constants follow
    uint32_t frame_words;      // without the return address
    VECTOR(Relocation) relocations;
    VECTOR(SafepointRecord) safepoints; // by offset
    VECTOR(ExitRecord) exits;
    IndexVector places;
    const PlanStep *last_exit;
} Image;

// Returns the index of the record for a step's exit, which is the previous one if that is just the same.
uint32_t zr_record_exit(Image *image, const Plan *plan, const PlanStep *step);

void zr_record_safepoint(Image *image, const Plan *plan, const PlanStep *step, uint32_t offset);

#endif
