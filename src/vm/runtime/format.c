// The text of a value. Containers are walked with a stack on the heap, so any depth can be printed.
#include "vm/runtime/format.h"

#include "base/number/number.h"
#include "base/text/utf8.h"
#include "vm/core/limits.h"
#include "vm/core/upcalls.h"
#include "vm/objects/array.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/closure.h"
#include "vm/objects/map.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"
#include "vm/runtime/type_names.h"

enum { SUMMARY_BYTES = 200, SUMMARY_ITEMS = 6, SUMMARY_DEPTH = 2 };

static void build_number(StringBuilder *builder, Value number) {
    char digits[NUMBER_TEXT_SIZE];
    build_text(builder, is_integer(number) ? zr_integer_text(as_integer(number), digits)
                                           : zr_number_text(as_double(number), digits));
}

static void build_escape(StringBuilder *builder, char byte) {
    static const char plain[] = "\n\t\r\\\"", letters[] = "ntr\\\"0";
    const char *known = strchr(plain, byte);
    char escape[8];
    int size = known ? snprintf(escape, sizeof escape, "\\%c", letters[known - plain])
                     : snprintf(escape, sizeof escape, "\\u{%X}", (unsigned)(uint8_t)byte);
    build_text(builder, (Text){escape, (size_t)size});
}

void zr_build_quoted(StringBuilder *builder, Text text) {
    size_t done = 0;
    build_text(builder, TEXT("\""));
    for (size_t i = 0; i < text.size && !builder->failed; i++) {
        char byte = text.bytes[i];
        if ((uint8_t)byte >= ' ' && byte != '"' && byte != '\\' && byte != 0x7F) continue;
        build_text(builder, (Text){text.bytes + done, i - done});
        build_escape(builder, byte);
        done = i + 1;
    }
    build_text(builder, text_from(text, done));
    build_text(builder, TEXT("\""));
}

static bool looks_like_name(Text text) {
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = (uint8_t)text.bytes[i];
        bool is_letter = byte >= 0x80 || byte == '_' || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
        if (!is_letter && (i == 0 || byte < '0' || byte > '9')) return false;
    }
    return text.size > 0;
}

static void build_field_name(StringBuilder *builder, Text name) {
    if (looks_like_name(name)) {
        build_text(builder, name);
    } else {
        zr_build_quoted(builder, name);
    }
    build_text(builder, TEXT(": "));
}

static void build_tagged(StringBuilder *builder, Text tag, Text name) {
    build_text(builder, tag);
    if (name.size) build_text(builder, TEXT(" "));
    build_text(builder, name);
    build_text(builder, TEXT(">"));
}

static void build_range(StringBuilder *builder, const Range *range) {
    const double parts[] = {range->start, range->end, range->step};
    for (size_t i = 0; i < (range->step == 1 ? 2 : 3); i++) {
        build_text(builder, i ? TEXT(", ") : TEXT("range("));
        build_number(builder, number_value(parts[i]));
    }
    build_text(builder, TEXT(")"));
}

static Text callable_name(Value callable) {
    if (is_kind(callable, KIND_BOUND_METHOD)) callable = as_bound_method(callable)->method;
    return is_kind(callable, KIND_NATIVE) ? text_of(as_native(callable)->definition.name)
                                          : zr_function_name(as_closure(callable)->function);
}

// Anything but a container.
static void build_simple(StringBuilder *builder, Value value) {
    if (is_number(value)) {
        build_number(builder, value);
    } else if (!is_reference(value)) {
        build_text(builder, value == VALUE_TRUE ? TEXT("true") : value == VALUE_FALSE ? TEXT("false") : TEXT("nil"));
    } else if (is_string(value)) {
        zr_build_quoted(builder, string_text(value));
    } else if (is_function(value)) {
        build_tagged(builder, TEXT("<function"), callable_name(value));
    } else if (is_kind(value, KIND_CLASS)) {
        build_tagged(builder, TEXT("<class"), string_text(reference_value(as_class(value)->name)));
    } else if (is_kind(value, KIND_RANGE)) {
        build_range(builder, as_range(value));
    } else {
        build_text(builder, TEXT("<"));
        build_tagged(builder, text_of(zr_type_name(value, builder->vm)), TEXT(""));
    }
}

static bool is_container(Value value) { return is_array(value) || is_record(value) || is_map(value); }

