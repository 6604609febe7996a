// An image as text. Names are not stored, so labels and globals are called after their addresses.
#include "base/text/quote.h"
#include "guests/common/notation.h"
#include "guests/z/instruction.h"

enum { SHORTEST_STRING = 2, MOST_GUESSES = 16, NOTE_COLUMN = 32 };

static void print_value(TextBuilder *out, char letter, uint32_t value, const ZCode *code) {
    if (letter == 'o')
        zr_append_format(out, "%d", (int32_t)value);
    else if (letter == 'b')
        zr_append_format(out, "0x%02X", value);
    else
        zr_append_format(out, letter == 'l' && code && z_rank(code, value) ? "@L%04X" : "0x%08X", value);
}

void zr_z_print_instruction(TextBuilder *out, ZInstruction instruction, const ZCode *code, bool mov_destination_first) {
    zr_append(out, text_of(zr_z_forms[instruction.opcode].name));
    const char *letters = zr_z_forms[instruction.opcode].operands;
    int swaps = instruction.opcode == Z_MOV && !mov_destination_first, next_register = 0;
    for (const char *letter = letters; *letter; letter++) {
        zr_append(out, letter == letters ? TEXT(" ") : TEXT(", "));
        if (*letter == 'd' || *letter == 'r')
            zr_append(out, text_of(zr_z_register_name(instruction.registers[next_register++ ^ swaps])));
        else
            print_value(out, *letter, instruction.value, code);
    }
}

// What the instructions say about an address.
enum { IS_LABEL = 1, IS_GLOBAL = 2, IS_IN_WORD = 4 };

// Returns the end of the last global that is reached through GP.
static uint32_t note_uses(const ZCode *code, uint8_t *uses) {
    uint32_t globals_end = Z_HEADER_SIZE;
    for (uint32_t at = code->start; at < code->image.size;) {
        ZInstruction instruction = zr_z_decode(code->image, at);
        at += instruction.size;
        if (instruction.value > code->image.size) continue;
        const char *letters = zr_z_forms[instruction.opcode].operands, *offset = strchr(letters, 'o');
        if (z_jumps_to_label(instruction.opcode)) uses[instruction.value] |= IS_LABEL;
        if (instruction.opcode == Z_MOVW) uses[instruction.value] |= IS_IN_WORD;
        if (!offset || instruction.registers[offset - letters - 1] != Z_GP) continue;
        uses[instruction.value] |= IS_GLOBAL;
        if (instruction.value < code->start) globals_end = MAX(globals_end, instruction.value + 1);
    }
    return globals_end;
}

// Whether instructions lead from `address` to the known code, the last being one that a subroutine would end with.
static bool looks_like_subroutine(const ZCode *code, uint32_t address) {
    ZInstruction instruction = zr_z_decode(code->image, address);
    if (instruction.opcode == Z_NOP) return false;
    while (instruction.size && (address += instruction.size) < code->start)
        instruction = zr_z_decode(code->image, address);
    return address == code->start && (instruction.opcode == Z_JMPR || instruction.opcode == Z_JMP);
}

// Code before the entry that only `jmpr` reaches cannot be told from globals for certain. A wrong guess changes how the
// text reads, but not its bytes.
static void guess_subroutines(ZCode *code, uint8_t *uses) {
    uint32_t globals_end = note_uses(code, uses), guesses = 0;
    for (uint32_t at = Z_HEADER_SIZE; at + 4 <= code->start; at++) {
        uint64_t word = load_little_endian(code->image.bytes + at, 4);
        if (word > at && word < code->start) uses[word] |= IS_IN_WORD;
    }
    for (uint32_t at = globals_end; at < code->start && guesses < MOST_GUESSES; at++) {
        if (!(uses[at] & IS_IN_WORD)) continue;
        guesses++;
        if (!looks_like_subroutine(code, at)) continue;
        zr_z_extend_code(code, at);
        at = note_uses(code, uses) - 1;
    }
}

// Writes one global from the start of `bytes`, and returns its size.
static size_t print_global(TextBuilder *out, uint32_t address, Text bytes, size_t text_size) {
    if (text_size >= SHORTEST_STRING && text_size < bytes.size && bytes.bytes[text_size] == 0) {
        zr_append_format(out, "globalstr G%04X, ", address);
        zr_print_quoted(out, (Text){bytes.bytes, text_size}, '"');
        return text_size + 1;
    }
    int size = bytes.size >= 4 ? 4 : 1;
    zr_append_format(out, "global%c G%04X, ", size == 4 ? 'w' : 'b', address);
    print_value(out, size == 4 ? 'w' : 'b', (uint32_t)load_little_endian(bytes.bytes, size), NULL);
    return (size_t)size;
}

static bool is_text(char byte) {
    return ((uint8_t)byte >= ' ' && (uint8_t)byte < 0xF5) || byte == '\n' || byte == '\t';
}

static void print_globals(TextBuilder *out, const ZCode *code, const uint8_t *uses) {
    const char *bytes = code->image.bytes;
    for (uint32_t at = Z_HEADER_SIZE, end = at, text_end = at; at < code->start;) {
        if (end <= at) end = at + 1;
        while (end < code->start && !(uses[end] & IS_GLOBAL)) end++;
        for (text_end = MAX(text_end, at); text_end < end && is_text(bytes[text_end]);) text_end++;
        at += (uint32_t)print_global(out, at, (Text){bytes + at, end - at}, text_end - at);
        zr_append_byte(out, '\n');
    }
}

void zr_z_disassemble(TextBuilder *out, const ZProgram *program, bool mov_destination_first) {
    Arena *scratch = zr_arena_child(out->arena);
    ZCode code = zr_z_find_code(scratch, program);
    uint8_t *uses = ARENA_ARRAY(scratch, uint8_t, code.image.size + 1);
    if (!program->source) guess_subroutines(&code, uses);
    note_uses(&code, uses);
    print_globals(out, &code, uses);
    for (uint32_t at = code.start;;) {
        if (at == program->entry && at != code.start) zr_append(out, TEXT("@__START__\n"));
        if (uses[at] & IS_LABEL) zr_append_format(out, "@L%04X\n", at);
        if (at == code.image.size) break;
        ZInstruction instruction = zr_z_decode(code.image, at);
        zr_append(out, TEXT("    "));
        zr_z_print_instruction(out, instruction, &code, mov_destination_first);
        zr_pad_line(out, NOTE_COLUMN);
        zr_append_format(out, "; %04X\n", at);
        at += instruction.size;
    }
    zr_arena_free(scratch);
}
