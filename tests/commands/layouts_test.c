// Runs each program of tests/zircon/opcodes in every layout that can hold it, after a trip through the disassembler,
// and checks that between them they use every opcode of every layout.
#include "base/files/read_file.h"
#include "bytecode/fixture.h"
#include "expectations.h"
#include "toolchain.h"

static bool is_used[LAYOUT_COUNT][OPCODE_COUNT];

static const Module *assemble_as(Text text, Layout layout) {
    bool has_format = strstr(text.bytes, ".format") != NULL;
    const Module *module =
        assemble(has_format ? text : zr_text_format(&arena, "%s.format %s", text.bytes, zr_layout_name(layout)));
    return module && module->layout == layout ? module : NULL;
}

static void run_in_layout(const Toolchain *toolchain, const char *folder, const char *path, Layout layout) {
    Text text = TEXT("");
    CHECK(zr_read_file(&arena, path, &text) == 0);
    const Module *module = assemble_as(text, layout);
    if (!module) return;
    Text bytes = zr_write_module(&arena, module);
    module = read_module(bytes, NULL);
    if (!CHECK(module && round_trips(module, bytes))) return;
    FOR_EACH(const ModuleFunction, function, &module->functions)
        FOR_EACH(const Bytecode, instruction, &function->code) is_used[layout][instruction->opcode] = true;

    zr_save(zr_text_format(&arena, "%s/program", folder).bytes, bytes);
    Command command = zr_toolchain_command(&arena, toolchain, "zircon", folder);
    PUSH(&arena, &command.words, "program");
    Expectations expected = zr_read_expectations(&arena, text, ";");
    Text faults = zr_judge(&arena, &expected, "program", zr_run_command(&arena, &command));
    if (!CHECK(faults.size == 0)) printf("  %s as %s:\n%s", path, zr_layout_name(layout), faults.bytes);
}

int main(int count, char **words) {
    start_afresh();
    Toolchain toolchain = zr_default_toolchain(&arena, words[0]);
    for (int i = 1; i + 1 < count; i += 2) CHECK(zr_set_toolchain_option(&arena, &toolchain, words[i], words[i + 1]));
    const char *folder = zr_make_scratch_folder(&arena);
    Words paths = zr_paths_in_folder(&arena, "tests/zircon/opcodes");
    for (Layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        FOR_EACH(const char *, path, &paths) run_in_layout(&toolchain, folder, *path, layout);
        for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++)
            if (!CHECK(is_used[layout][opcode] == layout_has_opcode(layout, opcode)))
                printf("  %s in %s\n", zr_mnemonic(opcode, layout), zr_layout_name(layout));
    }
    zr_remove_folder(&arena, folder);
    return finish_and_free();
}
