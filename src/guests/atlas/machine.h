// A running Atlas77 program: its heap, its stack, and what the interpreter and native code both call.
//
// A value is 64 bits without a tag. Strings, arrays and structs are objects with a count of references, and a type
// that says which of their members are references in turn. A string holds code points, so that it can be indexed and
// changed in constant time. A function here that can fail ends the run, and returns false, NULL or 0.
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
    if (size == 8) return object_words(object)[index];
    return size == 4 ? object_characters(object)[index] : ((const uint8_t *)(object + 1))[index];
}

static inline void store_element(AtlasObject *object, uint8_t size, uint64_t index, uint64_t value) {
    if (size == 8) object_words(object)[index] = value;
    if (size == 4) object_characters(object)[index] = (uint32_t)value;
    if (size == 1) ((uint8_t *)(object + 1))[index] = (uint8_t)value;
}

// ---- heap.c

void zr_atlas_start_heap(AtlasMachine *machine);
void zr_atlas_free_heap(AtlasMachine *machine);

// A zeroed object with one reference. It may collect cycles first, which needs every count to be right.
AtlasObject *zr_atlas_allocate(AtlasMachine *machine, const AtlasType *type, uint64_t length);

// Frees an object whose count has reached zero, and all that only it refers to.
void zr_atlas_destroy(GuestRun *run, AtlasObject *object);

void zr_atlas_collect_cycles(AtlasMachine *machine);

// As zr_guest_grow, after a collection if there is little room.
void *zr_atlas_grow(AtlasMachine *machine, void *block, size_t *size, uint64_t wanted);

// ---- text.c

// Adds to `machine->text`: so many bytes for the caller to fill in, or a text.
char *zr_atlas_extend_text(AtlasMachine *machine, size_t size);
bool zr_atlas_add_text(AtlasMachine *machine, Text text);

// Makes `machine->text` the text of a value. With `prints`, it is written out as it grows, and only the rest is left.
bool zr_atlas_format(AtlasMachine *machine, const AtlasType *type, uint64_t value, bool prints);

static inline Text formatted_text(const AtlasMachine *machine) {
    return (Text){machine->text ? machine->text : "", machine->text_size};
}

// A string of the text's code points, with U+FFFD for each stray byte.
AtlasObject *zr_atlas_string(AtlasMachine *machine, const AtlasType *type, Text text);

// A short account of a value, for --trace.
void zr_atlas_summarise(TextBuilder *out, const AtlasMachine *machine, const AtlasType *type, uint64_t value);

// ---- cast.c, input.c and library.c

uint64_t zr_atlas_cast(AtlasMachine *machine, const AtlasSite *site, uint64_t value);
uint64_t zr_atlas_saturate(AtlasTag tag, double number);

// The next line of standard input without its end, which is empty once the input has ended.
uint64_t zr_atlas_read_line(AtlasMachine *machine, const AtlasType *type);

uint64_t zr_atlas_call_external(AtlasMachine *machine, const AtlasSite *site, const uint64_t arguments[3]);

// ---- operations.c

// Does a step that is too long to write out in the interpreter or in native code, on the values of its operands.
uint64_t zr_atlas_perform(GuestRun *run, const AtlasStep *step, uint64_t a, uint64_t b, uint64_t c);

// Ends the run because a step cannot work on these values, unless the run has ended.
void zr_atlas_fail(AtlasMachine *machine, const AtlasStep *step, uint64_t a, uint64_t b);

bool zr_atlas_fail_on_zero(AtlasMachine *machine);

// ---- interpret.c and native.c

// Makes room for a frame at `base`, counted in words.
uint64_t *zr_atlas_new_frame(AtlasMachine *machine, const AtlasBody *body, size_t base);

// Runs a call whose frame is at `base` and holds its arguments. If that ends the run, it adds the places of its calls.
uint64_t zr_atlas_interpret(AtlasMachine *machine, const AtlasBody *body, size_t base);

// Returns false, having run nothing, if the program cannot be compiled.
bool zr_atlas_run_native(Arena *arena, AtlasMachine *machine, uint64_t *result);

#endif
