// A program to and from the bytes of a .atlasc file, which docs/atlas77.md describes.
//
// The reader takes only what the assembler could have written, so the text of any file assembles to that file. It
// believes no count: lists grow as their items are read. After the first fault all reads give 0 and all loops end.
#include "base/text/utf8.h"
#include "guests/atlas/program.h"
#include "guests/common/notation.h"

#include <math.h>

#define MAGIC TEXT("AT77")
enum { VERSION = 1, USES_STANDARD_LIBRARY = 1 };

bool zr_atlas_has_magic(Text bytes) { return text_has_prefix(bytes, MAGIC); }

// ---- Writing

static void put_word(TextBuilder *out, uint32_t word) { append_little_endian(out, 4, word); }

static void put_text(TextBuilder *out, Text text) {
    put_word(out, (uint32_t)text.size);
    zr_append(out, text);
}

static void put_constant(TextBuilder *out, const AtlasConstant *constant) {
    zr_append_byte(out, (uint8_t)constant->tag);
    if (constant->tag == TAG_STRING) {
        put_text(out, constant->string);
    } else if (constant->tag == TAG_LIST) {
        put_word(out, constant->items.count);
        FOR_EACH(const AtlasConstant, item, &constant->items) put_constant(out, item);
    } else if (constant->tag != TAG_UNIT) {
        append_little_endian(out, 8, constant->bits);
    }
}

static void put_declarations(TextBuilder *out, const AtlasItems *items, bool has_entries) {
    put_word(out, items->list.count);
    FOR_EACH(const AtlasItem, item, &items->list) {
        put_word(out, item->id);
        put_text(out, item->name);
        put_word(out, item->count);
        if (has_entries) put_word(out, item->entry);
    }
}

void zr_atlas_write(TextBuilder *out, const AtlasProgram *program) {
    zr_append(out, MAGIC);
    zr_append_byte(out, VERSION);
    zr_append_byte(out, program->uses_standard_library ? USES_STANDARD_LIBRARY : 0);
    append_little_endian(out, 2, 0);
    put_word(out, program->code.count);
    FOR_EACH(const AtlasInstruction, instruction, &program->code) put_word(out, *instruction);
    put_word(out, program->entry);
    put_declarations(out, &program->functions, true);
    put_declarations(out, &program->structs, false);
    put_word(out, program->constants.list.count);
    FOR_EACH(const AtlasItem, item, &program->constants.list) {
        put_word(out, item->id);
        put_constant(out, &item->constant);
    }
}

// ---- Reading

typedef struct {
    Arena *arena;
    AtlasProgram *program;
    Text bytes;
    size_t at, last;   // `last` is where the latest read started
    const char *fault; // NULL so far
} Reader;

static void require(Reader *reader, bool holds, const char *fault) {
    if (!holds && !reader->fault) reader->fault = fault;
}

static Text take_bytes(Reader *reader, size_t size) {
    if (!reader->fault) reader->last = reader->at;
    require(reader, size <= reader->bytes.size - reader->at, "the file ends too early");
    if (reader->fault) return TEXT("");
    reader->at += size;
    return (Text){reader->bytes.bytes + reader->last, size};
}

static uint64_t take(Reader *reader, int size) {
    Text bytes = take_bytes(reader, (size_t)size);
    return load_little_endian(bytes.bytes, (int)bytes.size);
}

static uint32_t take_up_to(Reader *reader, uint32_t most, const char *fault) {
    uint32_t word = (uint32_t)take(reader, 4);
    require(reader, word <= most, fault);
    return word;
}

static Text take_text(Reader *reader) {
    Text text = take_bytes(reader, (size_t)take(reader, 4));
    require(reader, zr_utf8_valid_size(text) == text.size, "a string is not UTF-8");
    return text;
}

static bool is_value_of(const AtlasProgram *program, AtlasTag tag, uint64_t bits) {
    if (tag == TAG_BOOL) return bits <= 1;
    if (tag == TAG_CHAR) return bits <= UINT32_MAX && is_code_point((uint32_t)bits);
    if (tag == TAG_FUNCTION) return bits < program->functions.list.count;
    if (zr_atlas_named_types[tag].kind == ATLAS_FLOAT && isnan(float_from_bits(bits))) return bits == ATLAS_NAN_BITS;
    return zr_atlas_narrow(tag, bits) == bits;
}

