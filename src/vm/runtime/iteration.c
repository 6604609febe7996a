#include "vm/runtime/iteration.h"

#include "base/text/utf8.h"
#include "vm/objects/array.h"
#include "vm/objects/map.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"
#include "vm/runtime/error.h"
#include "vm/runtime/resume.h"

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
        if (cursor < as_array(collection)->count) element = array_get(as_array(collection), (size_t)cursor++);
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
