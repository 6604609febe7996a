// Zircon itself, as one of the machines of the `zircon` command.
#include "base/text/path.h"
#include "bytecode/assembly/assemble.h"
#include "bytecode/assembly/disassemble.h"
#include "bytecode/binary/file.h"
#include "cli/common/run.h"
#include "cli/zircon/machine.h"

// The layout of --format, or NULL.
static const Layout *chosen_layout(const Invocation *invocation, Layout *layout) {
    if (!invocation->options.format) return NULL;
    *layout = (Layout)(invocation->options.format - 1);
    return layout;
}

static ExitStatus run(Invocation *invocation, const MachineProgram *program) {
    Layout layout;
    Executable executable = {
        .path = program->input.path, .bytes = program->input.bytes, .layout = chosen_layout(invocation, &layout)};
    if (program->source) {
        const Module *module =
            zr_assemble(invocation->arena, program->source, ASSEMBLE_TO_RUN, &invocation->diagnostics);
        if (!module) return EXIT_REJECTED;
        executable.folder = path_folder(executable.path);
        executable.bytes = zr_write_module(invocation->arena, module);
        executable.layout = &module->layout;
        if (text_equals(module->files.items[0], path_file_name(executable.path)))
            PUSH(invocation->arena, &executable.sources, (KnownSource){executable.path, program->source->text});
    }
    return zr_run_executable(invocation, &executable);
}

static bool convert(Invocation *invocation, const MachineProgram *program, bool to_text, TextBuilder *out) {
    Layout layout;
    const Input *input = &program->input;
    const Module *module =
        program->source ? zr_assemble(invocation->arena, program->source, ASSEMBLE_AS_WRITTEN, &invocation->diagnostics)
                        : zr_read_module(invocation->arena, input->path, input->bytes,
                                         chosen_layout(invocation, &layout), &invocation->diagnostics);
    if (module && out && to_text) zr_disassemble(out, module);
    if (module && out && !to_text) zr_append(out, zr_write_module(invocation->arena, module));
    return module != NULL;
}

const Machine zr_zircon_machine = {".zasm", ".zirc", zr_has_module_magic, run, convert};
