#include "vm/runtime/access.h"

#include "base/number/number.h"
#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/class.h"
#include "vm/objects/closure.h"
#include "vm/objects/map.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"
#include "vm/runtime/advice.h"
#include "vm/runtime/error.h"
#include "vm/runtime/library_methods.h"

uint32_t zr_check_index(ZrVm *vm, Value sequence, Value key) {
    if (!is_number(key)) {
        zr_raise(vm, "the index of %s must be a number, but is %s", zr_describe_type(sequence, vm),
                 zr_describe_type(key, vm));
        return NO_INDEX;
    }
    uint32_t length = is_array(sequence) ? as_array(sequence)->count : as_string(sequence)->length;
    double index = as_number(key);
    if (index >= 0 && index < length && index == (uint32_t)index) return (uint32_t)index;
    char digits[NUMBER_TEXT_SIZE];
    Text shown = zr_number_text(index, digits);
    zr_raise(vm, "index %.*s is %s: the %s has length %u", SHOW(shown),
             index == floor(index) ? "out of range" : "not a whole number", zr_type_name(sequence, vm),
             (unsigned)length);
    return NO_INDEX;
}

// VALUE_ABSENT if there is none. Only the first use of a library method allocates, and may fail.
static Value look_up(ZrVm *vm, Value receiver, Value name, bool *is_method) {
    *is_method = false;
    if (is_kind(receiver, KIND_CLASS)) return zr_find_method(vm, as_class(receiver), name, true);
    if (is_record(receiver)) {
        Value field = zr_get_field(vm, as_record(receiver), name);
        const Class *class = class_of(vm, receiver);
        if (field != VALUE_ABSENT || !class) return field == VALUE_ABSENT ? VALUE_NIL : field;
        *is_method = true;
        return zr_find_method(vm, class, name, false);
    }
    if (!is_reference(receiver) && !is_number(receiver)) return VALUE_ABSENT;
    *is_method = true;
    return zr_find_library_method(vm, is_number(receiver) ? KIND_NUMBER : as_object(receiver)->kind, as_string(name));
}

Value zr_peek_member(ZrVm *vm, Value receiver, String *name) {
    bool is_method;
    return look_up(vm, receiver, reference_value(name), &is_method);
}

// The receiver is rooted.
static Value find_member(ZrVm *vm, const Value *receiver, Value name, bool *is_method) {
    Value member = look_up(vm, *receiver, name, is_method);
    return after_owing(vm, member == VALUE_ABSENT ? zr_raise_missing_member(vm, *receiver, name) : member);
}

static Value get_member(ZrVm *vm, Value receiver, Value name) {
    bool is_method;
    Roots roots;
    add_roots(vm, &roots, &receiver, 1);
    Value member = find_member(vm, &receiver, name, &is_method);
    remove_roots(vm, &roots);
    return is_method && member != VALUE_FAILED ? zr_bind(vm, receiver, member) : member;
}

Value zr_get_property(ZrVm *vm, Value receiver, String *name) {
    return get_member(vm, receiver, reference_value(name));
}

Value zr_find_callee(ZrVm *vm, const Value *receiver, String *name, bool *is_method) {
    Value callee = find_member(vm, receiver, reference_value(name), is_method);
    if (callee == VALUE_FAILED || is_callable(callee)) return callee;
    return zr_raise_uncallable_member(vm, *receiver, reference_value(name), callee);
}

Value zr_set_property(ZrVm *vm, Value receiver, String *name, Value value) {
    if (!is_record(receiver)) return zr_raise_unsettable_member(vm, receiver, reference_value(name));
    return zr_set_field(vm, receiver, name, value) == VALUE_FAILED ? VALUE_FAILED : after_owing(vm, VALUE_NIL);
}

static Value raise_key(ZrVm *vm, Value container, Value key) {
    if (!is_record(container)) return zr_raise(vm, "%s cannot be indexed", zr_describe_type(container, vm));
    return zr_raise(vm, "the key of %s must be a string, but is %s; use `str(key)`, or a Map()",
                    zr_describe_type(container, vm), zr_describe_type(key, vm));
}

Value zr_get_element(ZrVm *vm, Value container, Value key) {
    if (is_map(container)) {
        Value value = zr_map_get(vm, as_map(container), key);
        return after_owing(vm, value == VALUE_ABSENT ? VALUE_NIL : value);
    }
    if (is_record(container) && is_string(key)) {
        Value value = zr_get_field(vm, as_record(container), key);
        if (value == VALUE_ABSENT && class_of(vm, container)) return get_member(vm, container, key);
        return after_owing(vm, value == VALUE_ABSENT ? VALUE_NIL : value);
    }
    if (is_array(container)) {
        uint32_t index = zr_check_index(vm, container, key);
        return index == NO_INDEX ? VALUE_FAILED : array_get(as_array(container), index);
    }
    if (is_string(container)) {
        uint32_t index = zr_check_index(vm, container, key);
        return index == NO_INDEX ? VALUE_FAILED : zr_string_at(vm, container, index);
    }
    return raise_key(vm, container, key);
}

Value zr_set_element(ZrVm *vm, Value container, Value key, Value value) {
    if (is_map(container)) {
        container = zr_map_set(vm, container, key, value);
    } else if (is_record(container) && is_string(key)) {
        container = zr_set_computed_field(vm, container, key, value);
    } else if (is_array(container)) {
        uint32_t index = zr_check_index(vm, container, key);
        if (index == NO_INDEX) return VALUE_FAILED;
        array_set(vm, as_array(container), index, value);
    } else if (is_string(container)) {
        return zr_raise(vm, "a string cannot be changed; make a new one with `slice` and `+`");
    } else {
        return raise_key(vm, container, key);
    }
    return container == VALUE_FAILED ? VALUE_FAILED : after_owing(vm, VALUE_NIL);
}
