// The `zircon` command: runs, assembles, disassembles and verifies the programs of every machine.
#include "base/text/ascii.h"
#include "base/text/path.h"
#include "cli/zircon/machine.h"

// The first is assumed for a file that none of them claims.
static const Machine *const machines[] = {&zr_zircon_machine, &zr_atlas_machine, &zr_z_machine};

static bool has_ending(Text path, const char *ending) { return equals_in_any_case(path_extension(path), ending); }

// The first bytes count for more than the name. Where neither tells, `*is_text` stays as it is.
static const Machine *identify(const Input *input, bool *is_text) {
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        if (!machines[i]->has_magic || !machines[i]->has_magic(input->bytes)) continue;
        *is_text = false;
        return machines[i];
    }
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        if (!has_ending(input->path, machines[i]->text_ending) && !has_ending(input->path, machines[i]->binary_ending))
            continue;
        *is_text = has_ending(input->path, machines[i]->text_ending);
        return machines[i];
    }
    return machines[0];
}

typedef struct {
    const Machine *machine;
    MachineProgram program;
} Job;

static ExitStatus open_job(Invocation *invocation, const char *operand, bool expects_text, Job *job) {
    Input *input = &job->program.input;
    ExitStatus status = zr_read_input(invocation, invocation->arena, operand, input);
    if (status != EXIT_DONE) return status;
    bool is_text = expects_text || !input->is_file;
    job->machine = identify(input, &is_text);
    job->program.source = NULL;
    if (has_ending(input->path, ".qz") && !machines[0]->has_magic(input->bytes)) {
        zr_report_file_error(&invocation->diagnostics, input->path,
                             "this is Quartz source, and `zircon` holds no compiler");
        zr_report_help(&invocation->diagnostics, "use `quartz run`, or make bytecode with `quartz build`");
        return EXIT_REJECTED;
    }
    if (!is_text) return EXIT_DONE;
    Source *source = ARENA_NEW(invocation->arena, Source);
    const char *fault = zr_source_decode(invocation->arena, input->path, input->bytes, source);
    if (fault) zr_report_file_error(&invocation->diagnostics, input->path, "%s", fault);
    job->program.source = source;
    return fault ? EXIT_REJECTED : EXIT_DONE;
}

static ExitStatus run(Invocation *invocation) {
    Job job;
    ExitStatus status = open_job(invocation, invocation->operands.items[0], false, &job);
    return status == EXIT_DONE ? job.machine->run(invocation, &job.program) : status;
}

static ExitStatus convert(Invocation *invocation, bool to_text) {
    Job job;
    ExitStatus status = open_job(invocation, invocation->operands.items[0], !to_text, &job);
    if (status != EXIT_DONE) return status;
    TextBuilder out = {.arena = invocation->arena};
    if (!job.machine->convert(invocation, &job.program, to_text, &out)) return EXIT_REJECTED;
    if (to_text && !invocation->options.output) invocation->options.output = "-";
    return zr_save_output(invocation, &job.program.input, job.machine->binary_ending, zr_built_text(&out));
}

static ExitStatus assemble(Invocation *invocation) { return convert(invocation, false); }
static ExitStatus disassemble(Invocation *invocation) { return convert(invocation, true); }

static ExitStatus verify_one(Invocation *invocation, const char *operand) {
    Job job;
    ExitStatus status = open_job(invocation, operand, false, &job);
    if (status != EXIT_DONE) return status;
    return job.machine->convert(invocation, &job.program, false, NULL) ? EXIT_DONE : EXIT_REJECTED;
}

static ExitStatus verify(Invocation *invocation) { return zr_for_each_operand(invocation, verify_one); }

enum { CONVERTING = OPTIONS_MOV_ORDER | OPTIONS_BUDGET };

static const Subcommand subcommands[] = {
    {"run", "FILE [ARGUMENT...]", "run a binary or an assembly file", FILE_AND_ARGUMENTS,
     OPTIONS_RUN | OPTIONS_READ_FORMAT | OPTIONS_MOV_ORDER | OPTIONS_STACK_BELOW, run},
    {"asm", "FILE", "assemble text to a binary", ONE_FILE, CONVERTING | OPTIONS_OUTPUT, assemble},
    {"dis", "FILE", "show a binary as text that assembles back to it", ONE_FILE,
     CONVERTING | OPTIONS_OUTPUT | OPTIONS_READ_FORMAT, disassemble},
    {"verify", "FILE...", "check files without running them", SOME_FILES, CONVERTING | OPTIONS_READ_FORMAT, verify},
};

int main(int word_count, char **words) {
    static const Command zircon = {
        "zircon",
        "Runs and inspects programs for Zircon (.zirc, .zasm), Atlas77 (.atlasc, .atlas_asm) and Z (.eze, .azm).\n"
        "A FILE of - is standard input.",
        subcommands, COUNT_OF(subcommands)};
    return zr_command_main(&zircon, word_count, words);
}
