#include "guests/z/instruction.h"

#include "guests/common/notation.h"

#define Z_FORM(NAME, name, operands) {#name, operands},
const ZForm zr_z_forms[Z_OPCODE_COUNT] = {Z_INSTRUCTIONS(Z_FORM)};

const char *zr_z_register_name(uint8_t number) {
    static const char names[Z_REGISTER_COUNT][4] = {"BP",  "GP",  "R2",  "R3",  "R4",  "R5",  "R6",  "R7",  "R8",
                                                    "R9",  "R10", "R11", "R12", "R13", "R14", "R15", "R16", "R17",
                                                    "R18", "R19", "R20", "R21", "R22", "R23", "R24", "R25", "R26",
                                                    "R27", "R28", "R29", "R30", "R31", "R0",  "R1",  "NR"};
    return names[number];
}

// Returns NULL, or why the bytes are no instruction.
static const char *decode(Text image, uint32_t address, ZInstruction *instruction) {
    ASSERT(address < image.size);
    const uint8_t *bytes = (const uint8_t *)image.bytes + address;
    if (bytes[0] >= Z_OPCODE_COUNT) return "is no opcode";
    instruction->opcode = bytes[0];
    uint32_t size = 1, register_count = 0;
    for (const char *letter = zr_z_forms[bytes[0]].operands; *letter; size += (uint32_t)z_operand_size(*letter++)) {
        if (address + size + (uint32_t)z_operand_size(*letter) > image.size)
            return "starts an instruction that is cut off by the end of the file";
        uint32_t value = (uint32_t)load_little_endian(bytes + size, z_operand_size(*letter));
        if (*letter != 'd' && *letter != 'r')
            instruction->value = *letter == 'o' ? (uint32_t)(int16_t)value : value;
        else if (value < Z_REGISTER_COUNT)
            instruction->registers[register_count++] = (uint8_t)value;
        else
            return "starts an instruction on a register that does not exist";
    }
    instruction->size = size;
    return NULL;
}

ZInstruction zr_z_decode(Text image, uint32_t address) {
    ZInstruction instruction = {0};
    decode(image, address, &instruction);
    return instruction;
}

ZProgram *zr_z_read(Arena *arena, Text path, Text bytes, Diagnostics *diagnostics) {
    if (bytes.size < Z_HEADER_SIZE || bytes.size > Z_LARGEST_IMAGE) {
        zr_report_file_error(diagnostics, path, "the file %s",
                             bytes.size < Z_HEADER_SIZE ? "ends inside its entry address" : "is larger than 64 MiB");
        return NULL;
    }
    uint32_t entry = (uint32_t)load_little_endian(bytes.bytes, Z_HEADER_SIZE);
    if (entry < Z_HEADER_SIZE || entry > bytes.size) {
        zr_report_file_error(diagnostics, path, "the entry address 0x%08X is not between 0x%08X and the end, 0x%08X",
                             entry, Z_HEADER_SIZE, (uint32_t)bytes.size);
        return NULL;
    }
    for (uint32_t address = entry; address < bytes.size;) {
        ZInstruction instruction = {0};
        const char *fault = decode(bytes, address, &instruction);
        if (fault) {
            zr_report_file_error(diagnostics, path, "the byte 0x%02X at address 0x%08X %s",
                                 (uint8_t)bytes.bytes[address], address, fault);
            return NULL;
        }
        address += instruction.size;
    }
    ZProgram *program = ARENA_NEW(arena, ZProgram);
    *program = (ZProgram){.image = bytes, .entry = entry, .code_start = entry};
    return program;
}

// ---- Finding the code

enum { IS_JUMPED_TO = 1, LEADS_TO_CODE = 2 };

// Adds the instructions from `start` up to the known ones.
static void adopt(ZCode *code, uint32_t start) {
    uint32_t rank = code->ranks[code->start];
    for (uint32_t at = start; at < code->start; at += zr_z_decode(code->image, at).size) rank++;
    for (uint32_t at = start; at < code->start;) {
        ZInstruction instruction = zr_z_decode(code->image, at);
        ASSERT(instruction.size && at + instruction.size <= code->start);
        if (z_jumps_to_label(instruction.opcode) && instruction.value < start)
            code->marks[instruction.value] |= IS_JUMPED_TO;
        code->ranks[at] = rank--;
        at += instruction.size;
    }
    code->start = start;
}

// One pass downward is enough, because what an adopted instruction adds to the search lies lower still.
static void adopt_jump_targets(ZCode *code) {
    for (uint32_t at = code->start; at-- > Z_HEADER_SIZE;) {
        uint32_t next = at + zr_z_decode(code->image, at).size;
        bool leads = next > at && (next == code->start || (next < code->start && code->marks[next] & LEADS_TO_CODE));
        code->marks[at] = (code->marks[at] & IS_JUMPED_TO) | (leads ? LEADS_TO_CODE : 0);
        if (code->marks[at] == (IS_JUMPED_TO | LEADS_TO_CODE)) adopt(code, at);
    }
}

ZCode zr_z_find_code(Arena *arena, const ZProgram *program) {
    uint32_t size = (uint32_t)program->image.size;
    ZCode code = {program->image, size, ARENA_ARRAY(arena, uint32_t, size + 1),
                  ARENA_ARRAY(arena, uint8_t, program->code_start)};
    code.ranks[size] = 1;
    adopt(&code, program->code_start);
    if (!program->source) adopt_jump_targets(&code);
    return code;
}

void zr_z_extend_code(ZCode *code, uint32_t address) {
    code->marks[address] |= IS_JUMPED_TO;
    adopt_jump_targets(code);
}
