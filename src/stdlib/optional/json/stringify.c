// json.stringify. It runs no script and allocates no object until the text is complete, so nothing moves meanwhile.
// The containers that are open lie on a stack of its own, so what it can write does not depend on the C stack.
#include "stdlib/optional/json/json.h"

#include "base/number/number.h"
#include "vm/objects/map.h"
#include "vm/objects/record.h"

enum { WIDEST_INDENT = 10, MOST_SHOWN_STEPS = 8, USUAL_DEPTH = 32, MOST_DEPTH = 100000 };

// A container that is being written.
typedef struct {
    Value container;
    uint64_t cursor;
    Value key; // or index, of the part that is being written
    // A cycle sends the writer down a path that repeats itself. Comparing each container with one earlier one, which
    // is replaced at depths 1, 2, 4 and so on, is enough to notice that (Brent's method).
    Value landmark;
} Level;

typedef struct {
    StringBuilder out;
    Text indent;
    Level *levels;
    uint32_t depth, capacity;
    Level first_levels[USUAL_DEPTH];
} Writer;

static ALWAYS_INLINE void write_byte(Writer *writer, char byte) { build_text(&writer->out, (Text){&byte, 1}); }

static void build_path(StringBuilder *out, const Level *levels, uint32_t depth) {
    uint32_t first = depth - MIN(depth, (uint32_t)MOST_SHOWN_STEPS);
    build_text(out, first ? TEXT("…") : TEXT("value"));
    for (uint32_t i = first; i < depth; i++) {
        build_text(out, TEXT("["));
        zr_build_summary(out, levels[i].key);
        build_text(out, TEXT("]"));
    }
}

