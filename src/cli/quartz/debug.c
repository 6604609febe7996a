// `quartz debug`: the front end of the debugger for a terminal. Commands come from standard input, and answers go to
// standard output. With --dap, the debug adapter gets those streams instead.
#include "base/files/filesystem.h"
#include "base/number/number.h"
#include "base/os/platform.h"
#include "base/process/process.h"
#include "cli/common/run.h"
#include "cli/quartz/inputs.h"
#include "cli/quartz/prompt.h"
#include "cli/quartz/subcommands.h"
#include "tools/debug/adapter.h"
#include "tools/debug/inspect.h"

enum { LINES_AROUND = 5 };

typedef struct {
    Invocation *invocation;
    Debugger debugger;
    Prompt prompt;
    SourceFile file;
    uint32_t frame;        // the selected one
    uint32_t file_in_view; // of a place that names none: that of the frame, but at the start the entry file
    ResumeMode last_resume_mode;
    TextBuilder out;
    ExitStatus status;
} Terminal;

static const DebugFrame *selected(const Terminal *terminal) {
    return &terminal->debugger.frames.items[terminal->frame];
}

static void show_line(Terminal *terminal, uint32_t line) {
    const DebugFile *file = &terminal->debugger.files[selected(terminal)->file];
    zr_append_format(&terminal->out, "%c%c%4u | ", file->has_breakpoint[line] ? '*' : ' ',
                     line == selected(terminal)->position.line ? '>' : ' ', (unsigned)line);
    zr_append_printable(&terminal->out, zr_source_line(file->source, line));
    zr_append_byte(&terminal->out, '\n');
}

static void show_place(Terminal *terminal, const DebugFrame *frame) {
    zr_append_format(&terminal->out, "%.*s (%.*s:%u)\n", SHOW(frame->name),
                     SHOW(terminal->debugger.files[frame->file].source->path), (unsigned)frame->position.line);
}

static void show_list(Terminal *terminal, ValueViews list, const char *indent) {
    FOR_EACH(const ValueView, view, &list)
        zr_append_format(&terminal->out, "%s%.*s = %.*s\n", indent, SHOW(view->name), SHOW(view->summary));
}

static uint32_t read_count(Text text) {
    double number;
    bool is_whole = text.size && zr_read_decimal(text, &number) == text.size && number < 1e9 && number == floor(number);
    return is_whole ? (uint32_t)number : NO_INDEX;
}

// ---- Commands

static void change_breakpoint(Terminal *terminal, Text place, bool is_set) {
    Debugger *debugger = &terminal->debugger;
    size_t digits = place.size;
    while (digits && place.bytes[digits - 1] != ':') digits--;
    Text path = {place.bytes, digits ? digits - 1 : 0};
    DebugFile *file =
        digits ? qz_find_debug_file(debugger, debugger->scratch, path) : &debugger->files[terminal->file_in_view];
    uint32_t wanted = read_count(text_from(place, digits)), line = file ? qz_line_with_code(file, wanted) : 0;
    if (wanted == NO_INDEX) {
        zr_append(&terminal->out, TEXT("give a place as LINE or FILE:LINE\n"));
    } else if (!file) {
        zr_append_format(&terminal->out, "`%.*s` is no file of this program\n", SHOW(path));
    } else if (!line) {
        zr_append_format(&terminal->out, "there is no code at line %u or after it\n", (unsigned)wanted);
    } else {
        const char *news = is_set                       ? "breakpoint"
                           : file->has_breakpoint[line] ? "deleted the breakpoint"
                                                        : "no breakpoint";
        zr_append_format(&terminal->out, "%s at %.*s:%u\n", news, SHOW(file->source->path), (unsigned)line);
        file->has_breakpoint[line] = is_set;
    }
}

static void set_breakpoint(Terminal *terminal, Text place) {
    if (place.size) change_breakpoint(terminal, place, true);
    for (uint32_t i = 0; !place.size && i < terminal->debugger.file_count; i++) {
        const DebugFile *file = &terminal->debugger.files[i];
        for (unsigned line = 1; line <= file->source->line_starts.count; line++)
            if (file->has_breakpoint[line])
                zr_append_format(&terminal->out, "%.*s:%u\n", SHOW(file->source->path), line);
    }
}

static void delete_breakpoint(Terminal *terminal, Text place) { change_breakpoint(terminal, place, false); }

static void show_stack(Terminal *terminal, Text rest) {
    (void)rest;
    for (unsigned i = 0; i < terminal->debugger.frames.count; i++) {
        zr_append_format(&terminal->out, "%c #%u ", i == terminal->frame ? '>' : ' ', i);
        show_place(terminal, &terminal->debugger.frames.items[i]);
    }
    if (terminal->debugger.frames.count == MOST_DEBUG_FRAMES) zr_append(&terminal->out, TEXT("  ...\n"));
}

