// No count in a file is believed: lists grow as their items are read, and every item takes at least a byte. After the
// first fault all reads give 0 and all loops end, so the code in between needs no checks.
#include "bytecode/binary/parse.h"

#include "bytecode/binary/container.h"
#include "bytecode/verify/verify.h"

typedef struct {
    Arena *arena;
    Module *module;
    const uint8_t *bytes;
    size_t at, end;        // `end` is that of the section, within one
    const char *enclosure; // what ends there
    uint8_t opcodes[256];  // by byte; OPCODE_COUNT where the layout has none

    ModuleList list; // the place, for a message
    uint32_t index, instruction;
    ParseFault *fault;
    bool failed;
} ModuleParser;

static PRINTF_LIKE(2, 3) void fail(ModuleParser *parser, const char *format, ...) {
    if (parser->failed) return;
    TextBuilder out = {.arena = parser->arena};
    if (parser->list != LIST_NONE) {
        zr_append_format(&out, "%s %u", zr_list_noun(parser->list), parser->index);
        if (parser->instruction != NO_INDEX) zr_append_format(&out, ", instruction %u", parser->instruction);
        zr_append(&out, TEXT(": "));
    }
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&out, format, arguments);
    va_end(arguments);
    *parser->fault = (ParseFault){zr_built_text(&out), parser->at};
    parser->failed = true;
}

static bool has_bytes(ModuleParser *parser, size_t count) {
    if (LIKELY(!parser->failed && parser->end - parser->at >= count)) return true;
    parser->at = parser->end;
    fail(parser, "the %s ends too early, after byte %llu", parser->enclosure, (unsigned long long)parser->end);
    return false;
}

static void expect_end(ModuleParser *parser) {
    if (parser->at == parser->end) return;
    fail(parser, "the %s should end after byte %llu, but goes on to %llu", parser->enclosure,
         (unsigned long long)parser->at, (unsigned long long)parser->end);
}

static uint64_t take_fixed(ModuleParser *parser, uint32_t size) {
    if (!has_bytes(parser, size)) return 0;
    uint64_t value = 0;
    for (uint32_t i = 0; i < size; i++) value |= (uint64_t)parser->bytes[parser->at++] << 8 * i;
    return value;
}

static uint32_t take_varint(ModuleParser *parser) {
    uint64_t value = 0;
    for (int shift = 0; shift < 32 && has_bytes(parser, 1); shift += 7) {
        uint8_t byte = parser->bytes[parser->at++];
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte & 0x80) continue;
        if (value <= UINT32_MAX && (byte || shift == 0)) return (uint32_t)value;
        break;
    }
    fail(parser, "the number that ends at byte %llu is padded or above 32 bits", (unsigned long long)parser->at);
    return 0;
}

// A number that takes `size` bytes in version 1.
static uint32_t take_number(ModuleParser *parser, uint32_t size) {
    return parser->module->layout == LAYOUT_V2 ? take_varint(parser) : (uint32_t)take_fixed(parser, size);
}

// 0 wraps around to NO_INDEX.
static uint32_t take_optional(ModuleParser *parser) { return take_varint(parser) - 1; }

static uint32_t take_choice(ModuleParser *parser, const char *what, uint32_t last) {
    uint32_t choice = take_varint(parser);
    if (choice <= last) return choice;
    fail(parser, "%u is no valid %s", choice, what);
    return 0;
}

static Text take_bytes(ModuleParser *parser, size_t size) {
    if (!has_bytes(parser, size)) return TEXT("");
    parser->at += size;
    return zr_text_copy(parser->arena, (Text){(const char *)parser->bytes + parser->at - size, size});
}

static Text take_text(ModuleParser *parser) { return take_bytes(parser, take_number(parser, 2)); }

// Appends what `take` gives, `total` times or until a fault.
#define TAKE_ITEMS(parser, vector, total, take) \
    for (uint32_t left = (total); left > 0 && !(parser)->failed; left--) PUSH((parser)->arena, vector, take(parser))

static Constant take_constant(ModuleParser *parser) {
    uint32_t tag = (uint32_t)take_fixed(parser, 1);
    switch (tag) {
    case CONSTANT_NUMBER: return (Constant){CONSTANT_NUMBER, .bits = take_fixed(parser, 8)};
    case CONSTANT_BOOLEAN: return (Constant){CONSTANT_BOOLEAN, .boolean = (uint8_t)take_fixed(parser, 1)};
    case CONSTANT_STRING: return (Constant){CONSTANT_STRING, .string = take_text(parser)};
    default: fail(parser, "%u is no type of constant", tag); return (Constant){.kind = CONSTANT_NUMBER};
    }
}

