#include "vm/gc/verifier.h"

#include "vm/gc/old_space.h"
#include "vm/gc/roots.h"

#include <stdlib.h>

// Open addressing, at most half full. Addresses are aligned, which leaves the lowest bit for REACHED.
typedef struct {
    uintptr_t *entries;
    size_t mask;
} AddressSet;

enum { REACHED = 1 };

typedef struct HeapVerifier {
    ZrVm *vm;
    Arena arena;
    AddressSet objects, remembered;
    size_t object_count;
    VECTOR(Object *) pending; // reached, but not checked yet
    const Object *owner;      // of the references that are being checked
    HeapFault fault;
} HeapVerifier;

static AddressSet new_set(Arena *arena, size_t count) {
    size_t capacity = 16;
    while (capacity < 2 * count) capacity *= 2;
    return (AddressSet){ARENA_ARRAY(arena, uintptr_t, capacity), capacity - 1};
}

// The address's entry, or the empty one where it would go.
static uintptr_t *find_address(const AddressSet *set, const void *address) {
    size_t at = mix_bits((uintptr_t)address, 0) & set->mask;
    while (set->entries[at] && (set->entries[at] & ~(uintptr_t)REACHED) != (uintptr_t)address)
        at = (at + 1) & set->mask;
    return &set->entries[at];
}

static void add_address(const AddressSet *set, const void *address) {
    *find_address(set, address) = (uintptr_t)address;
}

static bool holds(HeapVerifier *verifier, bool condition, const char *otherwise) {
    if (!condition && !verifier->fault.what) verifier->fault = (HeapFault){otherwise, verifier->owner};
    return condition;
}

// ---- Listing the objects

static void visit_young_objects(ZrVm *vm, ObjectVisitor *visit) {
    for (char *at = vm->heap.uncollected; at < vm->heap.next;) {
        Object *object = (Object *)at;
        size_t size = object->words * sizeof(Value);
        if (!holds(vm->heap.verifier, size && size <= (size_t)(vm->heap.next - at), "the nursery cannot be walked"))
            return;
        if (object->kind != KIND_FREE) visit(vm, object);
        at += size;
    }
}

static void count_object(ZrVm *vm, MAYBE_UNUSED Object *object) { vm->heap.verifier->object_count++; }
static void list_object(ZrVm *vm, Object *object) { add_address(&vm->heap.verifier->objects, object); }

static void list_objects_and_remembered_slots(HeapVerifier *verifier) {
    ZrVm *vm = verifier->vm;
    visit_young_objects(vm, count_object);
    zr_visit_old_objects(vm, count_object);
    verifier->objects = new_set(&verifier->arena, verifier->object_count);
    visit_young_objects(vm, list_object);
    zr_visit_old_objects(vm, list_object);
    const Worklist *remembered = &vm->heap.remembered;
    verifier->remembered = new_set(&verifier->arena, remembered->count);
    for (size_t i = 0; i < remembered->count; i++) add_address(&verifier->remembered, remembered->items[i]);
}

// ---- Checking references

static void reach(HeapVerifier *verifier, const void *object) {
    uintptr_t *entry = find_address(&verifier->objects, object);
    if (!holds(verifier, *entry, "a reference leads to no object") || *entry & REACHED) return;
    *entry |= REACHED;
    PUSH(&verifier->arena, &verifier->pending, (Object *)object);
}

static void check_values(ZrVm *vm, Value *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (is_reference(values[i])) reach(vm->heap.verifier, as_reference(values[i]));
    }
}

static void check_pointer(ZrVm *vm, const void *object) {
    if (!object) return;
    holds(vm->heap.verifier, !is_young(vm, reference_value(object)), "a plain pointer leads into the nursery");
    reach(vm->heap.verifier, object);
}

static const HeapVisitor checker = {FOR_VERIFYING, check_values, check_pointer};

static void check_remembered(HeapVerifier *verifier, const Value *slots, size_t count) {
    if (verifier->vm->heap.remembered.overflowed) return;
    for (size_t i = 0; i < count; i++) {
        if (!is_young(verifier->vm, slots[i])) continue;
        holds(verifier, *find_address(&verifier->remembered, &slots[i]),
              "an old slot leads into the nursery, but is not remembered");
    }
}