static void select_frame(Terminal *terminal, Text number) {
    uint32_t frame = number.size ? read_count(number) : terminal->frame;
    if (frame >= terminal->debugger.frames.count) {
        zr_append_format(&terminal->out, "the frames are 0 to %u\n", (unsigned)terminal->debugger.frames.count - 1);
        return;
    }
    terminal->frame = frame;
    terminal->file_in_view = selected(terminal)->file;
    show_place(terminal, selected(terminal));
    show_line(terminal, selected(terminal)->position.line);
}

static void show_variables(Terminal *terminal, Text rest) {
    (void)rest;
    show_list(terminal, qz_view_variables(&terminal->debugger, selected(terminal), false), "");
    ValueViews top_level = qz_view_variables(&terminal->debugger, selected(terminal), true);
    if (top_level.count) zr_append(&terminal->out, TEXT("top level:\n"));
    show_list(terminal, top_level, "  ");
}

static void evaluate(Terminal *terminal, Text code) {
    Debugger *debugger = &terminal->debugger;
    Diagnostics diagnostics = {.arena = debugger->scratch};
    Value result = VALUE_NIL;
    atomic_store(&debugger->session.vm->watchdog.interrupted, false);
    Status status = qz_evaluate(debugger, selected(terminal), code, &diagnostics, &result);
    if (status == STATUS_OK) status = zr_echo(terminal->invocation, debugger->session.vm, result);
    if (status != STATUS_OK) qz_explain_failure(&terminal->out, &debugger->session, &diagnostics, false);
}

static void list_source(Terminal *terminal, Text rest) {
    (void)rest;
    uint32_t line = selected(terminal)->position.line;
    const Source *source = terminal->debugger.files[selected(terminal)->file].source;
    uint32_t last = MIN(line + LINES_AROUND, source->line_starts.count);
    for (line = line > LINES_AROUND ? line - LINES_AROUND : 1; line <= last; line++) show_line(terminal, line);
}

static void show_help(Terminal *terminal, Text rest);

// A command either does something, or resumes the program. The first that starts with what was typed is meant.
static const struct {
    const char *name, *operand, *help;
    void (*perform)(Terminal *terminal, Text operand);
    ResumeMode resume_mode;
} commands[] = {
    {"continue", "", "run to the next breakpoint", .resume_mode = RESUME_CONTINUE},
    {"step", "", "run to the next line, into calls", .resume_mode = RESUME_STEP_IN},
    {"next", "", "run to the next line, over calls", .resume_mode = RESUME_STEP_OVER},
    {"out", "", "run until this call returns", .resume_mode = RESUME_STEP_OUT},
    {"break", "[[FILE:]LINE]", "set a breakpoint, or list them", .perform = set_breakpoint},
    {"delete", "[FILE:]LINE", "delete a breakpoint", .perform = delete_breakpoint},
    {"where", "", "show the stack", .perform = show_stack},
    {"frame", "[N]", "select a frame of the stack", .perform = select_frame},
    {"variables", "", "show the frame's variables", .perform = show_variables},
    {"print", "CODE", "evaluate in the frame", .perform = evaluate},
    {"list", "", "show the source around the line", .perform = list_source},
    {"help", "", "show this", .perform = show_help},
    {"quit", "", "end the program", .resume_mode = RESUME_QUIT},
};

static void show_help(Terminal *terminal, Text rest) {
    (void)rest;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        zr_describe_entry(&terminal->out, commands[i].name, commands[i].operand, commands[i].help);
    zr_append(&terminal->out, TEXT("The first letter is enough. An empty line repeats a step.\n"));
}

static Text trimmed(Text text) {
    while (text.size && (uint8_t)text.bytes[0] <= ' ') text = text_from(text, 1);
    while (text.size && (uint8_t)text.bytes[text.size - 1] <= ' ') text.size--;
    return text;
}

// RESUME_NOT_YET if the program stays where it is.
static ResumeMode obey(Terminal *terminal, Text line) {
    if (!line.size) return terminal->last_resume_mode == RESUME_CONTINUE ? RESUME_NOT_YET : terminal->last_resume_mode;
    Text word = {line.bytes, strcspn(line.bytes, " \t\n")};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (!text_has_prefix(text_of(commands[i].name), word)) continue;
        if (commands[i].perform) commands[i].perform(terminal, trimmed(text_from(line, word.size)));
        return terminal->last_resume_mode = commands[i].resume_mode;
    }
    zr_append_format(&terminal->out, "`%.*s` is no command; try `help`\n", SHOW(word));
    return RESUME_NOT_YET;
}