static Bytecode take_instruction(ModuleParser *parser) {
    parser->instruction++;
    uint8_t byte = (uint8_t)take_fixed(parser, 1);
    Bytecode instruction = {.opcode = parser->opcodes[byte]};
    if (instruction.opcode == OPCODE_COUNT) {
        fail(parser, "0x%02X is no opcode", byte);
        return instruction;
    }
    for (int i = 0; i < opcode_operand_count(instruction.opcode); i++)
        instruction.operands[i] =
            take_number(parser, version_1_operand_size(zr_opcodes[instruction.opcode].operands[i]));
    return instruction;
}

static void take_code(ModuleParser *parser, ModuleFunction *function, uint32_t count) {
    if (count <= parser->end - parser->at) RESERVE(parser->arena, &function->code, count);
    TAKE_ITEMS(parser, &function->code, count, take_instruction);
    parser->instruction = NO_INDEX;
}

static Handler take_handler(ModuleParser *parser) {
    Handler handler;
    handler.start = take_varint(parser);
    handler.end = take_varint(parser);
    handler.target = take_varint(parser);
    return handler;
}

static ModuleFunction take_function(ModuleParser *parser) {
    ModuleFunction function = {.name = NO_INDEX};
    if (parser->module->layout != LAYOUT_V2) {
        bool is_early = parser->module->layout == LAYOUT_V1_EARLY;
        uint32_t first = take_number(parser, 4), second = take_number(parser, 4);
        function.parameter_count = is_early ? second : first;
        // The verifier would refuse this too, but a wrong layout should not seem to get any further.
        if (function.parameter_count > MOST_SLOTS)
            fail(parser, "it claims %d parameters", (int)function.parameter_count);
        take_code(parser, &function, is_early ? first : second);
        return function;
    }
    function.name = take_optional(parser);
    function.parameter_count = take_varint(parser);
    function.optional_count = take_varint(parser);
    function.capture_count = take_varint(parser);
    function.local_count = take_varint(parser);
    take_code(parser, &function, take_varint(parser));
    TAKE_ITEMS(parser, &function.handlers, take_varint(parser), take_handler);
    return function;
}

static ModuleMethod take_method(ModuleParser *parser) {
    ModuleMethod method = {.name = take_number(parser, 2)};
    method.function = take_number(parser, 4);
    method.is_static = parser->module->layout == LAYOUT_V2 && take_choice(parser, "flag", true);
    return method;
}

static ModuleClass take_class(ModuleParser *parser) {
    ModuleClass class = {.name = take_number(parser, 2), .constructor = NO_INDEX};
    if (parser->module->layout == LAYOUT_V2)
        class.parent_kind = take_choice(parser, "kind of parent", PARENT_IMPORT);
    else
        class.constructor = take_number(parser, 4);
    if (class.parent_kind != PARENT_NONE) class.parent = take_varint(parser);
    TAKE_ITEMS(parser, &class.methods, take_number(parser, 2), take_method);
    return class;
}

static ModuleImport take_import(ModuleParser *parser) {
    uint32_t module = take_varint(parser);
    return (ModuleImport){module, take_varint(parser)};
}

static ModuleGlobal take_global(ModuleParser *parser) {
    uint32_t name = take_optional(parser);
    return (ModuleGlobal){name, take_choice(parser, "flag", true)};
}

static IndexVector take_key_list(ModuleParser *parser) {
    IndexVector keys = {0};
    TAKE_ITEMS(parser, &keys, take_varint(parser), take_varint);
    return keys;
}

static ModuleExport take_export(ModuleParser *parser) {
    ModuleExport export = {.name = take_varint(parser)};
    export.kind = take_choice(parser, "kind of export", EXPORT_GLOBAL);
    export.index = take_varint(parser);
    return export;
}

static void take_item(ModuleParser *parser, ModuleList list) {
    Module *module = parser->module;
    switch (list) {
    case LIST_CONSTANTS: PUSH(parser->arena, &module->constants, take_constant(parser)); break;
    case LIST_IMPORTS: PUSH(parser->arena, &module->imports, take_import(parser)); break;
    case LIST_GLOBALS: PUSH(parser->arena, &module->globals, take_global(parser)); break;
    case LIST_KEY_LISTS: PUSH(parser->arena, &module->key_lists, take_key_list(parser)); break;
    case LIST_FUNCTIONS: PUSH(parser->arena, &module->functions, take_function(parser)); break;
    case LIST_CLASSES: PUSH(parser->arena, &module->classes, take_class(parser)); break;
    default: PUSH(parser->arena, &module->exports, take_export(parser));
    }
}

// Returns whether the list has any item.
static bool take_list(ModuleParser *parser, ModuleList list) {
    uint32_t count = take_number(parser, 4);
    parser->list = list;
    for (parser->index = 0; parser->index < count && !parser->failed; parser->index++) take_item(parser, list);
    parser->list = LIST_NONE;
    return count > 0;
}