// ---- Checking objects

static bool check_header(HeapVerifier *verifier, const Object *object) {
    const ZrVm *vm = verifier->vm;
    Kind kind = object->kind;
    if (!holds(verifier, kind < KIND_COUNT && kind != KIND_MOVED && kind != KIND_NUMBER,
               "its header names no kind of object"))
        return false;
    bool is_in_nursery = is_young(vm, reference_value(object));
    bool has_known_shape = object->shape < vm->shapes.capacity && vm->shapes.by_number[object->shape];
    return holds(verifier, object_size(object) >= zr_kinds[kind].least_size, "it is smaller than its kind allows") &&
           holds(verifier, !is_in_nursery || !kind_is_pinned(kind),
                 "it is of a pinned kind, but lies in the nursery") &&
           holds(verifier, !(object->flags & FLAG_MARKED) || (!is_in_nursery && vm->heap.old.unswept),
                 "it is marked, but no sweep is to come") &&
           holds(verifier, !has_shape_number(object) || has_known_shape, "its shape does not exist");
}

// The collector and this verifier read the same row of the table of kinds, so a Slot that the row leaves out would
// escape both. But a word of the struct that is boxed as a reference, and leads exactly to an object, can hardly be
// anything else.
static void check_other_words(HeapVerifier *verifier, const Object *object, const Value *values, size_t count) {
    const Value *word = (const Value *)object + 1,
                *end = (const Value *)object + zr_kinds[object->kind].least_size / sizeof(Value);
    for (; word < end; word++) {
        if ((word >= values && word < values + count) || !is_reference(*word)) continue;
        holds(verifier, !*find_address(&verifier->objects, as_reference(*word)),
              "it holds a value in a field that its kind's row leaves out");
    }
}

static void check_object(HeapVerifier *verifier, Object *object) {
    ZrVm *vm = verifier->vm;
    verifier->owner = object;
    if (!check_header(verifier, object)) return;
    if (has_shape_number(object)) check_pointer(vm, vm->shapes.by_number[object->shape]);
    size_t count;
    Value *values = values_in(object, &count);
    check_values(vm, values, count);
    check_other_words(verifier, object, values, count);
    if (!is_young(vm, reference_value(object))) check_remembered(verifier, values, count);
    Object *const *pointers = pointers_in(object, &count);
    for (size_t i = 0; i < count; i++) check_pointer(vm, pointers[i]);
    const KindHooks *hooks = zr_kinds[object->kind].hooks;
    if (hooks && hooks->visit) hooks->visit(vm, object, &checker);
    const char *fault = hooks && hooks->find_fault && !verifier->fault.what ? hooks->find_fault(vm, object) : NULL;
    holds(verifier, !fault, fault);
}

static void verify(void *context) {
    HeapVerifier *verifier = context;
    list_objects_and_remembered_slots(verifier);
    zr_visit_roots(verifier->vm, &checker);
    while (verifier->pending.count && !verifier->fault.what) check_object(verifier, POP(&verifier->pending));
}

HeapFault zr_find_heap_fault(ZrVm *vm) {
    HeapVerifier verifier = {.vm = vm, .arena = zr_arena(zr_system_allocator())};
    vm->heap.verifier = &verifier;
    bool is_done = zr_arena_protect(&verifier.arena, verify, &verifier);
    vm->heap.verifier = NULL;
    zr_arena_free(&verifier.arena);
    return is_done ? verifier.fault : (HeapFault){"there is no memory to verify it", NULL};
}

void zr_verify_heap(ZrVm *vm, const char *moment) {
    HeapFault fault = zr_find_heap_fault(vm);
    if (!fault.what) return;
    const char *owner = !fault.owner                     ? "a root"
                        : fault.owner->kind < KIND_COUNT ? zr_kinds[fault.owner->kind].description
                                                         : "an object";
    fprintf(stderr, "the heap is corrupt %s: in %s at %p: %s\n", moment, owner, (const void *)fault.owner, fault.what);
    abort();
}