static ResumeMode converse(Debugger *debugger, StopReason reason) {
    static const char *const openings[] = {[STOP_ENTRY] = "at the start of",
                                           [STOP_BREAKPOINT] = "breakpoint in",
                                           [STOP_STEP] = "in",
                                           [STOP_PAUSE] = "paused in",
                                           [STOP_ERROR] = "in"};
    Terminal *terminal = debugger->context;
    terminal->out = (TextBuilder){.arena = debugger->scratch};
    terminal->frame = 0;
    if (reason == STOP_ERROR)
        zr_append_format(&terminal->out, "uncaught error: %.*s\n", SHOW(zr_vm_failure(debugger->session.vm)->message));
    zr_append_format(&terminal->out, "%s ", openings[reason]);
    select_frame(terminal, TEXT(""));
    if (reason == STOP_ENTRY) terminal->file_in_view = 0;
    for (;;) {
        zr_write_stream(terminal->invocation, false, zr_built_text(&terminal->out));
        terminal->out.bytes.count = 0;
        TextBuilder line = {.arena = debugger->scratch};
        LineStatus status = zr_read_line(&terminal->prompt, "(debug) ", &line);
        if (status == LINE_ENDED) return RESUME_QUIT;
        ResumeMode resume_mode = status == LINE_READ ? obey(terminal, trimmed(zr_built_text(&line))) : RESUME_NOT_YET;
        if (resume_mode != RESUME_NOT_YET) return resume_mode;
    }
}

// Ctrl-C pauses the program, but ends an evaluation.
static void interrupt(void *context) {
    Debugger *debugger = context;
    if (debugger->is_stopped) zr_vm_interrupt(debugger->session.vm);
    atomic_store(&debugger->wants_pause, true);
}

static void debug(void *context) {
    Terminal *terminal = context;
    Invocation *invocation = terminal->invocation;
    Debugger *debugger = &terminal->debugger;
    Status status = qz_debug_load(debugger, terminal->file, &invocation->diagnostics);
    zr_end_budget(invocation);
    if (status == STATUS_OK) {
        zr_open_prompt(&terminal->prompt, invocation, NULL);
        zr_catch_interrupts(interrupt, debugger);
        zr_start_limits(debugger->session.vm, &invocation->options);
        status = zr_run_program(debugger->session.vm, debugger->loaded.program);
        zr_catch_interrupts(NULL, NULL);
        zr_close_prompt(&terminal->prompt);
    }
    terminal->status = zr_exit_status(debugger->session.vm, status);
    if (status == STATUS_OK || status == STATUS_HALTED) return;
    TextBuilder out = {.arena = invocation->arena};
    qz_explain_failure(&out, &debugger->session, &invocation->diagnostics, zr_stream_wants_colour(stderr));
    zr_write_stream(invocation, true, zr_built_text(&out));
}

static ExitStatus serve_editor(Invocation *invocation) {
    zr_end_budget(invocation);
    Channel channel = {.input = STANDARD_INPUT, .output = stdout};
    DebugAdapterOptions options = {.machine = zr_vm_options(invocation),
                                   .compiler = zr_compile_options(invocation),
                                   .fuel = zr_allowed_fuel(&invocation->options),
                                   .timeout = invocation->options.timeout};
    qz_serve_debug_adapter(invocation->arena, &channel, &options);
    if (!channel.fault) return EXIT_DONE;
    zr_report_file_error(&invocation->diagnostics, TEXT("<stdin>"), "%s", channel.fault);
    return EXIT_FAILED;
}

ExitStatus zr_quartz_debug(Invocation *invocation) {
    if (invocation->options.dap && invocation->operands.count)
        return zr_usage_error(invocation, "with --dap, the editor names the program");
    if (invocation->options.dap) return serve_editor(invocation);
    if (!invocation->operands.count) return zr_usage_error(invocation, "no file is given");
    Input input;
    ExitStatus status = zr_read_input(invocation, invocation->arena, invocation->operands.items[0], &input);
    if (status != EXIT_DONE) return status;
    Terminal terminal = {invocation,
                         {.on_stop = converse, .context = &terminal, .stops_on_errors = true},
                         .file = zr_entry_file(invocation->arena, &input)};
    qz_open_debugger(&terminal.debugger, invocation->arena, zr_vm_options(invocation), zr_compile_options(invocation));
    qz_work_in_session(&terminal.debugger.session, debug, &terminal);
    return terminal.prompt.has_failed ? EXIT_USAGE : terminal.status;
}
