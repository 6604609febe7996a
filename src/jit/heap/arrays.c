#include "jit/heap/arrays.h"

#include "jit/heap/allocation.h"
#include "jit/heap/barrier.h"
#include "jit/heap/loads.h"
#include "jit/runtime/helpers.h"
#include "jit/state/guards.h"
#include "jit/state/shorthand.h"
#include "vm/objects/array.h"

// An empty array is about to be filled.
enum { ROOM_IN_EMPTY_ARRAY = 4 };

static SsaAccess count_access(SsaValue *array) { return at(array, offsetof(Array, count), ALIAS_COUNT); }
static SsaAccess capacity_access(SsaValue *array) { return at(array, offsetof(Array, capacity), ALIAS_STORAGE); }
static SsaAccess storage_access(SsaValue *array) { return at(array, offsetof(Array, storage), ALIAS_STORAGE); }

static SsaAccess slot_access(SsaValue *slots, uint32_t index) {
    return at(slots, offsetof(Slots, items) + index * sizeof(Value), ALIAS_ELEMENT);
}

static SsaAccess element_access(const Builder *b, SsaValue *array, SsaValue *index) {
    return indexed(slot_access(load_reference(b, storage_access(array)), 0), index, sizeof(Value));
}

// As try_array: the array and its slots come from one bump.
SsaValue *zr_build_new_array(Builder *b, SsaValue *const *elements, uint32_t count) {
    uint32_t capacity = count ? count : ROOM_IN_EMPTY_ARRAY;
    size_t slots_size = sizeof(Slots) + capacity * sizeof(Value);
    SsaValue *array = zr_build_bump(b, sizeof(Array) + slots_size);
    SsaValue *slots = unary(b, SSA_REF_FROM_BITS, binary(b, SSA_ADD, unary(b, SSA_BITS, array), i64(b, sizeof(Array))));
    zr_build_initialise_header(b, array, KIND_ARRAY, sizeof(Array), NULL);
    zr_build_initialise_integer(b, count_access(array), count);
    zr_build_initialise_integer(b, capacity_access(array), capacity);
    zr_build_initialise_slot(b, storage_access(array), unary(b, SSA_BOX, slots));
    zr_build_initialise_header(b, slots, KIND_SLOTS, slots_size, NULL);
    for (uint32_t i = 0; i < count; i++) zr_build_initialise_slot(b, slot_access(slots, i), elements[i]);
    zr_build_initialise_to_zero(b, slot_access(slots, count), capacity - count);
    return array;
}

SsaValue *zr_build_array_count(const Builder *b, SsaValue *array) { return load_size(b, count_access(array)); }

Item zr_build_array_get(Builder *b, SsaValue *array, SsaValue *index, Type type) {
    return build_load(b, element_access(b, array, index), type);
}

void zr_build_array_set(Builder *b, SsaValue *array, SsaValue *index, Item element) {
    zr_build_store(b, element_access(b, array, index), element);
}

// With that guard, growing can fail only for lack of memory, which ends the run.
SsaValue *zr_build_array_make_room(Builder *b, SsaValue *array) {
    SsaValue *count = zr_build_array_count(b, array);
    guard(b, binary(b, SSA_LESS, count, i32(b, MOST_ELEMENTS)));
    SsaValue *is_full = binary(b, SSA_EQUAL, count, load_size(b, capacity_access(array)));
    SsaCall grow = {.function = (CFunction)zr_jit_grow_array,
                    .writes = MACHINE_ALIASES | ALIAS_BIT(ALIAS_STORAGE),
                    .is_safepoint = true,
                    .data = (void *)zr_place(b)};
    zr_ssa_call_if(b->graph, is_full, NULL, &grow, &array, 1, zr_exit_without_frames(b));
    return count;
}

void zr_build_array_push(Builder *b, SsaValue *array, SsaValue *count, Item element) {
    zr_build_array_set(b, array, count, element);
    zr_build_store_integer(b, count_access(array), binary(b, SSA_ADD, count, i32(b, 1)));
}

// Slots past the count hold no reference.
Item zr_build_array_pop(Builder *b, SsaValue *array) {
    SsaValue *count = zr_build_array_count(b, array);
    guard(b, binary(b, SSA_GREATER, count, i32(b, 0)));
    SsaValue *last = binary(b, SSA_SUBTRACT, count, i32(b, 1));
    SsaAccess slot = element_access(b, array, last);
    Item element = build_load(b, slot, TYPE_ANY);
    zr_build_store_scalar(b, slot, boxed_constant(b, 0));
    zr_build_store_integer(b, count_access(array), last);
    return element;
}
