#include "vm/objects/shape.h"

#include "vm/gc/weak_set.h"

// Numbers below KIND_COUNT stand for kinds. Freed numbers are found again by a search that only moves forward
// between major collections.
static uint32_t free_number(ZrVm *vm) {
    ShapeTable *shapes = &vm->shapes;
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

// A shape without fields. The caller keeps whatever else it will point to among the `kept` values.
static Shape *new_shape(ZrVm *vm, Class *class, uint32_t inline_count, Value *kept, size_t kept_count) {
    ASSERT(inline_count <= MOST_FIELDS);
    Shape *shape = zr_allocate_old(vm, KIND_SHAPE, sizeof(Shape), kept, kept_count);
    if (!shape) return NULL;
    shape->number = free_number(vm);
    if (shape->number == NO_SHAPE) {
        zr_out_of_memory(vm);
        return NULL;
    }
    shape->inline_count = (uint8_t)inline_count;
    STORE_POINTER(vm, &shape->class, class);
    return vm->shapes.by_number[shape->number] = shape;
}

Shape *zr_new_root_shape(ZrVm *vm, Class *class, uint32_t inline_count, bool is_dictionary) {
    Value kept = class ? reference_value(class) : VALUE_NIL;
    Shape *shape = new_shape(vm, class, inline_count, &kept, 1);
    if (shape) shape->is_dictionary = is_dictionary;
    return shape;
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
    ASSERT(!shape->is_dictionary && shape->field_count < MOST_FIELDS && name->header.flags & FLAG_INTERNED);
    Value kept[] = {reference_value(shape), reference_value(name)};
    child = new_shape(vm, shape->class, shape->inline_count, kept, COUNT_OF(kept));
    if (!child) return NULL;
    child->field_count = shape->field_count + 1;
    STORE_POINTER(vm, &child->parent, shape);
    STORE_POINTER(vm, &child->name, name);
    return zr_weak_set_add(vm, &vm->shapes.transitions, &child->header, transition_hash) ? child : NULL;
}

uint32_t zr_find_field(const Shape *shape, const String *name) {
    for (; shape->parent; shape = shape->parent) {
        if (shape->name == name) return shape->field_count - 1U;
    }
    return NO_INDEX;
}

static const char *find_shape_fault(const ZrVm *vm, const Object *object) {
    const Shape *shape = (const Shape *)object, *parent = shape->parent;
    if (shape->number >= vm->shapes.capacity || vm->shapes.by_number[shape->number] != shape)
        return "its number is not its own";
    if (shape->field_count != (parent ? parent->field_count + 1 : 0)) return "it is not its parent plus one field";
    return parent && (parent->class != shape->class || !shape->name)
               ? "it has no name, or another class than its parent"
               : NULL;
}

static void visit_shape_roots(ZrVm *vm, const HeapVisitor *visitor) {
    if (visitor->purpose == FOR_MINOR_COLLECTION) return;
    for (size_t i = 0; i < COUNT_OF(vm->shapes.roots); i++) visitor->pointer(vm, vm->shapes.roots[i]);
    visitor->pointer(vm, vm->shapes.dictionary);
    zr_weak_set_visit(vm, &vm->shapes.transitions, visitor);
}

static void forget_unmarked_shapes(ZrVm *vm) {
    ShapeTable *shapes = &vm->shapes;
    zr_weak_set_forget_unmarked(vm, &shapes->transitions, transition_hash);
    for (uint32_t number = KIND_COUNT; number < shapes->capacity; number++) {
        const Shape *shape = shapes->by_number[number];
        if (shape && !(shape->header.flags & FLAG_MARKED)) shapes->by_number[number] = NULL;
    }
    shapes->first_free = 0;
}

const KindHooks zr_shape_hooks = {
    .find_fault = find_shape_fault, .visit_roots = visit_shape_roots, .forget_unmarked = forget_unmarked_shapes};
