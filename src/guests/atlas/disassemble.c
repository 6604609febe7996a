// A program as text. Only the labels of functions are stored; the others are called after their place in the code, and
// start with a dot, which no function's name can.
#include "base/number/number.h"
#include "base/text/quote.h"
#include "base/text/utf8.h"
#include "guests/atlas/program.h"

#include <math.h>

enum { NOTE_COLUMN = 32, LONGEST_NOTE = 60 };

static void print_value(TextBuilder *out, const AtlasProgram *program, const AtlasConstant *constant) {
    char buffer[NUMBER_TEXT_SIZE];
    double number = float_from_bits(constant->bits);
    switch (zr_atlas_named_types[constant->tag].kind) {
    case ATLAS_SIGNED: zr_append(out, zr_integer_text((int64_t)constant->bits, buffer)); break;
    case ATLAS_UNSIGNED: zr_append_format(out, "%llu", (unsigned long long)constant->bits); break;
    case ATLAS_FLOAT:
        zr_append(out, number == 0 && signbit(number) ? TEXT("-0") : zr_number_text(number, buffer));
        break;
    case ATLAS_BOOL: zr_append(out, constant->bits ? TEXT("true") : TEXT("false")); break;
    case ATLAS_CHAR:
        zr_print_quoted(out, (Text){buffer, zr_utf8_encode((uint32_t)constant->bits, buffer)}, '\'');
        break;
    case ATLAS_STRING: zr_print_quoted(out, constant->string, '"'); break;
    case ATLAS_FUNCTION: zr_append(out, program->functions.list.items[constant->bits].name); break;
    default: zr_append(out, TEXT("()"));
    }
}

static void print_constant(TextBuilder *out, const AtlasProgram *program, const AtlasConstant *constant) {
    if (constant->tag != TAG_LIST) {
        if (constant->tag != TAG_UNIT) zr_append_format(out, "%s : ", zr_atlas_named_types[constant->tag].name);
        print_value(out, program, constant);
        return;
    }
    zr_append_byte(out, '[');
    FOR_EACH(const AtlasConstant, item, &constant->items) {
        if (item != constant->items.items) zr_append(out, TEXT(", "));
        print_constant(out, program, item);
    }
    zr_append_byte(out, ']');
}

static bool jumps_within_code(const AtlasProgram *program, uint32_t index) {
    AtlasInstruction instruction = program->code.items[index];
    return zr_atlas_forms[atlas_opcode(instruction)].operand == ATLAS_OFFSET &&
           (uint32_t)atlas_jump_target(instruction, index) <= program->code.count;
}

void zr_atlas_print_instruction(TextBuilder *out, const AtlasProgram *program, uint32_t index, bool labels) {
    AtlasInstruction instruction = program->code.items[index];
    const AtlasForm *form = &zr_atlas_forms[atlas_opcode(instruction)];
    uint32_t operand = atlas_operand(instruction);
    zr_append(out, text_of(form->name));
    if (labels && jumps_within_code(program, index))
        zr_append_format(out, " .L%d", atlas_jump_target(instruction, index));
    else if (form->operand == ATLAS_OFFSET)
        zr_append_format(out, " %d", atlas_jump_target(instruction, 0) - 1);
    else if (form->operand == ATLAS_TYPE_NAME)
        zr_append_format(out, " %s", zr_atlas_named_types[operand].name);
    else if (form->operand == ATLAS_POOL_INDEX || atlas_opcode(instruction) == ATLAS_CALL)
        zr_append_format(out, " %c%04u", form->operand, operand);
    else if (form->operand != ATLAS_NO_OPERAND)
        zr_append_format(out, " %c%u", form->operand, operand);
}

// Says in a comment what the operand stands for, where that is short.
static void print_note(TextBuilder *out, const AtlasProgram *program, AtlasInstruction instruction) {
    AtlasOpcode opcode = atlas_opcode(instruction);
    bool is_constant = zr_atlas_forms[opcode].operand == ATLAS_POOL_INDEX;
    if (!is_constant && opcode != ATLAS_CALL && opcode != ATLAS_NEW_OBJ) return;
    const AtlasItems *items = is_constant            ? &program->constants
                              : opcode == ATLAS_CALL ? &program->functions
                                                     : &program->structs;
    uint32_t index = atlas_find_item(items, atlas_operand(instruction));
    if (index == NO_INDEX) return;
    const AtlasItem *item = &items->list.items[index];
    if (item->constant.tag == TAG_FUNCTION || item->constant.tag == TAG_LIST) return;
    if (item->name.size + item->constant.string.size > LONGEST_NOTE) return;
    zr_pad_line(out, NOTE_COLUMN);
    zr_append(out, TEXT("; "));
    if (is_constant)
        print_value(out, program, &item->constant);
    else
        zr_append(out, item->name);
}

static void print_code(TextBuilder *out, const AtlasProgram *program) {
    Arena *scratch = zr_arena_child(out->arena);
    const AtlasItem *functions = program->functions.list.items;
    bool *is_target = ARENA_ARRAY(scratch, bool, program->code.count + 1);
    for (uint32_t i = 0; i < program->code.count; i++)
        if (jumps_within_code(program, i)) is_target[atlas_jump_target(program->code.items[i], i)] = true;
    // The functions that start at each instruction form a list, linked by their places counted from 1.
    uint32_t *first = ARENA_ARRAY(scratch, uint32_t, program->code.count + 1);
    uint32_t *next = ARENA_ARRAY(scratch, uint32_t, program->functions.list.count);
    for (uint32_t i = program->functions.list.count; i-- > 0;) {
        if (text_equals(functions[i].name, TEXT("main"))) continue;
        next[i] = first[functions[i].entry];
        first[functions[i].entry] = i + 1;
    }
    for (uint32_t i = 0; i <= program->code.count; i++) {
        if (i == program->entry) zr_append(out, TEXT("main:\n"));
        for (uint32_t link = first[i]; link; link = next[link - 1])
            zr_append_format(out, "%.*s:\n", SHOW(functions[link - 1].name));
        if (is_target[i]) zr_append_format(out, ".L%u:\n", i);
        if (i == program->code.count) break;
        zr_append(out, TEXT("    "));
        zr_atlas_print_instruction(out, program, i, true);
        print_note(out, program, program->code.items[i]);
        zr_append_byte(out, '\n');
    }
    zr_arena_free(scratch);
}

static void print_items(TextBuilder *out, const AtlasProgram *program, const AtlasItems *items, const char *section,
                        const char *attribute) {
    if (items->list.count == 0) return;
    zr_append_format(out, "section %s\n", section);
    FOR_EACH(const AtlasItem, item, &items->list) {
        if (attribute) {
            zr_append_format(out, "    %.*s @%04u", SHOW(item->name), item->id);
            if (item->count != NO_INDEX) zr_append_format(out, " %s=%u", attribute, item->count);
        } else {
            zr_append_format(out, "    %04u = ", item->id);
            print_constant(out, program, &item->constant);
        }
        zr_append_byte(out, '\n');
    }
    zr_append_byte(out, '\n');
}

void zr_atlas_disassemble(TextBuilder *out, const AtlasProgram *program) {
    if (program->uses_standard_library) zr_append(out, TEXT("section .config\n    USE_STANDARD_LIB: true\n\n"));
    print_items(out, program, &program->constants, ".data", NULL);
    print_items(out, program, &program->structs, ".structs", "fields");
    print_items(out, program, &program->functions, ".functions", "args");
    zr_append(out, TEXT("section .text\n"));
    print_code(out, program);
}