static VariableInfo take_variable(ModuleParser *parser) {
    VariableInfo variable = {.name = take_text(parser)};
    variable.place = take_choice(parser, "place of a variable", PLACE_GLOBAL);
    variable.in_cell = take_choice(parser, "flag", true);
    variable.index = take_varint(parser);
    variable.start = take_varint(parser);
    variable.end = take_varint(parser);
    return variable;
}

static void take_positions(ModuleParser *parser, ModuleFunction *function) {
    uint32_t file = take_optional(parser), line = 0;
    if (file == NO_INDEX) return;
    if (function->code.count == 0) fail(parser, "a function without code has positions");
    function->file = file;
    RESERVE(parser->arena, &function->positions, function->code.count);
    for (uint32_t i = 0; i < function->code.count; i++) {
        line += decode_line_step(take_varint(parser));
        PUSH(parser->arena, &function->positions, (Position){line, take_varint(parser)});
    }
}

static bool take_debug_data(ModuleParser *parser) {
    TAKE_ITEMS(parser, &parser->module->files, take_varint(parser), take_text);
    FOR_EACH(ModuleFunction, function, &parser->module->functions) {
        take_positions(parser, function);
        TAKE_ITEMS(parser, &function->variables, take_varint(parser), take_variable);
    }
    return has_debug_data(parser->module);
}

static void take_section(ModuleParser *parser, uint8_t tag) {
    if (tag > DEBUG_TAG) {
        Text contents = take_bytes(parser, parser->end - parser->at);
        PUSH(parser->arena, &parser->module->unknown_sections, (UnknownSection){tag, contents});
    } else if (tag != DEBUG_TAG && tag >= list_tag(LIST_NONE)) {
        fail(parser, "section %u is unknown; the file needs a later release of Zircon", tag);
    } else if (!(tag == DEBUG_TAG ? take_debug_data(parser) : take_list(parser, (ModuleList)(tag - 1)))) {
        fail(parser, "section %u is empty, and so must be left out", tag);
    }
    expect_end(parser);
}

static void take_sections(ModuleParser *parser) {
    size_t file_size = parser->end;
    uint64_t stated_size = take_fixed(parser, 4);
    stated_size += parser->at;
    if (stated_size != file_size)
        fail(parser, "the file %s: it has %llu bytes, but its header says %llu",
             stated_size > file_size ? "is cut short" : "is too long", (unsigned long long)file_size,
             (unsigned long long)stated_size);
    for (uint8_t last_tag = 0; parser->at < file_size && !parser->failed;) {
        uint8_t tag = (uint8_t)take_fixed(parser, 1);
        uint32_t size = (uint32_t)take_fixed(parser, 4);
        if (tag <= last_tag) fail(parser, "section %u is out of order", tag);
        if (!has_bytes(parser, size)) return;
        parser->end = parser->at + size;
        parser->enclosure = "section";
        take_section(parser, tag);
        parser->end = file_size;
        parser->enclosure = "file";
        last_tag = tag;
    }
}

static void index_opcodes(ModuleParser *parser, Layout layout) {
    _Static_assert(OPCODE_COUNT <= UINT8_MAX, "the index keeps an opcode in a byte");
    memset(parser->opcodes, OPCODE_COUNT, sizeof parser->opcodes);
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        if (!layout_has_opcode(layout, opcode)) continue;
        uint8_t *entry = &parser->opcodes[zr_opcodes[opcode].bytes[layout]];
        ASSERT_SAYING(*entry == OPCODE_COUNT, "two opcodes of a layout have the same byte");
        *entry = (uint8_t)opcode;
    }
}

Module *zr_parse_module(Arena *arena, Text bytes, Layout layout, ParseFault *fault) {
    ASSERT(bytes.size >= MODULE_HEADER_SIZE);
    ModuleParser parser = {.arena = arena,
                           .module = ARENA_NEW(arena, Module),
                           .bytes = (const uint8_t *)bytes.bytes,
                           .at = MODULE_HEADER_SIZE,
                           .end = bytes.size,
                           .enclosure = "file",
                           .list = LIST_NONE,
                           .instruction = NO_INDEX,
                           .fault = fault};
    parser.module->layout = layout;
    index_opcodes(&parser, layout);
    if (layout == LAYOUT_V2) {
        take_sections(&parser);
    } else {
        take_list(&parser, LIST_CONSTANTS);
        take_list(&parser, LIST_FUNCTIONS);
        if (layout == LAYOUT_V1_CLASSES) take_list(&parser, LIST_CLASSES);
        expect_end(&parser);
    }
    return parser.failed ? NULL : parser.module;
}