static void build_opening(StringBuilder *builder, Value container) {
    const Class *class = class_of(builder->vm, container);
    if (class) build_text(builder, string_text(reference_value(class->name)));
    build_text(builder, is_array(container) ? TEXT("[")
                        : is_map(container) ? TEXT("Map {")
                        : class             ? TEXT(" {")
                                            : TEXT("{"));
}

static void build_closing(StringBuilder *builder, Value container) {
    build_text(builder, is_array(container) ? TEXT("]") : TEXT("}"));
}

// Steps to a container's next item, and writes what comes before it, but for the key of a map.
static bool next_item(StringBuilder *builder, Value container, uint64_t *cursor, Value *key, Value *item) {
    bool is_first = *cursor == 0;
    if (is_array(container)) {
        if (*cursor >= as_array(container)->count) return false;
        *item = array_get(as_array(container), (size_t)(*cursor)++);
    } else if (!zr_next_entry(builder->vm, container, cursor, key, item)) {
        return false;
    }
    if (!is_first) build_text(builder, TEXT(", "));
    if (is_record(container) && !builder->failed) build_field_name(builder, string_text(*key));
    return !builder->failed;
}

// Each open container has a level on the stack, of three values. The cursor is a plain count, which to the collector
// looks like a tiny double. The value of a map's entry is pending while its key is written.
typedef enum { LEVEL_CONTAINER, LEVEL_CURSOR, LEVEL_PENDING, LEVEL_VALUES } LevelPart;

typedef struct {
    StringBuilder *builder;
    Value stack, item; // both rooted
} Walk;

static Value top_level(const Walk *walk, LevelPart part) {
    return array_get(as_array(walk->stack), as_array(walk->stack)->count - LEVEL_VALUES + part);
}

static void set_top_level(const Walk *walk, LevelPart part, Value value) {
    array_set(walk->builder->vm, as_array(walk->stack), as_array(walk->stack)->count - LEVEL_VALUES + part, value);
}

static bool is_open(const Walk *walk) { return walk->stack != VALUE_NIL && as_array(walk->stack)->count > 0; }

static bool open_level(Walk *walk) {
    ZrVm *vm = walk->builder->vm;
    Value stack = walk->stack == VALUE_NIL ? zr_new_array(vm, (uint64_t)4 * LEVEL_VALUES) : walk->stack;
    if (stack != VALUE_FAILED && array_is_full(as_array(stack))) {
        stack = zr_reserve_elements(vm, stack, (uint64_t)as_array(stack)->count * 2);
    }
    if (stack == VALUE_FAILED) return false;
    walk->stack = stack;
    const Value level[LEVEL_VALUES] = {[LEVEL_CONTAINER] = walk->item, [LEVEL_PENDING] = VALUE_ABSENT};
    for (size_t i = 0; i < LEVEL_VALUES; i++) array_push(vm, as_array(stack), level[i]);
    as_object(walk->item)->flags |= FLAG_VISITING;
    build_opening(walk->builder, walk->item);
    return true;
}

static void close_level(Walk *walk) {
    Value container = top_level(walk, LEVEL_CONTAINER);
    as_object(container)->flags &= (uint8_t)~FLAG_VISITING;
    for (size_t i = 0; i < LEVEL_VALUES; i++) array_pop(walk->builder->vm, as_array(walk->stack));
    build_closing(walk->builder, container);
}

// What the rooted instance's toString gives, or VALUE_ABSENT if it has none.
static Value own_text(ZrVm *vm, const Value *instance) {
    Value name = zr_intern(vm, TEXT("toString"));
    if (name == VALUE_FAILED) return name;
    Value field = zr_get_field(vm, as_record(*instance), name), text;
    if (is_function(field)) {
        text = zr_call_from_c(vm, field, NULL, 0);
    } else {
        Value method = zr_find_method(vm, class_of(vm, *instance), name, false);
        if (method == VALUE_ABSENT) return method;
        text = zr_call_method_from_c(vm, method, instance, 1);
    }
    if (text == VALUE_FAILED || is_string(text)) return text;
    return zr_raise(vm, "toString must return a string, but returned %s", zr_describe_type(text, vm));
}

