// Operands are written as literals and names wherever the assembler would find the same item from them, and by number
// otherwise. A long string is written once only, so that the text stays proportional to the module.
#include "bytecode/assembly/disassemble.h"

#include "base/number/number.h"
#include "base/text/ascii.h"
#include "base/text/quote.h"
#include "base/text/utf8.h"
#include "bytecode/assembly/notation.h"

#include <math.h>

enum { LONGEST_INLINE_STRING = 60, NOTE_COLUMN = 44 };

typedef struct {
    TextBuilder *out;
    Arena *scratch;
    const Module *module;
    bool *repeats[LIST_NONE]; // whether an earlier item has the same value or name; NULL where that does not matter
} Printer;

static PRINTF_LIKE(2, 3) void print(Printer *printer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(printer->out, format, arguments);
    va_end(arguments);
}

static void end_line(Printer *printer) { zr_append_byte(printer->out, '\n'); }

static void pad_to_note(Printer *printer) { zr_pad_line(printer->out, NOTE_COLUMN); }

// ---- Constants

static void print_string(Printer *printer, Text text) { zr_print_quoted(printer->out, text, '"'); }

static void print_number(Printer *printer, const Constant *constant) {
    char buffer[NUMBER_TEXT_SIZE];
    if (constant->bits == PLAIN_NAN_BITS) {
        print(printer, "nan");
    } else if (isnan(constant->number)) {
        print(printer, "nan(%016llX)", (unsigned long long)constant->bits);
    } else {
        Text magnitude = isinf(constant->number) ? TEXT("inf") : zr_number_text(fabs(constant->number), buffer);
        print(printer, "%s%.*s", signbit(constant->number) ? "-" : "", SHOW(magnitude));
    }
}

static void print_literal(Printer *printer, const Constant *constant) {
    if (constant->kind == CONSTANT_STRING)
        print_string(printer, constant->string);
    else if (constant->kind == CONSTANT_NUMBER)
        print_number(printer, constant);
    else if (constant->boolean > 1)
        print(printer, "true(%02X)", constant->boolean);
    else
        print(printer, "%s", constant->boolean ? "true" : "false");
}

static bool repeats(const Printer *printer, ModuleList list, uint32_t index) {
    return printer->repeats[list] && printer->repeats[list][index];
}

static bool is_written_inline(const Printer *printer, uint32_t index) {
    const Constant *constant = &printer->module->constants.items[index];
    if (constant->kind == CONSTANT_STRING && constant->string.size > LONGEST_INLINE_STRING) return false;
    return !repeats(printer, LIST_CONSTANTS, index);
}

static void print_constant(Printer *printer, uint32_t index) {
    if (is_written_inline(printer, index))
        print_literal(printer, &printer->module->constants.items[index]);
    else
        print(printer, "#%u", index);
}

// ---- Symbols

static bool can_be_symbol(Text name) {
    for (size_t at = 0; at < name.size;) {
        uint32_t code = 0, size = zr_utf8_decode(text_from(name, at), &code);
        bool is_letter = code == '_' || is_ascii_letter((int)code) || (code > 0x7F && is_visible(code));
        if (!is_letter && !(at > 0 && (code == '.' || is_digit((int)code)))) return false;
        at += size;
    }
    return true;
}

// An item's name if its symbol can carry it, and otherwise nothing.
static Text symbol_name(const Printer *printer, ModuleList list, uint32_t index) {
    uint32_t name = zr_item_name(printer->module, list, index);
    if (name == NO_INDEX || !is_written_inline(printer, name)) return TEXT("");
    Text text = printer->module->constants.items[name].string;
    return can_be_symbol(text) ? text : TEXT("");
}

static void print_symbol(Printer *printer, ModuleList list, uint32_t index) {
    Text name = symbol_name(printer, list, index);
    zr_append(printer->out, name);
    if (name.size == 0 || repeats(printer, list, index)) print(printer, "%c%u", SYMBOL_SUFFIX, index);
}

