#include "vm/objects/shape.h"

#include "vm/gc/weak_set.h"
#include "vm/runtime/error.h"

// Numbers below KIND_COUNT stand for kinds. Freed numbers are found again by a search that only moves forward
// between major collections.
static uint32_t free_number(ZrVm *vm) {
    Shapes *shapes = &vm->shapes;
    uint32_t number = MAX(shapes->first_free, (uint32_t)KIND_COUNT);
    while (number < shapes->capacity && shapes->by_number[number]) number++;
    if (number >= shapes->capacity) {
        size_t old_size = shapes->capacity * sizeof(Shape *), new_size = (size_t)number * 2 * sizeof(Shape *);
        Shape **grown = number < 1U << 28 ? zr_resize_memory(vm, (void *)shapes->by_number, old_size, new_size) : NULL;
        if (!grown) return NO_SHAPE;
        memset((char *)grown + old_size, 0, new_size - old_size);
        shapes->by_number = grown;
        shapes->capacity = number * 2;
    }
    return shapes->first_free = number;
}

static Shape *new_shape(ZrVm *vm, Shape model) {
    void *parts[] = {model.parent, model.name, model.class};
    Value kept[COUNT_OF(parts)];
    for (size_t i = 0; i < COUNT_OF(parts); i++) kept[i] = parts[i] ? reference_value(parts[i]) : VALUE_NIL;
    Shape *shape = zr_allocate_old(vm, KIND_SHAPE, sizeof(Shape), kept, COUNT_OF(kept));
    if (!shape) return NULL;
    model.header = shape->header;
    model.number = free_number(vm);
    if (model.number == NO_SHAPE) {
        zr_out_of_memory(vm);
        return NULL;
    }
    *shape = model;
    return vm->shapes.by_number[shape->number] = shape;
}

Shape *zr_new_root_shape(ZrVm *vm, Class *class, uint32_t inline_count, bool is_dictionary) {
    return new_shape(vm,
                     (Shape){.class = class, .inline_count = (uint8_t)inline_count, .is_dictionary = is_dictionary});
}

Shape *zr_object_shape(ZrVm *vm, uint32_t inline_count) {
    inline_count = MIN(inline_count, (uint32_t)MOST_FIELDS);
    Shape **root = &vm->shapes.roots[inline_count];
    if (!*root) *root = zr_new_root_shape(vm, NULL, inline_count, false);
    return *root;
}

static uint32_t hash_step(const ZrVm *vm, const Shape *parent, const String *name) {
    return mix_bits((uint64_t)parent->number << 32 | name->hash, vm->hash_seed);
}

static uint32_t transition_hash(const ZrVm *vm, const Object *shape) {
    return hash_step(vm, ((const Shape *)shape)->parent, ((const Shape *)shape)->name);
}

Shape *zr_find_transition(const ZrVm *vm, const Shape *shape, const String *name) {
    const WeakSet *set = &vm->shapes.transitions;
    if (set->count == 0) return NULL;
    for (uint32_t at = weak_set_start(set, hash_step(vm, shape, name)); set->entries[at]; at = weak_set_step(set, at)) {
        Shape *child = (Shape *)set->entries[at];
        if (child->parent == shape && child->name == name) return child;
    }
    return NULL;
}

Shape *zr_extend_shape(ZrVm *vm, Shape *shape, String *name) {
    Shape *child = zr_find_transition(vm, shape, name);
    if (child) return child;
    Shape model = *shape;
    model.parent = shape;
    model.name = name;
    model.field_count++;
    child = new_shape(vm, model);
    return child && zr_weak_set_add(vm, &vm->shapes.transitions, &child->header, transition_hash) ? child : NULL;
}

uint32_t zr_find_field(const Shape *shape, const String *name) {
    for (; shape->parent; shape = shape->parent) {
        if (shape->name == name) return shape->field_count - 1U;
    }
    return NO_INDEX;
}

void zr_forget_unmarked_shapes(ZrVm *vm) {
    Shapes *shapes = &vm->shapes;
    zr_weak_set_forget_unmarked(vm, &shapes->transitions, transition_hash);
    for (uint32_t number = KIND_COUNT; number < shapes->capacity; number++) {
        const Shape *shape = shapes->by_number[number];
        if (shape && !(shape->header.flags & FLAG_MARKED)) shapes->by_number[number] = NULL;
    }
    shapes->first_free = 0;
}
