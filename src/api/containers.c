// Arrays, objects and maps. Each operation is the one that scripts use, so it means the same and fails the same.
#include "api/host.h"

#include "vm/objects/array.h"
#include "vm/objects/map.h"
#include "vm/objects/program.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"
#include "vm/runtime/access.h"

enum { EXPECTED_FIELDS = 4 };

ZrStatus zr_set_array(ZrVm *vm, int into) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, zr_new_array(vm, 0));
}

ZrStatus zr_set_object(ZrVm *vm, int into) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, zr_new_object(vm, EXPECTED_FIELDS));
}

ZrStatus zr_set_map(ZrVm *vm, int into) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, zr_new_map(vm));
}

// Applies `len` or `keys`, neither of which runs a script.
static Value apply_library(ZrVm *vm, Text name, int slot) {
    Value function = zr_import_for_host(vm, TEXT("core"), name);
    Value argument = function == VALUE_FAILED ? function : take(vm, slot);
    if (argument == VALUE_FAILED) return argument;
    Roots roots;
    add_roots(vm, &roots, &argument, 1);
    Value result = run_native(vm, as_native(function), &argument, 1);
    remove_roots(vm, &roots);
    return result;
}

ZrStatus zr_get_length(ZrVm *vm, int container, size_t *length) {
    if (length) *length = 0;
    if (gate_of(vm)) return gate_of(vm);
    Value count = is_given(vm, length) ? apply_library(vm, TEXT("len"), container) : VALUE_FAILED;
    if (count == VALUE_FAILED) return zr_note_raised(vm);
    *length = (size_t)as_number(count);
    return ZR_OK;
}

ZrStatus zr_read_keys(ZrVm *vm, int into, int container) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, apply_library(vm, TEXT("keys"), container));
}

ZrStatus zr_push(ZrVm *vm, int array, int value) {
    if (gate_of(vm)) return gate_of(vm);
    Value target = peek(host_of(vm), array);
    Value element = is_array(target) ? take(vm, value) : zr_raise_slot(vm, array, "an array");
    return give(vm, ZR_NONE, element == VALUE_FAILED ? element : zr_append_element(vm, target, element));
}

// Writes the item, or reads it if that is VALUE_ABSENT. A key that is a double may be NaN.
static Value use_item(ZrVm *vm, Value container, Value key, Value item) {
    CallerFloatMode floats = {0};
    if (is_double(key)) enter_standard_floats(&floats);
    Value outcome =
        item == VALUE_ABSENT ? zr_get_element(vm, container, key) : zr_set_element(vm, container, key, item);
    leave_standard_floats(&floats);
    return outcome;
}

static Value get_item(ZrVm *vm, int container, Value key) {
    Value source = key == VALUE_FAILED ? key : take(vm, container);
    return source == VALUE_FAILED ? source : use_item(vm, source, key, VALUE_ABSENT);
}

static ZrStatus set_item(ZrVm *vm, int container, Value key, int value) {
    Value target = key == VALUE_FAILED ? key : take(vm, container);
    Value item = target == VALUE_FAILED ? target : take(vm, value);
    return give(vm, ZR_NONE, item == VALUE_FAILED ? item : use_item(vm, target, key, item));
}

ZrStatus zr_read_item(ZrVm *vm, int into, int container, int key) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, get_item(vm, container, take(vm, key)));
}

ZrStatus zr_write_item(ZrVm *vm, int container, int key, int value) {
    return gate_of(vm) ? gate_of(vm) : set_item(vm, container, take(vm, key), value);
}

ZrStatus zr_read_index(ZrVm *vm, int into, int container, size_t index) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, get_item(vm, container, number_value((double)index)));
}

ZrStatus zr_write_index(ZrVm *vm, int container, size_t index, int value) {
    return gate_of(vm) ? gate_of(vm) : set_item(vm, container, number_value((double)index), value);
}

static Value get_export(ZrVm *vm, const Program *program, const char *name) {
    if (!is_given(vm, name)) return VALUE_FAILED;
    Value value = zr_find_export(program, text_of(name));
    if (value != VALUE_ABSENT) return value;
    return zr_raise(vm, "%.*s does not export `%s`, or its declaration has not run", SHOW(program->path), name);
}

// Reads a property, or writes the slot `*new_value` to it.
static Value use_property(ZrVm *vm, int owner, const char *name, const int *new_value) {
    Value key = zr_host_name(vm, name), outcome = VALUE_FAILED;
    if (key == VALUE_FAILED || take(vm, owner) == VALUE_FAILED) return outcome;
    Roots roots;
    add_roots(vm, &roots, &key, 1);
    if (!new_value) {
        outcome = zr_get_property(vm, take(vm, owner), as_string(key));
    } else if (take(vm, *new_value) != VALUE_FAILED) {
        outcome = zr_set_property(vm, take(vm, owner), as_string(key), take(vm, *new_value));
    }
    remove_roots(vm, &roots);
    return outcome;
}

Value zr_member_of_slot(ZrVm *vm, int owner, const char *name) {
    Value module = peek(host_of(vm), owner);
    return is_kind(module, KIND_PROGRAM) ? get_export(vm, as_reference(module), name)
                                         : use_property(vm, owner, name, NULL);
}

ZrStatus zr_read_member(ZrVm *vm, int into, int owner, const char *name) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, zr_member_of_slot(vm, owner, name));
}

ZrStatus zr_write_member(ZrVm *vm, int owner, const char *name, int value) {
    return gate_of(vm) ? gate_of(vm) : give(vm, ZR_NONE, use_property(vm, owner, name, &value));
}
