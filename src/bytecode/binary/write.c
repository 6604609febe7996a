// Writes a module in its one encoding. The verifier has seen to it that every number fits its field.
#include "bytecode/binary/container.h"
#include "bytecode/binary/file.h"

typedef struct {
    TextBuilder out;
    const Module *module;
} Writer;

static void put_fixed(Writer *writer, uint64_t value, uint32_t size) {
    for (; size > 0; size--, value >>= 8) zr_append_byte(&writer->out, (uint8_t)value);
    ASSERT_SAYING(value == 0, "a number does not fit its field");
}

// LEB128: seven bits a byte, lowest first; the top bit says that more follow.
static void put_varint(Writer *writer, uint32_t value) {
    for (; value >= 0x80; value >>= 7) zr_append_byte(&writer->out, (uint8_t)(value | 0x80));
    zr_append_byte(&writer->out, (uint8_t)value);
}

// A number that takes `size` bytes in version 1.
static void put_number(Writer *writer, uint32_t value, uint32_t size) {
    if (writer->module->layout == LAYOUT_V2)
        put_varint(writer, value);
    else
        put_fixed(writer, value, size);
}

// NO_INDEX wraps around to 0.
static void put_optional(Writer *writer, uint32_t index) { put_varint(writer, index + 1); }

static void put_text(Writer *writer, Text text) {
    put_number(writer, (uint32_t)text.size, 2);
    zr_append(&writer->out, text);
}

static void put_constant(Writer *writer, const Constant *constant) {
    put_fixed(writer, constant->kind, 1);
    switch (constant->kind) {
    case CONSTANT_NUMBER: put_fixed(writer, constant->bits, 8); break;
    case CONSTANT_BOOLEAN: put_fixed(writer, constant->boolean, 1); break;
    case CONSTANT_STRING: put_text(writer, constant->string); break;
    }
}

static void put_code(Writer *writer, const ModuleFunction *function) {
    FOR_EACH(const Bytecode, instruction, &function->code) {
        const OpcodeInfo *info = &zr_opcodes[instruction->opcode];
        ASSERT(layout_has_opcode(writer->module->layout, instruction->opcode));
        put_fixed(writer, (uint8_t)info->bytes[writer->module->layout], 1);
        for (int i = 0; i < opcode_operand_count(instruction->opcode); i++)
            put_number(writer, instruction->operands[i], version_1_operand_size(info->operands[i]));
    }
}

static void put_function(Writer *writer, const ModuleFunction *function) {
    if (writer->module->layout != LAYOUT_V2) {
        bool is_early = writer->module->layout == LAYOUT_V1_EARLY;
        put_fixed(writer, is_early ? function->code.count : function->parameter_count, 4);
        put_fixed(writer, is_early ? function->parameter_count : function->code.count, 4);
        put_code(writer, function);
        return;
    }
    put_optional(writer, function->name);
    put_varint(writer, function->parameter_count);
    put_varint(writer, function->optional_count);
    put_varint(writer, function->capture_count);
    put_varint(writer, function->local_count);
    put_varint(writer, function->code.count);
    put_code(writer, function);
    put_varint(writer, function->handlers.count);
    FOR_EACH(const Handler, handler, &function->handlers) {
        put_varint(writer, handler->start);
        put_varint(writer, handler->end);
        put_varint(writer, handler->target);
    }
}

static void put_class(Writer *writer, const ModuleClass *class) {
    bool is_version_2 = writer->module->layout == LAYOUT_V2;
    put_number(writer, class->name, 2);
    if (is_version_2) {
        put_varint(writer, class->parent_kind);
        if (class->parent_kind != PARENT_NONE) put_varint(writer, class->parent);
    } else {
        put_fixed(writer, class->constructor, 4);
    }
    put_number(writer, class->methods.count, 2);
    FOR_EACH(const ModuleMethod, method, &class->methods) {
        put_number(writer, method->name, 2);
        put_number(writer, method->function, 4);
        if (is_version_2) put_varint(writer, method->is_static);
    }
}

