// The bytes of .eze files: what the assembler writes, what the reader refuses, and where it finds the code.
#include "guest/harness.h"
#include "guests/z/z.h"

static Arena arena;

static Text image_of(const char *text) {
    const ZProgram *program =
        zr_z_assemble(&arena, source_of(&arena, text_of(text)), false, &(Diagnostics){.arena = &arena});
    return program ? program->image : TEXT("");
}

static void run_z(Arena *scratch, const void *program, GuestRun *run) { zr_z_run(scratch, program, run); }

static const Outcome *run_file(Text image) {
    const ZProgram *program = zr_z_read(&arena, TEXT("test"), image, &(Diagnostics){.arena = &arena});
    if (!CHECK(program != NULL)) exit(finish_checks());
    return run_both_ways(&arena, run_z, program, (GuestOptions){.fuel = 100000});
}

static void test_encoding(void) {
    CHECK(text_equals(image_of(""), TEXT("\4\0\0\0")));
    CHECK(text_equals(
        image_of("globalstr S \"a\"\n@L mov R0 NR\nstrprntg S\nstorew BP -2 R1\n@__START__ jmpz @L\nimod R2 R3 R4"),
        TEXT("\x12\0\0\0a\0\x05\x22\x20\x02\x01\x04\0\x09\0\xFE\xFF\x21\x0D\x06\0\0\0\x1D\2\3\4")));
}

static void check_refusal(Text image, const char *words) {
    Diagnostics diagnostics = {.arena = &arena};
    CHECK(!zr_z_read(&arena, TEXT("test"), image, &diagnostics) &&
          strstr(diagnostics.list.items->message.bytes, words));
}

static void test_refusals(void) {
    check_refusal(TEXT("\4\0\0"), "ends inside its entry address");
    check_refusal(TEXT("\3\0\0\0\1"), "entry address 0x00000003");
    check_refusal(TEXT("\6\0\0\0\1"), "entry address 0x00000006");
    check_refusal(TEXT("\4\0\0\0\1\x1E"), "0x1E at address 0x00000005 is no opcode");
    check_refusal(TEXT("\4\0\0\0\3\x23"), "register that does not exist");
    check_refusal(TEXT("\4\0\0\0\6\2\0\0\0"), "cut off");
}

// The zeros of the global would pass for instructions, and the number 4 for their address.
static void test_code_before_the_entry(void) {
    Text image = image_of("globalw G 0\n@F rprnt R3\njmpr R9\n@__START__ movw R3 4\nstorew R3 0 R3\n"
                          "movw R9 @BACK\nmovw R2 @F\njmpr R2\n@BACK storegw G R2\nstoreb R2 0 R2");
    const Outcome *outcome = run_file(image);
    CHECK_TEXT(outcome->output, "0x00000004");
    CHECK(text_has_prefix(text_of(outcome->run.message), TEXT("cannot store at 0x00000008, which holds code")));

    TextBuilder text = {.arena = &arena};
    zr_z_disassemble(&text, zr_z_read(&arena, TEXT("test"), image, &(Diagnostics){.arena = &arena}), false);
    CHECK(text_has_prefix(zr_built_text(&text), TEXT("globalw G0004, 0x00000000\n    rprnt R3")));
}

static void test_changed_bytes_are_no_code(void) {
    const Outcome *outcome = run_file(image_of("@F halt\n@__START__ movw R2 @F\nstoreb R2 0 R2\njmpr R2"));
    CHECK_TEXT(text_of(outcome->run.message), "cannot jump to 0x00000004, where no instruction starts");
}

int main(void) {
    arena = zr_arena(zr_system_allocator());
    test_encoding();
    test_refusals();
    test_code_before_the_entry();
    test_changed_bytes_are_no_code();
    zr_arena_free(&arena);
    return finish_checks();
}