static bool write_item(Walk *walk) {
    StringBuilder *builder = walk->builder;
    Value text = class_of(builder->vm, walk->item) ? own_text(builder->vm, &walk->item) : VALUE_ABSENT;
    if (text == VALUE_FAILED || !charge(builder->vm, 1)) return false;
    if (text != VALUE_ABSENT) {
        build_text(builder, string_text(text));
    } else if (!is_container(walk->item)) {
        build_simple(builder, walk->item);
    } else if (as_object(walk->item)->flags & FLAG_VISITING) {
        build_text(builder, is_array(walk->item) ? TEXT("[...]") : TEXT("{...}"));
    } else if (!open_level(walk)) {
        return false;
    }
    return !builder->failed;
}

// Finds the next item to write, closing the containers that have none. False when all are closed.
static bool advance(Walk *walk) {
    for (; is_open(walk) && !walk->builder->failed; close_level(walk)) {
        if (top_level(walk, LEVEL_PENDING) != VALUE_ABSENT) {
            walk->item = top_level(walk, LEVEL_PENDING);
            set_top_level(walk, LEVEL_PENDING, VALUE_ABSENT);
            build_text(walk->builder, TEXT(": "));
            return !walk->builder->failed;
        }
        Value container = top_level(walk, LEVEL_CONTAINER), key = VALUE_NIL;
        uint64_t cursor = top_level(walk, LEVEL_CURSOR);
        if (!next_item(walk->builder, container, &cursor, &key, &walk->item)) continue;
        set_top_level(walk, LEVEL_CURSOR, cursor);
        if (is_map(container)) {
            set_top_level(walk, LEVEL_PENDING, walk->item);
            walk->item = key;
        }
        return true;
    }
    return false;
}

static void build_container(StringBuilder *builder, Value container) {
    Walk walk = {builder, VALUE_NIL, container};
    Roots roots;
    add_roots(builder->vm, &roots, &walk.stack, 2);
    do {
        if (!write_item(&walk)) zr_fail_builder(builder);
    } while (advance(&walk));
    while (is_open(&walk)) close_level(&walk);
    remove_roots(builder->vm, &roots);
}

void zr_build_value(StringBuilder *builder, Value value) {
    if (builder->failed) return;
    if (is_string(value)) {
        build_text(builder, string_text(value));
    } else if (!is_container(value)) {
        build_simple(builder, value);
    } else if (c_stack_has_room(builder->vm)) {
        build_container(builder, value);
    } else {
        zr_raise_stack_overflow(builder->vm);
        zr_fail_builder(builder);
    }
}

static void build_summary(StringBuilder *builder, Value value, int depth) {
    if (is_string(value) && as_string(value)->size > SUMMARY_BYTES) {
        Text start = {string_text(value).bytes, SUMMARY_BYTES};
        zr_build_quoted(builder, (Text){start.bytes, zr_utf8_valid_size(start)});
        build_text(builder, TEXT("..."));
    } else if (is_container(value)) {
        build_opening(builder, value);
        Value key = VALUE_NIL, item;
        uint64_t cursor = 0;
        for (int shown = 0; next_item(builder, value, &cursor, &key, &item); shown++) {
            if (shown == SUMMARY_ITEMS || depth == SUMMARY_DEPTH) {
                build_text(builder, TEXT("..."));
                break;
            }
            if (is_map(value)) build_summary(builder, key, depth + 1);
            if (is_map(value)) build_text(builder, TEXT(": "));
            build_summary(builder, item, depth + 1);
        }
        build_closing(builder, value);
    } else {
        build_simple(builder, value);
    }
}

void zr_build_summary(StringBuilder *builder, Value value) { build_summary(builder, value, 0); }

Value zr_to_string(ZrVm *vm, Value value) {
    if (is_string(value)) return value;
    StringBuilder builder;
    start_builder(vm, &builder);
    zr_build_value(&builder, value);
    return zr_finish_builder(&builder);
}

// A long first part is appended to rather than copied, so that `s = "${s}…"` is as cheap as `s += …`.
Value zr_interpolate(ZrVm *vm, Value *parts, uint32_t count) {
    bool appends = count && is_string(parts[0]) && (count == 1 || as_string(parts[0])->size > LONGEST_SHORT_STRING);
    StringBuilder builder;
    start_builder(vm, &builder);
    for (uint32_t i = appends; i < count; i++) zr_build_value(&builder, parts[i]);
    if (!appends || builder.failed) return zr_finish_builder(&builder);
    Text rest = builder_text(&builder);
    Value string = zr_append_text(vm, parts[0], rest, (uint32_t)zr_utf8_length(rest));
    zr_discard_builder(&builder);
    return string;
}