// The message shows the way through the first `depth` levels.
static NEVER_INLINE void refuse(Writer *writer, const char *what, const char *detail, uint32_t depth) {
    if (writer->out.failed) return;
    StringBuilder path;
    start_builder(writer->out.vm, &path);
    build_path(&path, writer->levels, depth);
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

static NEVER_INLINE void write_number(Writer *writer, Value number, uint32_t depth) {
    char buffer[NUMBER_TEXT_SIZE];
    if (is_integer(number))
        build_text(&writer->out, zr_integer_text(as_integer(number), buffer));
    else if (isfinite(as_double(number)))
        build_text(&writer->out, zr_number_text(as_double(number), buffer));
    else
        refuse(writer, isnan(as_double(number)) ? "NaN" : "Infinity", "", depth);
}

static void break_line(Writer *writer, uint32_t depth) {
    write_byte(writer, '\n');
    charge_builder(&writer->out, depth * writer->indent.size / BYTES_PER_FUEL);
    for (uint32_t i = 0; i < depth && !writer->out.failed; i++) build_text(&writer->out, writer->indent);
}

// Whether the map also has the number whose text the key is.
static NEVER_INLINE bool has_number_for(ZrVm *vm, const Map *map, Text key) {
    bool is_negative = text_has_prefix(key, TEXT("-"));
    double number;
    if (key.size > NUMBER_TEXT_SIZE || !zr_read_decimal(text_from(key, is_negative), &number)) return false;
    Value twin = number_value(is_negative ? -number : number);
    char buffer[NUMBER_TEXT_SIZE];
    return zr_map_get(vm, map, twin) != VALUE_ABSENT && text_equals(key, zr_number_text(as_number(twin), buffer));
}

// A map's numbers become strings, as JSON has no other keys.
static void write_key(Writer *writer, const Level *level) {
    ZrVm *vm = writer->out.vm;
    if (LIKELY(is_string(level->key))) {
        write_string(writer, string_text(level->key));
        if (is_map(level->container) && has_number_for(vm, as_map(level->container), string_text(level->key)))
            refuse(writer, "a key twice", ": the map has it as a number and as a string", writer->depth);
    } else if (is_number(level->key)) {
        write_byte(writer, '"');
        write_number(writer, level->key, writer->depth - 1);
        write_byte(writer, '"');
    } else {
        refuse(writer, zr_describe_type(level->key, vm), " as a key", writer->depth - 1);
    }
    write_byte(writer, ':');
    if (writer->indent.size) write_byte(writer, ' ');
}

static void free_levels(Writer *writer) {
    if (writer->levels != writer->first_levels)
        free_memory(writer->out.vm, writer->levels, writer->capacity * sizeof(Level));
}

static NEVER_INLINE void add_levels(Writer *writer) {
    uint32_t capacity = MIN(writer->capacity * 2, (uint32_t)MOST_DEPTH);
    if (capacity == writer->capacity) {
        refuse(writer, "a value that is nested more than 100,000 deep", "", writer->depth);
        return;
    }
    Level *levels = zr_resize_memory(writer->out.vm, NULL, 0, capacity * sizeof(Level));
    if (!levels) {
        zr_out_of_memory(writer->out.vm);
        zr_fail_builder(&writer->out);
        return;
    }
    memcpy(levels, writer->levels, writer->depth * sizeof(Level));
    free_levels(writer);
    writer->levels = levels;
    writer->capacity = capacity;
}

static void open_container(Writer *writer, Value container) {
    uint32_t depth = writer->depth;
    Value landmark = depth ? writer->levels[depth - 1].landmark : VALUE_NIL;
    if (container == landmark) refuse(writer, "a cycle", "", depth);
    if (depth == writer->capacity && !writer->out.failed) add_levels(writer);
    if (writer->out.failed) return;
    writer->levels[writer->depth++] = (Level){container, .landmark = depth & (depth + 1) ? landmark : container};
    write_byte(writer, is_array(container) ? '[' : '{');
}

// Of a container, it writes only the start.
static ALWAYS_INLINE void start_value(Writer *writer, Value value) {
    if (is_number(value))
        write_number(writer, value, writer->depth);
    else if (is_string(value))
        write_string(writer, string_text(value));
    else if (is_array(value) || is_record(value) || is_map(value))
        open_container(writer, value);
    else if (is_reference(value))
        refuse(writer, zr_describe_type(value, writer->out.vm), "", writer->depth);
    else
        build_text(&writer->out, value == VALUE_NIL    ? TEXT("null")
                                 : value == VALUE_TRUE ? TEXT("true")
                                                       : TEXT("false"));
}

static bool next_part(ZrVm *vm, Level *level, Value *part) {
    if (!is_array(level->container)) return zr_next_entry(vm, level->container, &level->cursor, &level->key, part);
    if (level->cursor == as_array(level->container)->count) return false;
    level->key = integer_value((int32_t)level->cursor);
    *part = array_get(as_array(level->container), level->cursor++);
    return true;
}

// Finds the next part and writes what comes before it, closing the containers that have none. False at the end, and
// after a failure, which may have moved them.
static bool advance(Writer *writer, Value *part) {
    for (; writer->depth && !writer->out.failed; writer->depth--) {
        Level *level = &writer->levels[writer->depth - 1];
        bool has_keys = !is_array(level->container), is_first = level->cursor == 0;
        if (next_part(writer->out.vm, level, part)) {
            if (!is_first) write_byte(writer, ',');
            if (writer->indent.size) break_line(writer, writer->depth);
            if (has_keys) write_key(writer, level);
            charge_builder(&writer->out, 1);
            return !writer->out.failed;
        }
        if (writer->indent.size && !is_first) break_line(writer, writer->depth - 1);
        write_byte(writer, has_keys ? '}' : ']');
    }
    return false;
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
    writer.levels = writer.first_levels;
    writer.depth = 0;
    writer.capacity = USUAL_DEPTH;
    Value value = arguments[0];
    uint64_t collections = vm->statistics.minor_collections;
    do start_value(&writer, value);
    while (advance(&writer, &value));
    ASSERT_SAYING(writer.out.failed || vm->statistics.minor_collections == collections,
                  "nothing has moved, since the open containers are not rooted");
    free_levels(&writer);
    return zr_finish_builder(&writer.out);
}
