#include "guests/atlas/formatting.h"

#include "base/text/quote.h"
#include "base/text/utf8.h"
#include "guests/atlas/heap.h"

#include <stdlib.h>

enum { PRINTED_PIECE = 4096, LONGEST_SUMMARY = 20 };

// In the count of references, which never gets this far.
#define IS_OPEN ((uint32_t)1 << 31)

typedef struct {
    AtlasObject *object;
    uint32_t next;
} OpenObject;

typedef struct {
    AtlasMachine *machine;
    bool prints;
    OpenObject *open;
    size_t depth, open_size;
} Formatter;

char *zr_atlas_extend_text(AtlasMachine *machine, size_t size) {
    if (!machine->text || size > machine->text_capacity - machine->text_size) {
        char *grown = zr_guest_grow(machine->run, machine->text, &machine->text_capacity,
                                    (uint64_t)machine->text_size + MAX(size, 1));
        if (!grown) return NULL;
        machine->text = grown;
    }
    machine->text_size += size;
    return machine->text + machine->text_size - size;
}

bool zr_atlas_add_text(AtlasMachine *machine, Text text) {
    char *room = zr_atlas_extend_text(machine, text.size);
    if (room && text.size) memcpy(room, text.bytes, text.size);
    return room != NULL;
}

static bool add(Formatter *formatter, Text text) {
    AtlasMachine *machine = formatter->machine;
    if (formatter->prints && machine->text_size >= PRINTED_PIECE) {
        if (!zr_guest_print(machine->run, formatted_text(machine))) return false;
        machine->text_size = 0;
    }
    return zr_atlas_add_text(machine, text);
}

// For any type that is no reference.
static Text scalar_text(const AtlasMachine *machine, AtlasKind kind, uint64_t value, char buffer[NUMBER_TEXT_SIZE]) {
    switch (kind) {
    case ATLAS_SIGNED: return zr_integer_text((int64_t)value, buffer);
    case ATLAS_UNSIGNED:
        return (Text){buffer, (size_t)snprintf(buffer, NUMBER_TEXT_SIZE, "%llu", (unsigned long long)value)};
    case ATLAS_FLOAT: return zr_number_text(float_from_bits(value), buffer);
    case ATLAS_BOOL: return value ? TEXT("true") : TEXT("false");
    case ATLAS_CHAR: return (Text){buffer, zr_utf8_encode((uint32_t)value, buffer)};
    case ATLAS_FUNCTION: return value ? machine->analysis->routines.items[value - 1].name : TEXT("null");
    default: return TEXT("()");
    }
}

static Text struct_name(const AtlasMachine *machine, const AtlasType *type) {
    return machine->analysis->program->structs.list.items[type->identity].name;
}

// Inside an array or struct, characters are quoted and escaped.
static bool add_characters(Formatter *formatter, const uint32_t *codes, uint32_t count, char quote) {
    Text mark = {&quote, formatter->depth > 0};
    if (!guest_spend(formatter->machine->run, count) || !add(formatter, mark)) return false;
    for (uint32_t i = 0; i < count; i++) {
        char bytes[UTF8_MAX_SIZE];
        Text text = {bytes, zr_utf8_encode(codes[i], bytes)};
        if (mark.size && (codes[i] == '\n' || codes[i] == '\t')) text = codes[i] == '\n' ? TEXT("\\n") : TEXT("\\t");
        if (mark.size && (codes[i] == (uint32_t)quote || codes[i] == '\\') && !add(formatter, TEXT("\\"))) return false;
        if (!add(formatter, text)) return false;
    }
    return add(formatter, mark);
}

static bool open_object(Formatter *formatter, AtlasObject *object) {
    AtlasMachine *machine = formatter->machine;
    bool is_array = object->type->kind == ATLAS_ARRAY;
    if (!is_array && !add(formatter, struct_name(machine, object->type))) return false;
    if (object->references & IS_OPEN) return add(formatter, is_array ? TEXT("[...]") : TEXT(" {...}"));
    size_t size = (formatter->depth + 1) * sizeof(OpenObject);
    if (size > formatter->open_size) {
        OpenObject *grown = zr_guest_grow(machine->run, formatter->open, &formatter->open_size, size);
        if (!grown) return false;
        formatter->open = grown;
    }
    object->references |= IS_OPEN;
    formatter->open[formatter->depth++] = (OpenObject){object, 0};
    return add(formatter, is_array ? TEXT("[") : TEXT(" {"));
}

