// The state of a running Atlas77 program, which the interpreter and native code share: its heap and its stack.
//
// A value is 64 bits without a tag. Strings, arrays and structs are objects with a count of references, and a type
// that says which of their members are references in turn. A string holds code points, so that it can be indexed and
// changed in constant time. A function of the machine that can fail ends the run, and returns false, NULL or 0.
#ifndef ZR_GUESTS_ATLAS_MACHINE_H
#define ZR_GUESTS_ATLAS_MACHINE_H

#include "base/number/number.h"
#include "guests/atlas/step.h"

// All objects are linked in one ring, which is how the collector of cycles finds them.
typedef struct AtlasObject {
    _Alignas(8) struct AtlasObject *next;
    struct AtlasObject *previous;
    const AtlasType *type;
    uint32_t references, length;
} AtlasObject;

enum {
    ATLAS_STACK_WORDS = 1 << 24,
    ATLAS_LARGEST_SPARE = 16, // in words: freed objects up to this size are kept for reuse
};

typedef struct {
    GuestRun *run;
    const AtlasAnalysis *analysis;
    const AtlasBody *bodies;

    uint64_t *stack;
    size_t stack_size; // in bytes

    AtlasObject ring;
    AtlasObject *spares[ATLAS_LARGEST_SPARE + 1];
    uint64_t heap_size, next_collection; // in bytes, with the spares

    char *text; // where the text of a value is built
    size_t text_size, text_capacity;
    uint64_t random_state;

    struct AtlasNative *native;
} AtlasMachine;

static inline AtlasObject *as_object(uint64_t value) { return (AtlasObject *)(uintptr_t)value; }
static inline uint64_t object_value(const AtlasObject *object) { return (uintptr_t)object; }
static inline uint64_t *object_words(const AtlasObject *object) { return (uint64_t *)(object + 1); }
static inline uint32_t *object_characters(const AtlasObject *object) { return (uint32_t *)(object + 1); }

static inline uint64_t load_element(const AtlasObject *object, uint8_t size, uint64_t index) {
    ASSERT(size == object->type->element_size && index < object->length);
    if (size == 8) return object_words(object)[index];
    return size == 4 ? object_characters(object)[index] : ((const uint8_t *)(object + 1))[index];
}

static inline void store_element(AtlasObject *object, uint8_t size, uint64_t index, uint64_t value) {
    ASSERT(size == object->type->element_size && index < object->length);
    if (size == 8) object_words(object)[index] = value;
    if (size == 4) object_characters(object)[index] = (uint32_t)value;
    if (size == 1) ((uint8_t *)(object + 1))[index] = (uint8_t)value;
}

static inline bool atlas_fail_on_zero(AtlasMachine *machine) {
    return zr_guest_stop(machine->run, GUEST_FAILED, "a zero reference is used");
}

#endif
