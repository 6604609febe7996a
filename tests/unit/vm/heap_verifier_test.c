// The heap verifier must pass a sound heap, and find each sort of damage. Every case undoes its damage afterwards.
#include "fixture.h"

#include "vm/gc/verifier.h"
#include "vm/objects/array.h"
#include "vm/objects/cell.h"
#include "vm/objects/fiber.h"
#include "vm/objects/map.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"

static Text fault_in(ZrVm *vm) {
    const char *what = zr_find_heap_fault(vm).what;
    return text_of(what ? what : "");
}

static void write_without_barrier(Slot *slot, Value value) { *(Value *)slot = value; }

static Value young_string(ZrVm *vm) { return zr_new_string(vm, TEXT("young")); }

static void check_missing_barrier(ZrVm *vm, Value *values) {
    values[0] = zr_new_cell(vm, VALUE_NIL);
    zr_collect_garbage(vm);
    values[1] = young_string(vm);
    Slot *slot = &as_cell(values[0])->value;
    write_without_barrier(slot, values[1]);
    CHECK_TEXT(fault_in(vm), "an old slot leads into the nursery, but is not remembered");
    CHECK(zr_find_heap_fault(vm).owner == as_object(values[0]));
    write_without_barrier(slot, VALUE_NIL);
    store(vm, slot, values[1]);
    CHECK_TEXT(fault_in(vm), "");
    zr_collect_garbage(vm);
    CHECK_TEXT(string_text(*slot), "young");
}

static void check_missing_root(ZrVm *vm, Value *values) {
    Value unrooted = young_string(vm);
    zr_collect_garbage(vm);
    values[0] = unrooted;
    CHECK_TEXT(fault_in(vm), "a reference leads to no object");
    CHECK(!zr_find_heap_fault(vm).owner);

    values[0] = young_string(vm);
    zr_collect_garbage(vm);
    unrooted = values[0];
    values[0] = VALUE_NIL;
    zr_collect_everything(vm);
    values[0] = unrooted; // it was old, and has been swept away
    CHECK_TEXT(fault_in(vm), "a reference leads to no object");
    values[0] = VALUE_NIL;
}

static void check_interior_reference(ZrVm *vm, Value *values) {
    values[0] = young_string(vm);
    values[1] = reference_value((char *)as_object(values[0]) + sizeof(Value));
    CHECK_TEXT(fault_in(vm), "a reference leads to no object");
    values[1] = VALUE_NIL;
}

static void check_young_pointer(ZrVm *vm, Value *values) {
    values[0] = zr_new_class(vm, zr_intern(vm, TEXT("Point")), NULL, 2);
    values[1] = young_string(vm);
    String **name = (String **)&as_class(values[0])->name, *interned = *name;
    *name = as_string(values[1]);
    CHECK_TEXT(fault_in(vm), "a plain pointer leads into the nursery");
    *name = interned;
}

static void check_headers(ZrVm *vm, Value *values) {
    values[0] = zr_new_object(vm, 2);
    Object *header = as_object(values[0]), sound = *header;
    *(uint32_t *)&header->shape = sound.shape + 1000;
    CHECK_TEXT(fault_in(vm), "its shape does not exist");
    write_header(header, sound);
    header->flags |= FLAG_MARKED;
    CHECK_TEXT(fault_in(vm), "it is marked, but no sweep is to come");
    write_header(header, sound);
    header->kind = KIND_COUNT;
    CHECK_TEXT(fault_in(vm), "its header names no kind of object");
    write_header(header, sound);
    header->words = 0;
    CHECK_TEXT(fault_in(vm), "the nursery cannot be walked");
    write_header(header, sound);
}

static void check_invariants_of_kinds(ZrVm *vm, Value *values) {
    values[1] = young_string(vm);
    values[0] = zr_array_of(vm, &values[1], 1);
    as_array(values[0])->count = 0;
    CHECK_TEXT(fault_in(vm), "it holds a reference past its count");
    as_array(values[0])->count = 2;
    CHECK_TEXT(fault_in(vm), "its count or its capacity is beyond its slots");
    as_array(values[0])->count = 1;

    values[0] = zr_map_set_lazily(vm, VALUE_NIL, values[1], VALUE_TRUE);
    as_map(values[0])->count++;
    CHECK_TEXT(fault_in(vm), "its count is not that of its entries");
    as_map(values[0])->count--;
}

static void check_unnamed_field(ZrVm *vm, Value *values) {
    values[0] = zr_new_range(vm, 0, 10, 1);
    values[1] = young_string(vm);
    Range *range = as_range(values[0]);
    memcpy(&range->end, &values[1], sizeof(Value));
    CHECK_TEXT(fault_in(vm), "it holds a value in a field that its kind's row leaves out");
    range->end = 10;
}

// Registers have no barrier, so a fiber that is written to must be dirty.
static void check_clean_fiber(ZrVm *vm, Value *values) {
    Fiber *stack = zr_open_stack(vm, STARTED_BY_C, 1);
    zr_close_stack(vm, stack);
    zr_collect_garbage(vm);
    values[0] = young_string(vm);
    stack->registers[0] = values[0];
    CHECK_TEXT(fault_in(vm), "a register leads into the nursery, but it is not dirty");
    stack->registers[0] = 0;
}

int main(void) {
    static void (*const cases[])(ZrVm *, Value *) = {
        check_missing_barrier, check_missing_root,        check_interior_reference, check_young_pointer,
        check_headers,         check_invariants_of_kinds, check_unnamed_field,      check_clean_fiber};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Fixture fixture;
        ZrVm *vm = open_fixture(&fixture);
        cases[i](vm, fixture.values);
        CHECK_TEXT(fault_in(vm), "");
        zr_collect_everything(vm);
        CHECK_TEXT(fault_in(vm), "");
        close_fixture(&fixture);
    }
    return finish_checks();
}