static void take_constant(Reader *reader, AtlasConstant *constant, int depth) {
    constant->tag = (AtlasTag)take(reader, 1);
    require(reader, constant->tag >= TAG_INT64 && constant->tag < TAG_LIMIT, "a constant has an unknown type");
    if (reader->fault || constant->tag == TAG_UNIT) return;
    if (constant->tag == TAG_STRING) {
        constant->string = take_text(reader);
    } else if (constant->tag == TAG_LIST) {
        require(reader, depth < ATLAS_DEEPEST_LIST, "lists are nested too deeply");
        for (uint64_t count = take(reader, 4); count && !reader->fault; count--) {
            PUSH(reader->arena, &constant->items, (AtlasConstant){0});
            take_constant(reader, &LAST(&constant->items), depth + 1);
        }
    } else {
        constant->bits = take(reader, 8);
        require(reader, is_value_of(reader->program, constant->tag, constant->bits),
                "a constant is out of range for its type");
    }
}

static void take_declaration(Reader *reader, AtlasItem *item, Table *names, bool has_entry) {
    const AtlasProgram *program = reader->program;
    item->name = take_text(reader);
    require(reader, zr_atlas_is_name(item->name), "a name is not valid");
    uint32_t *seen = zr_table_entry(reader->arena, names, item->name);
    require(reader, *seen == NO_INDEX, "a name is repeated");
    *seen = 0;
    item->count = (uint32_t)take(reader, 4);
    require(reader, item->count <= ATLAS_MOST_SLOTS || item->count == NO_INDEX, "a count is too large");
    if (!has_entry) return;
    item->entry = take_up_to(reader, program->code.count, "a function starts outside the code");
    require(reader, item->entry == program->entry || !text_equals(item->name, TEXT("main")), "`main` is not the entry");
}

static void take_items(Reader *reader, AtlasItems *items) {
    Table names = {0};
    for (uint64_t count = take(reader, 4); count && !reader->fault; count--) {
        AtlasItem item = {.id = take_up_to(reader, ATLAS_LARGEST_OPERAND, "a number is too large for an operand")};
        require(reader, atlas_find_item(items, item.id) == NO_INDEX, "a number is repeated");
        if (items == &reader->program->constants)
            take_constant(reader, &item.constant, 0);
        else
            take_declaration(reader, &item, &names, items == &reader->program->functions);
        atlas_add_item(reader->arena, items, item);
    }
}

static void take_code(Reader *reader) {
    uint32_t count = take_up_to(reader, ATLAS_MOST_INSTRUCTIONS, "there are too many instructions");
    for (; count && !reader->fault; count--) {
        AtlasInstruction instruction = (AtlasInstruction)take(reader, 4);
        require(reader, atlas_opcode(instruction) < ATLAS_OPCODE_COUNT, "an instruction has an unknown opcode");
        if (reader->fault) return;
        AtlasOperand operand = zr_atlas_forms[atlas_opcode(instruction)].operand;
        require(reader, operand != ATLAS_NO_OPERAND || !atlas_operand(instruction), "an operand should be zero");
        require(reader, operand != ATLAS_TYPE_NAME || can_cast_to(atlas_operand(instruction)),
                "a cast names an unknown type");
        PUSH(reader->arena, &reader->program->code, instruction);
    }
}

AtlasProgram *zr_atlas_read(Arena *arena, Text path, Text bytes, Diagnostics *diagnostics) {
    AtlasProgram *program = ARENA_NEW(arena, AtlasProgram);
    program->path = path;
    Reader reader = {arena, program, bytes, .fault = NULL};
    require(&reader, text_equals(take_bytes(&reader, MAGIC.size), MAGIC),
            "this is not Atlas77 bytecode, which starts with AT77");
    require(&reader, take(&reader, 1) == VERSION, "this release reads only version 1");
    uint64_t flags = take(&reader, 3);
    require(&reader, flags <= USES_STANDARD_LIBRARY, "an unknown flag is set");
    program->uses_standard_library = flags & USES_STANDARD_LIBRARY;
    take_code(&reader);
    program->entry = take_up_to(&reader, program->code.count, "the entry is outside the code");
    take_items(&reader, &program->functions);
    take_items(&reader, &program->structs);
    take_items(&reader, &program->constants);
    take_bytes(&reader, 0);
    require(&reader, reader.at == bytes.size, "the file goes on after its end");
    if (!reader.fault) return program;
    zr_report_file_error(diagnostics, path, "byte %llu: %s", (unsigned long long)reader.last, reader.fault);
    return NULL;
}
