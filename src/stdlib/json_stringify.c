// json.stringify. It runs no script and allocates no object until the text is complete, so nothing moves meanwhile.
#include "stdlib/members.h"

#include "base/number.h"
#include "stdlib/json.h"
#include "vm/record.h"

enum { WIDEST_INDENT = 10, MOST_SHOWN_STEPS = 8 };

// The way from the top of the document to the value that is being written.
typedef struct Step {
    const struct Step *outer;
    Value key; // or index
    uint32_t depth;
    // A cycle sends the writer down a path that repeats itself. Comparing each container with one earlier one, which
    // is replaced at depths 1, 2, 4 and so on, is enough to notice that (Brent's method).
    Value landmark;
} Step;

typedef struct {
    StringBuilder out;
    Text indent;
} Writer;

static void write_value(Writer *writer, Value value, const Step *step);

static ALWAYS_INLINE void write_byte(Writer *writer, char byte) { build_text(&writer->out, (Text){&byte, 1}); }

static void build_path(StringBuilder *out, const Step *step, int room) { // NOLINT(misc-no-recursion)
    if (!step->outer) {
        build_text(out, TEXT("value"));
    } else if (room == 0) {
        build_text(out, TEXT("…"));
    } else {
        build_path(out, step->outer, room - 1);
        build_text(out, TEXT("["));
        zr_build_summary(out, step->key);
        build_text(out, TEXT("]"));
    }
}

static NEVER_INLINE void refuse(Writer *writer, const char *what, const char *detail, const Step *step) {
    if (writer->out.failed) return;
    StringBuilder path;
    start_builder(writer->out.vm, &path);
    build_path(&path, step, MOST_SHOWN_STEPS);
    if (!path.failed)
        zr_raise(path.vm, "json.stringify cannot write %s%s, at %.*s", what, detail, SHOW(builder_text(&path)));
    zr_discard_builder(&path);
    zr_fail_builder(&writer->out);
}

static NEVER_INLINE void write_escape(Writer *writer, char character) {
    static const char letters[] = JSON_ESCAPE_LETTERS, escaped[] = JSON_ESCAPED, digits[] = "0123456789abcdef";
    const char *known = memchr(escaped, character, sizeof escaped - 1);
    if (known)
        build_text(&writer->out, (Text){(char[]){'\\', letters[known - escaped]}, 2});
    else
        build_text(&writer->out,
                   (Text){(char[]){'\\', 'u', '0', '0', digits[character >> 4], digits[character & 15]}, 6});
}

static void write_string(Writer *writer, Text text) {
    write_byte(writer, '"');
    for (const char *at = text.bytes, *end = at + text.size;;) {
        const char *special = skip_plain(at, end);
        build_text(&writer->out, (Text){at, (size_t)(special - at)});
        if (special == end) break;
        write_escape(writer, *special);
        at = special + 1;
    }
    write_byte(writer, '"');
    owe(writer->out.vm, text.size / BYTES_PER_FUEL);
}

static NEVER_INLINE void write_number(Writer *writer, Value number, const Step *step) {
    char buffer[NUMBER_TEXT_SIZE];
    if (is_integer(number))
        build_text(&writer->out, zr_integer_text(as_integer(number), buffer));
    else if (isfinite(as_double(number)))
        build_text(&writer->out, zr_number_text(as_double(number), buffer));
    else
        refuse(writer, isnan(as_double(number)) ? "NaN" : "Infinity", "", step);
}

static void break_line(Writer *writer, uint32_t depth) {
    write_byte(writer, '\n');
    for (uint32_t i = 0; i < depth; i++) build_text(&writer->out, writer->indent);
    owe(writer->out.vm, depth * writer->indent.size / BYTES_PER_FUEL);
}

// A map's numbers become strings, as JSON has no other keys.
static void write_key(Writer *writer, const Step *step) {
    if (LIKELY(is_string(step->key))) {
        write_string(writer, string_text(step->key));
    } else if (is_number(step->key)) {
        write_byte(writer, '"');
        write_number(writer, step->key, step->outer);
        write_byte(writer, '"');
    } else {
        refuse(writer, zr_describe_type(step->key, writer->out.vm), " as a key", step->outer);
    }
    write_byte(writer, ':');
    if (writer->indent.size) write_byte(writer, ' ');
}

static bool next_part(ZrVm *vm, Value container, uint64_t *cursor, Value *key, Value *value) {
    if (!is_array(container)) return zr_next_entry(vm, container, cursor, key, value);
    if (*cursor == as_array(container)->count) return false;
    *key = integer_value((int32_t)*cursor);
    *value = array_items(as_array(container))[(*cursor)++];
    return true;
}

static void write_container(Writer *writer, Value container, const Step *outer) { // NOLINT(misc-no-recursion)
    ZrVm *vm = writer->out.vm;
    if (container == outer->landmark || !c_stack_has_room(vm)) {
        refuse(writer, container == outer->landmark ? "a cycle" : "a value that is nested this deeply", "", outer);
        return;
    }
    Step step = {outer, VALUE_NIL, outer->depth + 1, outer->depth & (outer->depth + 1) ? outer->landmark : container};
    bool has_keys = !is_array(container), is_empty = true;
    write_byte(writer, has_keys ? '{' : '[');
    Value part;
    for (uint64_t cursor = 0; !writer->out.failed && next_part(vm, container, &cursor, &step.key, &part);) {
        if (!is_empty) write_byte(writer, ',');
        is_empty = false;
        if (writer->indent.size) break_line(writer, step.depth);
        if (has_keys) write_key(writer, &step);
        if (!writer->out.failed) write_value(writer, part, &step); // raising may have moved the part
        charge_builder(&writer->out, 1);
    }
    if (writer->indent.size && !is_empty) break_line(writer, outer->depth);
    write_byte(writer, has_keys ? '}' : ']');
}

static void write_value(Writer *writer, Value value, const Step *step) { // NOLINT(misc-no-recursion)
    if (is_number(value))
        write_number(writer, value, step);
    else if (is_string(value))
        write_string(writer, string_text(value));
    else if (is_array(value) || is_record(value) || is_map(value))
        write_container(writer, value, step);
    else if (is_reference(value))
        refuse(writer, zr_describe_type(value, writer->out.vm), "", step);
    else
        build_text(&writer->out, value == VALUE_NIL    ? TEXT("null")
                                 : value == VALUE_TRUE ? TEXT("true")
                                                       : TEXT("false"));
}

NATIVE(zr_json_stringify) {
    Writer writer;
    Value indent = count > 1 && arguments[1] != VALUE_NIL ? arguments[1] : integer_value(0);
    uint32_t width = 0;
    if (!is_string(indent) && !zr_expect_count(vm, "json.stringify", indent, WIDEST_INDENT, &width))
        return VALUE_FAILED;
    writer.indent = is_string(indent) ? string_text(indent) : (Text){"          ", width};
    if (writer.indent.size > WIDEST_INDENT)
        return zr_raise(vm, "json.stringify needs an indent of at most %d bytes", WIDEST_INDENT);
    start_builder(vm, &writer.out);
    write_value(&writer, arguments[0], &(Step){.landmark = VALUE_NIL});
    return zr_finish_builder(&writer.out);
}