static void find_repeats(Printer *printer) {
    const Module *module = printer->module;
    ConstantIndex constants = {0};
    for (ModuleList list = 0; list < LIST_NONE; list++) {
        if (list == LIST_EXPORTS) continue; // nothing refers to an export
        uint32_t count = zr_list_count(module, list);
        Table names = {0};
        printer->repeats[list] = ARENA_ARRAY(printer->scratch, bool, count);
        for (uint32_t i = 0; i < count; i++) {
            uint32_t *first = list == LIST_CONSTANTS
                                  ? first_equal_constant(printer->scratch, &constants, module->constants.items[i])
                                  : zr_table_entry(printer->scratch, &names, symbol_name(printer, list, i));
            printer->repeats[list][i] = *first != NO_INDEX;
            *first = MIN(*first, i);
        }
    }
}

// Starts the line that declares an item.
static void print_declaration(Printer *printer, const char *directive, ModuleList list, uint32_t index) {
    print(printer, "%s ", directive);
    print_symbol(printer, list, index);
    uint32_t name = zr_item_name(printer->module, list, index);
    if (name == NO_INDEX || symbol_name(printer, list, index).size) return;
    print(printer, " name=");
    print_constant(printer, name);
}

// ---- Functions

static void print_instruction(Printer *printer, const Bytecode *instruction) {
    zr_append(printer->out, text_of(zr_mnemonic(instruction->opcode, printer->module->layout)));
    for (int i = 0; i < opcode_operand_count(instruction->opcode); i++) {
        OperandKind kind = zr_opcodes[instruction->opcode].operands[i];
        ModuleList list = zr_operand_list(kind);
        uint32_t operand = instruction->operands[i];
        zr_append(printer->out, text_of(i ? ", " : " "));
        if (list == LIST_GLOBALS && printer->module->layout != LAYOUT_V2) list = LIST_NONE;
        if (list == LIST_CONSTANTS)
            print_constant(printer, operand);
        else if (list != LIST_NONE)
            print_symbol(printer, list, operand);
        else
            print(printer, "%s%u", kind == OPERAND_TARGET ? "L" : "", operand);
    }
}

void zr_print_instruction(TextBuilder *out, const Module *module, const Bytecode *instruction) {
    print_instruction(&(Printer){.out = out, .module = module}, instruction);
}

// Whether each instruction, and the end, needs a label.
static const bool *find_labels(Arena *arena, const ModuleFunction *function) {
    bool *labels = ARENA_ARRAY(arena, bool, (size_t)function->code.count + 1);
    FOR_EACH(const Bytecode, instruction, &function->code)
        if (opcode_jumps(instruction->opcode)) labels[instruction->operands[0]] = true;
    FOR_EACH(const Handler, handler, &function->handlers)
        labels[handler->start] = labels[handler->end] = labels[handler->target] = true;
    FOR_EACH(const VariableInfo, variable, &function->variables) labels[variable->start] = labels[variable->end] = true;
    return labels;
}

static void print_function_header(Printer *printer, uint32_t index) {
    const ModuleFunction *function = &printer->module->functions.items[index];
    print_declaration(printer, ".function", LIST_FUNCTIONS, index);
    if (function->parameter_count) print(printer, " parameters=%u", function->parameter_count);
    if (function->optional_count) print(printer, " optional=%u", function->optional_count);
    if (function->capture_count) print(printer, " captures=%u", function->capture_count);
    if (function->local_count && printer->module->layout == LAYOUT_V2)
        print(printer, " locals=%u", function->local_count);
    if (function->positions.count) print(printer, " file=%u", function->file);
    end_line(printer);
    FOR_EACH(const Handler, handler, &function->handlers) {
        print(printer, "    .handler L%u, L%u, L%u", handler->start, handler->end, handler->target);
        end_line(printer);
    }
    FOR_EACH(const VariableInfo, variable, &function->variables) {
        print(printer, "    .variable ");
        print_string(printer, variable->name);
        print(printer, " %s %u, L%u, L%u%s", place_noun(variable->place), variable->index, variable->start,
              variable->end, variable->in_cell ? " cell" : "");
        end_line(printer);
    }
}

