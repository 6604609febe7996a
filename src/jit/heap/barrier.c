// Allocation and the write barrier, inline.
#include "jit/state/builder.h"

#include "vm/objects/bound_method.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"
#include "vm/runtime/access.h"

#define HEAP_FIELD(b, field, alias) at(machine(b), offsetof(ZrVm, heap.field), alias)

Alias zr_field_alias(Builder *b, const String *name) {
    uint32_t number = 0;
    while (number < b->field_names.count && b->field_names.items[number] != name) number++;
    if (number == b->field_names.count) PUSH(b->arena, &b->field_names, name);
    return (Alias)(ALIAS_FIRST_FIELD + number % (ALIAS_CLASS_COUNT - ALIAS_FIRST_FIELD));
}

static SsaValue *bump(Builder *b, size_t size) {
    SsaValue *start = load(b, SSA_I64, HEAP_FIELD(b, next, ALIAS_NURSERY));
    SsaValue *end = binary(b, SSA_ADD, start, i64(b, (int64_t)size));
    zr_ssa_store(b->graph, HEAP_FIELD(b, next, ALIAS_NURSERY), end);
    SsaValue *is_full = binary(b, SSA_ABOVE, end, load(b, SSA_I64, HEAP_FIELD(b, limit, ALIAS_NURSERY)));
    SsaCall collect = {.function = (CFunction)zr_jit_allocate,
                       .result = SSA_REF,
                       .writes = ALIAS_BIT(ALIAS_NURSERY) | ALIAS_BIT(ALIAS_REMEMBERED),
                       .is_safepoint = true,
                       .data = (void *)zr_place(b)};
    return zr_ssa_call_if(b->graph, is_full, unary(b, SSA_REF_FROM_BITS, start), &collect,
                          (SsaValue *[]){i64(b, (int64_t)size)}, 1, zr_exit_for_good(b));
}

static void initialise(const Builder *b, SsaValue *object, size_t offset, Alias alias, SsaValue *value) {
    SsaAccess access = at(object, offset, alias);
    access.flags = SSA_INITIALISING;
    zr_ssa_store(b->graph, access, value);
}

// In two halves, so that a later check of the shape can see what was stored.
static void build_header(const Builder *b, SsaValue *object, Kind kind, size_t size, const Shape *shape) {
    Object header = object_header(kind, size);
    uint32_t halves[2];
    memcpy(halves, &header, sizeof halves);
    initialise(b, object, 0, shape ? ALIAS_SHAPE : ALIAS_FIXED, i32(b, shape ? shape->number : halves[0]));
    initialise(b, object, sizeof halves[0], ALIAS_FIXED, i32(b, halves[1]));
}

static SsaValue *new_object(Builder *b, Kind kind, size_t size, const Shape *shape) {
    SsaValue *object = bump(b, size);
    build_header(b, object, kind, size, shape);
    return object;
}

static SsaValue *build_record(Builder *b, const Shape *shape, SsaValue *const *fields) {
    SsaValue *record = new_object(b, KIND_RECORD, record_size(shape->inline_count), shape);
    initialise(b, record, offsetof(Record, overflow), ALIAS_OVERFLOW, boxed_constant(b, VALUE_NIL));
    for (uint32_t i = shape->field_count; i < shape->inline_count; i++)
        initialise(b, record, record_size(i), ALIAS_FIXED, i64(b, 0));
    for (; shape->parent; shape = shape->parent) {
        uint32_t index = shape->field_count - 1U;
        initialise(b, record, record_size(index), zr_field_alias(b, shape->name), fields[index]);
    }
    return record;
}

void zr_grow_overflow(Builder *b, SsaValue *record, const Shape *shape) {
    uint32_t count = shape->field_count - shape->inline_count;
    SsaValue *slots = new_object(b, KIND_SLOTS, sizeof(Slots) + (count + OVERFLOW_STEP) * sizeof(Value), NULL);
    SsaAccess overflow = at(record, offsetof(Record, overflow), ALIAS_OVERFLOW);
    for (uint32_t i = count; i < count + OVERFLOW_STEP; i++)
        initialise(b, slots, sizeof(Slots) + i * sizeof(Value), ALIAS_FIXED, i64(b, 0));
    for (; count > 0; count--, shape = shape->parent) {
        size_t offset = sizeof(Slots) + (count - 1) * sizeof(Value);
        Alias alias = zr_field_alias(b, shape->name);
        initialise(b, slots, offset, alias, load(b, SSA_BOXED, at(load_reference(b, overflow), offset, alias)));
    }
    zr_store_item(b, overflow, typed(TYPE_REFERENCE, slots));
}

// The array and its slots come from one bump. An empty one is about to be filled, so it gets some room.
static SsaValue *build_array(Builder *b, uint32_t count, SsaValue *const *elements) {
    uint32_t capacity = count ? count : 4;
    size_t slots_size = sizeof(Slots) + capacity * sizeof(Value);
    SsaValue *array = bump(b, sizeof(Array) + slots_size);
    SsaValue *slots = unary(b, SSA_REF_FROM_BITS, binary(b, SSA_ADD, unary(b, SSA_BITS, array), i64(b, sizeof(Array))));
    build_header(b, array, KIND_ARRAY, sizeof(Array), NULL);
    initialise(b, array, offsetof(Array, count), ALIAS_COUNT, i32(b, count));
    initialise(b, array, offsetof(Array, capacity), ALIAS_SLOTS, i32(b, capacity));
    initialise(b, array, offsetof(Array, storage), ALIAS_SLOTS, unary(b, SSA_BOX, slots));
    build_header(b, slots, KIND_SLOTS, slots_size, NULL);
    for (uint32_t i = 0; i < capacity; i++) {
        initialise(b, slots, sizeof(Slots) + i * sizeof(Value), ALIAS_ELEMENT,
                   i < count ? elements[i] : boxed_constant(b, 0));
    }
    return array;
}

