#include "vm/runtime/access.h"

#include "base/number/number.h"
#include "base/text/utf8.h"
#include "vm/objects/array.h"
#include "vm/objects/class.h"
#include "vm/objects/fiber.h"
#include "vm/objects/map.h"
#include "vm/objects/string.h"
#include "vm/runtime/advice.h"
#include "vm/runtime/error.h"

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
        return index == NO_INDEX ? VALUE_FAILED : array_items(as_array(container))[index];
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
        store(vm, &array_items(as_array(container))[index], value);
    } else if (is_string(container)) {
        return zr_raise(vm, "a string cannot be changed; make a new one with `slice` and `+`");
    } else {
        return raise_key(vm, container, key);
    }
    return container == VALUE_FAILED ? VALUE_FAILED : after_owing(vm, VALUE_NIL);
}

Value zr_bind(ZrVm *vm, Value receiver, Value method) {
    Value kept[] = {receiver, method};
    BoundMethod *bound = allocate(vm, KIND_BOUND_METHOD, sizeof(BoundMethod), kept, COUNT_OF(kept));
    if (!bound) return VALUE_FAILED;
    bound->receiver = kept[0];
    bound->method = kept[1];
    return reference_value(bound);
}

Value zr_new_cell(ZrVm *vm, Value value) {
    Cell *cell = allocate(vm, KIND_CELL, sizeof(Cell), &value, 1);
    if (!cell) return VALUE_FAILED;
    cell->value = value;
    return reference_value(cell);
}

Value zr_new_range(ZrVm *vm, double start, double end, double step) {
    Range *range = allocate(vm, KIND_RANGE, sizeof(Range), NULL, 0);
    if (!range) return VALUE_FAILED;
    *range = (Range){range->header, start, end, step, .count = -1};
    double span = end - start;
    if (double_is_integer(start, &range->first) && double_is_integer(step, &range->stride) && range->stride &&
        fabs(end) <= INT32_MAX && end == (int32_t)end && fabs(span) <= INT32_MAX) {
        double count = step == 1 ? span : ceil(span / step);
        range->count = count > 0 ? (int32_t)count : 0;
    }
    return reference_value(range);
}

// Multiplying, rather than adding up steps, keeps rounding errors from piling up.
static Value next_in_range(const Range *range, uint64_t *cursor) {
    double number = *cursor ? range->start + (double)*cursor * range->step : range->start + 0.0;
    ++*cursor;
    return (range->step > 0 ? number < range->end : number > range->end) ? number_value(number) : VALUE_ABSENT;
}

// The cursor is an offset in bytes. Bytecode can set it to anything.
static Value next_in_string(ZrVm *vm, Value string, uint64_t *cursor) {
    Text text = string_text(string);
    if (*cursor >= text.size || utf8_is_continuation(text.bytes[*cursor])) return VALUE_ABSENT;
    uint32_t offset = (uint32_t)*cursor, size = utf8_size(text.bytes[offset]);
    *cursor += size;
    return zr_substring(vm, string, offset, size);
}

Value zr_next_element(ZrVm *vm, Value state[2]) {
    Value collection = state[0], element = VALUE_ABSENT, unused;
    if (is_kind(collection, KIND_FIBER)) { // which keeps its own place, and has no use for the cursor
        Fiber *fiber = as_fiber(collection);
        return fiber->state == FIBER_DONE ? VALUE_ABSENT : zr_request_resume(vm, fiber, VALUE_NIL);
    }
    if (!is_number(state[1]) || !(as_number(state[1]) >= 0 && as_number(state[1]) < 0x1p53)) {
        return zr_raise_type(vm, "the cursor of a loop", "a count", state[1]);
    }
    uint64_t cursor = (uint64_t)as_number(state[1]);
    if (is_array(collection)) {
        if (cursor < as_array(collection)->count) element = array_items(as_array(collection))[cursor++];
    } else if (is_string(collection)) {
        element = next_in_string(vm, collection, &cursor);
    } else if (is_kind(collection, KIND_RANGE)) {
        element = next_in_range(as_range(collection), &cursor);
    } else if (is_map(collection) || (is_record(collection) && !class_of(vm, collection))) {
        zr_next_entry(vm, collection, &cursor, &element, &unused);
        element = after_owing(vm, element);
    } else {
        return zr_raise(vm, "`for ... in` cannot walk %s%s", zr_describe_type(collection, vm),
                        is_number(collection)   ? "; write `range(n)` to count"
                        : is_record(collection) ? "; write `keys(x)` for the names of its fields"
                                                : "");
    }
    if (element != VALUE_ABSENT)
        state[1] = cursor <= INT32_MAX ? integer_value((int32_t)cursor) : double_value((double)cursor);
    return element;
}