static void print_function(Printer *printer, uint32_t index) {
    const ModuleFunction *function = &printer->module->functions.items[index];
    const bool *labels = find_labels(printer->scratch, function);
    print_function_header(printer, index);
    for (uint32_t i = 0; i <= function->code.count; i++) {
        if (labels[i]) {
            print(printer, "L%u:", i);
            end_line(printer);
        }
        if (i == function->code.count) break;
        zr_append(printer->out, TEXT("    "));
        print_instruction(printer, &function->code.items[i]);
        Position position = function->positions.count ? function->positions.items[i] : (Position){0};
        if (position.line || position.column) {
            pad_to_note(printer);
            print(printer, "at %u:%u", position.line, position.column);
        }
        end_line(printer);
    }
}

// ---- The other lists

static void print_class(Printer *printer, uint32_t index) {
    const ModuleClass *class = &printer->module->classes.items[index];
    print_declaration(printer, ".class", LIST_CLASSES, index);
    if (class->parent_kind != PARENT_NONE) {
        print(printer, " %s=", class->parent_kind == PARENT_CLASS ? "extends" : "extends_import");
        print_symbol(printer, class->parent_kind == PARENT_CLASS ? LIST_CLASSES : LIST_IMPORTS, class->parent);
    }
    if (class->constructor != NO_INDEX) {
        print(printer, " constructor=");
        print_symbol(printer, LIST_FUNCTIONS, class->constructor);
    }
    end_line(printer);
    FOR_EACH(const ModuleMethod, method, &class->methods) {
        print(printer, "    .method ");
        print_constant(printer, method->name);
        print(printer, " ");
        print_symbol(printer, LIST_FUNCTIONS, method->function);
        if (method->is_static) print(printer, " static");
        end_line(printer);
    }
}

static void print_export(Printer *printer, const ModuleExport *export) {
    print(printer, ".export ");
    print_constant(printer, export->name);
    print(printer, " %s ", zr_list_noun(zr_export_list(export->kind)));
    print_symbol(printer, zr_export_list(export->kind), export->index);
}

static void print_one_line_item(Printer *printer, ModuleList list, uint32_t index) {
    const Module *module = printer->module;
    switch (list) {
    case LIST_CONSTANTS:
        print(printer, ".constant ");
        print_literal(printer, &module->constants.items[index]);
        pad_to_note(printer);
        print(printer, "; #%u", index);
        break;
    case LIST_IMPORTS:
        print_declaration(printer, ".import", list, index);
        print(printer, " from=");
        print_constant(printer, module->imports.items[index].module);
        break;
    case LIST_GLOBALS:
        print_declaration(printer, ".global", list, index);
        if (module->globals.items[index].is_constant) print(printer, " constant");
        break;
    case LIST_KEY_LISTS:
        print_declaration(printer, ".keys", list, index);
        FOR_EACH(const uint32_t, key, &module->key_lists.items[index]) {
            print(printer, " ");
            print_constant(printer, *key);
        }
        break;
    default: print_export(printer, &module->exports.items[index]);
    }
    end_line(printer);
}

static void print_list(Printer *printer, ModuleList list) {
    if (list == LIST_GLOBALS && printer->module->layout != LAYOUT_V2) return;
    for (uint32_t i = 0; i < zr_list_count(printer->module, list); i++) {
        if (i == 0 || list == LIST_FUNCTIONS || list == LIST_CLASSES) end_line(printer);
        if (list == LIST_FUNCTIONS)
            print_function(printer, i);
        else if (list == LIST_CLASSES)
            print_class(printer, i);
        else
            print_one_line_item(printer, list, i);
    }
}

void zr_disassemble(TextBuilder *out, const Module *module) {
    Printer printer = {.out = out, .scratch = zr_arena_child(out->arena), .module = module};
    find_repeats(&printer);
    print(&printer, ".format %s", zr_layout_name(module->layout));
    end_line(&printer);
    FOR_EACH(const Text, file, &module->files) {
        print(&printer, ".file ");
        print_string(&printer, *file);
        end_line(&printer);
    }
    for (ModuleList list = 0; list < LIST_NONE; list++) print_list(&printer, list);
    FOR_EACH(const UnknownSection, section, &module->unknown_sections) {
        print(&printer, "\n.section %u ", section->tag);
        print_string(&printer, section->contents);
        end_line(&printer);
    }
    zr_arena_free(printer.scratch);
}