static SsaValue *build_closure(Builder *b, const Virtual *object, SsaValue *const *captures) {
    SsaValue *closure = new_object(b, KIND_CLOSURE, sizeof(Closure) + object->count * sizeof(Value), NULL);
    initialise(b, closure, offsetof(Closure, function), ALIAS_FIXED, ssa_pointer(b->graph, object->model));
    for (uint32_t i = 0; i < object->count; i++)
        initialise(b, closure, sizeof(Closure) + i * sizeof(Value), ALIAS_FIXED, captures[i]);
    return closure;
}

static SsaValue *build_bound_method(Builder *b, const Object *method, SsaValue *receiver) {
    SsaValue *bound = new_object(b, KIND_BOUND_METHOD, sizeof(BoundMethod), NULL);
    initialise(b, bound, offsetof(BoundMethod, receiver), ALIAS_FIXED, receiver);
    initialise(b, bound, offsetof(BoundMethod, method), ALIAS_FIXED, boxed_constant(b, reference_value(method)));
    return bound;
}

static SsaValue *build_range(Builder *b, const Virtual *range) {
    SsaValue *arguments[4] = {machine(b)};
    for (uint32_t i = 0; i < range->count; i++) arguments[i + 1] = unary(b, SSA_TO_F64, range->fields[i].value);
    SsaCall call = {.function = (CFunction)zr_new_range,
                    .result = SSA_BOXED,
                    .writes = MACHINE_ALIASES,
                    .is_safepoint = true,
                    .uses_fuel = true,
                    .data = (void *)zr_place(b)};
    return zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, zr_ssa_call_c(b->graph, &call, arguments, COUNT_OF(arguments)),
                        zr_exit_for_good(b));
}

SsaValue *zr_build_object(Builder *b, const Virtual *object, SsaValue *const *fields) {
    switch (object->kind) {
    case KIND_RECORD: return build_record(b, object->model, fields);
    case KIND_ARRAY: return build_array(b, object->count, fields);
    case KIND_CLOSURE: return build_closure(b, object, fields);
    case KIND_BOUND_METHOD: return build_bound_method(b, object->model, fields[0]);
    case KIND_RANGE: return build_range(b, object);
    default: break;
    }
    SsaValue *cell = new_object(b, KIND_CELL, sizeof(Cell), NULL);
    initialise(b, cell, offsetof(Cell, value), ALIAS_CELL, fields[0]);
    return cell;
}

// The loads are of the class that every allocation writes, so they are not kept in registers through whole loops.
static SsaValue *is_in_nursery(const Builder *b, SsaValue *address) {
    SsaValue *offset = binary(b, SSA_SUBTRACT, address, load(b, SSA_I64, HEAP_FIELD(b, nursery, ALIAS_NURSERY)));
    return binary(b, SSA_BELOW, offset, load(b, SSA_I64, HEAP_FIELD(b, nursery_size, ALIAS_NURSERY)));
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
    SsaValue *count = load(b, SSA_I64, HEAP_FIELD(b, remembered.count, ALIAS_REMEMBERED));
    SsaValue *is_full =
        binary(b, SSA_EQUAL, count, load(b, SSA_I64, HEAP_FIELD(b, remembered.capacity, ALIAS_REMEMBERED)));
    SsaCall remember = {.function = (CFunction)zr_remember, .writes = ALIAS_BIT(ALIAS_REMEMBERED)};
    zr_ssa_call_if(b->graph, is_full, NULL, &remember, &slot, 1, NO_EXIT);
    go_on_if(b, unary(b, SSA_NOT, is_full), done, false);
    SsaValue *items = load(b, SSA_I64, HEAP_FIELD(b, remembered.items, ALIAS_REMEMBERED));
    zr_ssa_store(b->graph, indexed(at(items, 0, ALIAS_REMEMBERED), count, sizeof(void *)), slot);
    zr_ssa_store(b->graph, HEAP_FIELD(b, remembered.count, ALIAS_REMEMBERED), binary(b, SSA_ADD, count, i64(b, 1)));
    zr_ssa_jump(b->graph, done);
    zr_ssa_enter(b->graph, done);
}

void zr_store_item(Builder *b, SsaAccess access, Item item) {
    if (item.type == TYPE_VIRTUAL) item = typed(TYPE_REFERENCE, zr_materialise(b, item.virtual));
    SsaValue *boxed = zr_to_boxed(b, item);
    if ((item.type == TYPE_ANY || item.type == TYPE_REFERENCE) && !zr_ssa_is_constant(item.value, NULL)) {
        build_barrier(b, access, item.type == TYPE_ANY ? address_in(b, boxed) : unary(b, SSA_BITS, item.value));
    }
    zr_ssa_store(b->graph, access, boxed);
}