static void put_item(Writer *writer, ModuleList list, uint32_t index) {
    const Module *module = writer->module;
    switch (list) {
    case LIST_CONSTANTS: put_constant(writer, &module->constants.items[index]); break;
    case LIST_FUNCTIONS: put_function(writer, &module->functions.items[index]); break;
    case LIST_CLASSES: put_class(writer, &module->classes.items[index]); break;
    case LIST_IMPORTS:
        put_varint(writer, module->imports.items[index].module);
        put_varint(writer, module->imports.items[index].member);
        break;
    case LIST_GLOBALS:
        put_optional(writer, module->globals.items[index].name);
        put_varint(writer, module->globals.items[index].is_constant);
        break;
    case LIST_KEY_LISTS:
        put_varint(writer, module->key_lists.items[index].count);
        FOR_EACH(const uint32_t, key, &module->key_lists.items[index]) put_varint(writer, *key);
        break;
    default:
        put_varint(writer, module->exports.items[index].name);
        put_varint(writer, module->exports.items[index].kind);
        put_varint(writer, module->exports.items[index].index);
    }
}

static void put_list(Writer *writer, ModuleList list) {
    uint32_t count = zr_list_count(writer->module, list);
    put_number(writer, count, 4);
    for (uint32_t i = 0; i < count; i++) put_item(writer, list, i);
}

static void put_function_debug_data(Writer *writer, const ModuleFunction *function) {
    put_optional(writer, function->positions.count ? function->file : NO_INDEX);
    uint32_t line = 0;
    FOR_EACH(const Position, position, &function->positions) {
        put_varint(writer, encode_line_step(position->line - line));
        put_varint(writer, position->column);
        line = position->line;
    }
    put_varint(writer, function->variables.count);
    FOR_EACH(const VariableInfo, variable, &function->variables) {
        put_text(writer, variable->name);
        put_varint(writer, variable->place);
        put_varint(writer, variable->in_cell);
        put_varint(writer, variable->index);
        put_varint(writer, variable->start);
        put_varint(writer, variable->end);
    }
}

// Leaves room for a size that is known only later, and returns where what it measures starts.
static uint32_t open_size(Writer *writer) {
    put_fixed(writer, 0, 4);
    return writer->out.bytes.count;
}

static uint32_t open_section(Writer *writer, uint8_t tag) {
    put_fixed(writer, tag, 1);
    return open_size(writer);
}

static void close_size(Writer *writer, uint32_t start) {
    uint32_t size = writer->out.bytes.count - start;
    for (uint32_t i = 0; i < 4; i++) writer->out.bytes.items[start - 4 + i] = (char)(size >> 8 * i);
}

static void put_sections(Writer *writer) {
    const Module *module = writer->module;
    uint32_t body = open_size(writer);
    for (ModuleList list = 0; list < LIST_NONE; list++) {
        if (zr_list_count(module, list) == 0) continue;
        uint32_t start = open_section(writer, list_tag(list));
        put_list(writer, list);
        close_size(writer, start);
    }
    if (has_debug_data(module)) {
        uint32_t start = open_section(writer, DEBUG_TAG);
        put_varint(writer, module->files.count);
        FOR_EACH(const Text, file, &module->files) put_text(writer, *file);
        FOR_EACH(const ModuleFunction, function, &module->functions) put_function_debug_data(writer, function);
        close_size(writer, start);
    }
    FOR_EACH(const UnknownSection, section, &module->unknown_sections) {
        uint32_t start = open_section(writer, section->tag);
        zr_append(&writer->out, section->contents);
        close_size(writer, start);
    }
    close_size(writer, body);
}

Text zr_write_module(Arena *arena, const Module *module) {
    Writer writer = {{.arena = arena}, module};
    zr_append(&writer.out, MODULE_MAGIC);
    put_fixed(&writer, module->layout == LAYOUT_V2 ? 2 : 1, 1);
    if (module->layout == LAYOUT_V2) {
        put_sections(&writer);
    } else {
        put_list(&writer, LIST_CONSTANTS);
        put_list(&writer, LIST_FUNCTIONS);
        if (module->layout == LAYOUT_V1_CLASSES) put_list(&writer, LIST_CLASSES);
    }
    return zr_built_text(&writer.out);
}

void zr_strip_module(Module *module) {
    module->files.count = module->unknown_sections.count = 0;
    FOR_EACH(ModuleFunction, function, &module->functions) function->positions.count = function->variables.count = 0;
}
