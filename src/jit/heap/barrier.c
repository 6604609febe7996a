#include "jit/heap/barrier.h"

#include "jit/state/items.h"
#include "jit/state/shorthand.h"

#undef zr_ssa_store // which shorthand.h forbids to all other files

// The loads are of the class that every allocation writes, so they are not kept in registers through whole loops.
static SsaValue *is_in_nursery(const Builder *b, SsaValue *address) {
    SsaValue *offset = binary(b, SSA_SUBTRACT, address, load(b, SSA_I64, VM_FIELD(b, heap.nursery, ALIAS_NURSERY)));
    return binary(b, SSA_BELOW, offset, load(b, SSA_I64, VM_FIELD(b, heap.nursery_size, ALIAS_NURSERY)));
}

static SsaValue *address_in(const Builder *b, SsaValue *boxed) {
    return binary(b, SSA_XOR, unary(b, SSA_BITS, boxed), i64(b, -1));
}

static void go_on_if(const Builder *b, SsaValue *condition, SsaBlock *otherwise, bool is_rare) {
    SsaBlock *next = zr_ssa_block(b->graph);
    if (is_rare) zr_ssa_mark_cold(next);
    zr_ssa_branch(b->graph, condition, next, otherwise);
    zr_ssa_enter(b->graph, next);
}

static SsaValue *slot_address(const Builder *b, SsaValue *start, SsaAccess access) {
    SsaValue *address = binary(b, SSA_ADD, start, i64(b, access.offset));
    if (!access.index) return address;
    return binary(b, SSA_ADD, address,
                  binary(b, SSA_MULTIPLY, unary(b, SSA_ZERO_EXTEND, access.index), i64(b, access.scale)));
}

// As store_needs_remembering, and then the usual case of zr_remember.
static void build_barrier(Builder *b, SsaAccess access, SsaValue *address) {
    SsaBlock *done = zr_ssa_block(b->graph);
    go_on_if(b, is_in_nursery(b, address), done, true);
    SsaValue *start = zr_ssa_type(access.base) == SSA_REF ? unary(b, SSA_BITS, access.base) : access.base;
    go_on_if(b, unary(b, SSA_NOT, is_in_nursery(b, start)), done, false);
    go_on_if(b, unary(b, SSA_NOT, is_in_nursery(b, address_in(b, load(b, SSA_BOXED, access)))), done, false);
    SsaValue *slot = slot_address(b, start, access);
    SsaValue *count = load(b, SSA_I64, VM_FIELD(b, heap.remembered.count, ALIAS_REMEMBERED));
    SsaValue *is_full =
        binary(b, SSA_EQUAL, count, load(b, SSA_I64, VM_FIELD(b, heap.remembered.capacity, ALIAS_REMEMBERED)));
    SsaCall remember = {.function = (CFunction)zr_remember, .writes = ALIAS_BIT(ALIAS_REMEMBERED)};
    zr_ssa_call_if(b->graph, is_full, NULL, &remember, &slot, 1, NO_EXIT);
    go_on_if(b, unary(b, SSA_NOT, is_full), done, false);
    SsaValue *items = load(b, SSA_I64, VM_FIELD(b, heap.remembered.items, ALIAS_REMEMBERED));
    store_outside_heap(b, indexed(at(items, 0, ALIAS_REMEMBERED), count, sizeof(void *)), slot);
    store_outside_heap(b, VM_FIELD(b, heap.remembered.count, ALIAS_REMEMBERED), binary(b, SSA_ADD, count, i64(b, 1)));
    zr_ssa_jump(b->graph, done);
    zr_ssa_enter(b->graph, done);
}

static void write_to_object(Builder *b, SsaAccess access, SsaValue *value) {
    ASSERT(access.alias != ALIAS_FIXED && !(MACHINE_ALIASES & ALIAS_BIT(access.alias)));
    b->state.has_acted = true;
    zr_ssa_store(b->graph, access, value);
}

void zr_build_store(Builder *b, SsaAccess slot, Item item) {
    SsaValue *boxed = zr_box(b, item);
    if (is_numeric(item) || item.type == TYPE_BOOLEAN) {
        zr_build_store_scalar(b, slot, boxed);
        return;
    }
    // The strings of one byte were made before the nursery was emptied for compiling.
    bool may_be_young = item.type != TYPE_CHARACTER && !zr_ssa_is_constant(item.value, NULL);
    if (may_be_young)
        build_barrier(b, slot, item.type == TYPE_ANY ? address_in(b, boxed) : unary(b, SSA_BITS, item.value));
    write_to_object(b, slot, boxed);
}

void zr_build_store_scalar(Builder *b, SsaAccess slot, SsaValue *boxed) {
    ASSERT(zr_ssa_type(boxed) == SSA_BOXED);
    write_to_object(b, slot, boxed);
}

void zr_build_store_shape(Builder *b, SsaValue *record, uint32_t number) {
    ASSERT(number < b->vm->shapes.capacity && b->vm->shapes.by_number[number]);
    write_to_object(b, at(record, offsetof(Object, shape), ALIAS_SHAPE), i32(b, number));
}

void zr_build_store_integer(Builder *b, SsaAccess field, SsaValue *integer) {
    ASSERT(zr_ssa_type(integer) == SSA_I32);
    write_to_object(b, field, integer);
}

static void initialise(const Builder *b, SsaAccess access, SsaValue *value) {
    ASSERT(zr_ssa_type(access.base) == SSA_REF && !zr_ssa_is_constant(access.base, NULL));
    access.flags = SSA_INITIALISING;
    zr_ssa_store(b->graph, access, value);
}

// In two halves, so that a later guard on the shape can see what was stored.
void zr_build_initialise_header(const Builder *b, SsaValue *object, Kind kind, size_t size, const Shape *shape) {
    ASSERT(!kind_is_pinned(kind) && size >= zr_kinds[kind].least_size && (kind == KIND_RECORD) == (shape != NULL));
    Object header = object_header(kind, size);
    uint32_t halves[2];
    memcpy(halves, &header, sizeof halves);
    initialise(b, at(object, 0, shape ? ALIAS_SHAPE : ALIAS_FIXED), i32(b, shape ? shape->number : halves[0]));
    initialise(b, at(object, sizeof halves[0], ALIAS_FIXED), i32(b, halves[1]));
}

void zr_build_initialise_slot(const Builder *b, SsaAccess slot, SsaValue *boxed) {
    ASSERT(zr_ssa_type(boxed) == SSA_BOXED);
    initialise(b, slot, boxed);
}

void zr_build_initialise_to_zero(const Builder *b, SsaAccess first, uint32_t count) {
    for (; count > 0; count--, first.offset += sizeof(Value)) initialise(b, first, boxed_constant(b, 0));
}

void zr_build_initialise_pointer(const Builder *b, SsaAccess field, const void *object) {
    ASSERT(!is_young(b->vm, reference_value(object)));
    initialise(b, field, ssa_pointer(b->graph, object));
}

void zr_build_initialise_integer(const Builder *b, SsaAccess field, uint32_t integer) {
    initialise(b, field, i32(b, integer));
}