static bool start_value(Formatter *formatter, const AtlasType *type, uint64_t value) {
    char buffer[NUMBER_TEXT_SIZE];
    if (type->kind == ATLAS_CHAR) return add_characters(formatter, &(uint32_t){(uint32_t)value}, 1, '\'');
    if (!is_reference(type)) return add(formatter, scalar_text(formatter->machine, type->kind, value, buffer));
    AtlasObject *object = as_object(value);
    if (!object) return formatter->depth ? add(formatter, TEXT("null")) : atlas_fail_on_zero(formatter->machine);
    if (type->kind == ATLAS_STRING) return add_characters(formatter, object_characters(object), object->length, '"');
    return open_object(formatter, object);
}

static AtlasObject *close_object(Formatter *formatter) {
    AtlasObject *object = formatter->open[--formatter->depth].object;
    object->references &= ~IS_OPEN;
    return object;
}

static bool continue_object(Formatter *formatter) {
    OpenObject *open = &formatter->open[formatter->depth - 1];
    const AtlasObject *object = open->object;
    if (open->next == object->length)
        return add(formatter, close_object(formatter)->type->kind == ATLAS_ARRAY ? TEXT("]") : TEXT("}"));
    uint32_t index = open->next++;
    return guest_spend(formatter->machine->run, 1) && add(formatter, index ? TEXT(", ") : TEXT("")) &&
           start_value(formatter, member_type(object->type, index),
                       load_element(object, object->type->element_size, index));
}

bool zr_atlas_format(AtlasMachine *machine, const AtlasType *type, uint64_t value, bool prints) {
    Formatter formatter = {machine, .prints = prints};
    machine->text_size = 0;
    bool goes_on = start_value(&formatter, type, value);
    while (goes_on && formatter.depth) goes_on = continue_object(&formatter);
    while (formatter.depth) close_object(&formatter);
    machine->run->memory -= formatter.open_size;
    free(formatter.open);
    return goes_on;
}

static uint32_t take_code_point(Text *text) {
    uint32_t code = 0, size = zr_utf8_decode(*text, &code);
    *text = text_from(*text, MAX(size, 1));
    return size ? code : REPLACEMENT_CHARACTER;
}

AtlasObject *zr_atlas_string(AtlasMachine *machine, const AtlasType *type, Text text) {
    uint64_t length = 0;
    for (Text rest = text; rest.size; take_code_point(&rest)) length++;
    AtlasObject *string = zr_atlas_allocate(machine, type, length);
    for (uint32_t i = 0; string && i < length; i++) object_characters(string)[i] = take_code_point(&text);
    return string;
}

void zr_atlas_summarise(TextBuilder *out, const AtlasMachine *machine, const AtlasType *type, uint64_t value) {
    char buffer[LONGEST_SUMMARY * UTF8_MAX_SIZE];
    const AtlasObject *object = as_object(value);
    if (type->kind == ATLAS_CHAR) {
        zr_print_quoted(out, scalar_text(machine, type->kind, value, buffer), '\'');
    } else if (!is_reference(type)) {
        zr_append(out, scalar_text(machine, type->kind, value, buffer));
    } else if (!object || type->kind == ATLAS_STRUCT) {
        zr_append(out, object ? struct_name(machine, type) : TEXT("null"));
    } else if (type->kind == ATLAS_ARRAY) {
        zr_append_format(out, "array(%u)", object->length);
    } else {
        size_t size = 0;
        for (uint32_t i = 0; i < MIN(object->length, LONGEST_SUMMARY); i++)
            size += zr_utf8_encode(object_characters(object)[i], buffer + size);
        zr_print_quoted(out, (Text){buffer, size}, '"');
        if (object->length > LONGEST_SUMMARY) zr_append(out, TEXT("..."));
    }
}
