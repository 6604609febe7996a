// Random Z programs, whole and damaged. Each must do the same interpreted and in native code, to the last unit of
// fuel, and its disassembly must assemble to its bytes.
#include "guest/harness.h"
#include "guests/z/instruction.h"

enum { LABELS = 12, SEEDS = 500, DAMAGED_COPIES = 4 };

static const char *const registers[] = {"R0",  "R1",  "R2",  "R3",  "R4",  "R5",  "R6",  "R7",  "R8",  "NR",
                                        "R10", "R11", "R12", "R13", "R14", "R15", "R16", "R17", "R18", "R31"};
static const char *const words[] = {"0", "1", "-1", "2", "7", "10", "255", "-16", "0x7FFFFFFF", "0x80000000", "65537"};

static uint32_t faults, halts;

static void add_operand(TextBuilder *out, char letter, bool is_base) {
    if (is_base && choose(60))
        zr_append_format(out, " %s", choose(3) ? choose(2) ? "BP" : "R20" : "GP");
    else if (letter == 'd' || letter == 'r')
        zr_append_format(out, " %s", registers[choose(choose(2) ? 6 : COUNT_OF(registers))]);
    else if (letter == 'l')
        zr_append_format(out, " @L%u", choose(LABELS));
    else if (letter == 'w')
        zr_append_format(out, " %s", CHOOSE(words));
    else
        zr_append_format(out, " %d",
                         letter == 'b' ? (int)choose(256) : (int)choose(choose(40) ? 13 : 40) - !choose(40));
}

static void add_instruction(TextBuilder *out) {
    ZOpcode opcode = choose(Z_OPCODE_COUNT);
    if (opcode == Z_HALT && choose(8)) opcode = Z_RPRNT;
    if (opcode == Z_JMPR && choose(20)) {
        // A sum hides the target from the compiler's survey, and may be the instruction after the label.
        zr_append_format(out, "movw R21 @L%u\n%sjmpr R21\n", choose(LABELS), choose(3) ? "" : "iinc R21\n");
    } else if ((opcode == Z_IDIV || opcode == Z_IMOD) && choose(20)) {
        zr_append_format(out, "movw R22 %s\n%s R%u R%u R22\n", words[1 + choose(COUNT_OF(words) - 1)],
                         zr_z_forms[opcode].name, choose(6), choose(6));
    } else if (opcode == Z_NOP) {
        zr_append_format(out, "movb R22 %u\niadd %s BP R22\n", choose(9), choose(2) ? "BP" : "R20");
    } else {
        zr_append(out, text_of(zr_z_forms[opcode].name));
        for (const char *letter = zr_z_forms[opcode].operands; *letter; letter++)
            add_operand(out, *letter, letter[1] == 'o');
        zr_append_byte(out, '\n');
    }
}

static void add_program(TextBuilder *out) {
    zr_append(out, TEXT("globalw A 0x00636261\nglobalstr B \"some \\\"text\\\"\"\nglobalb C 200\nglobalw D @L1\n"));
    uint32_t start = choose(2) ? 0 : choose(LABELS);
    for (uint32_t label = 0; label < LABELS; label++) {
        if (label == start) zr_append(out, TEXT("@__START__\n"));
        zr_append_format(out, "@L%u nop\n", label);
        for (uint32_t count = choose(9); count; count--) add_instruction(out);
    }
    for (size_t i = 0; i < COUNT_OF(registers); i++) zr_append_format(out, "rprnt %s\n", registers[i]);
}

static void run_z(Arena *arena, const void *program, GuestRun *run) { zr_z_run(arena, program, run); }

static void try_program(Arena *arena, const ZProgram *program) {
    bool destination_first = choose(2);
    TextBuilder text = {.arena = arena};
    zr_z_disassemble(&text, program, destination_first);
    const ZProgram *again =
        zr_z_assemble(arena, source_of(arena, zr_built_text(&text)), destination_first, &(Diagnostics){.arena = arena});
    CHECK(again && text_equals(again->image, program->image));

    Arena *scratch = zr_arena_child(arena);
    const GuestRun *run = &run_both_ways(scratch, run_z, program, (GuestOptions){.fuel = 100 + choose(5000)})->run;
    CHECK(run->statistics.abandoned_compilations == 0);
    faults += run->status == GUEST_FAILED;
    halts += run->status == GUEST_HALTED;
    zr_arena_free(scratch);
}

static void try_seed(Arena *arena, TextBuilder *text) {
    add_program(text);
    Diagnostics diagnostics = {.arena = arena};
    const ZProgram *program = zr_z_assemble(arena, source_of(arena, zr_built_text(text)), false, &diagnostics);
    if (!CHECK(program != NULL)) return;
    try_program(arena, program);
    for (int copy = 0; copy < DAMAGED_COPIES; copy++) {
        uint32_t errors = diagnostics.error_count;
        const ZProgram *read =
            zr_z_read(arena, TEXT("test"), copy ? damage(arena, program->image) : program->image, &diagnostics);
        if (read) try_program(arena, read);
        CHECK(read || (copy > 0 && diagnostics.error_count > errors));
    }
}

int main(int count, char **arguments) {
    for_each_seed(arguments, SEEDS, try_seed);
    if (count == 1) CHECK(faults > SEEDS / 10 && halts > SEEDS / 10);
    return finish_checks();
}
