#include "cli/quartz/prompt.h"

#include "base/os/platform.h"
#include "base/process/dynamic_library.h"
#include "base/process/process.h"
#include "base/streams/standard_input.h"
#include "base/text/utf8.h"
#include "tools/session/completion.h"
#include "vm/objects/string.h"
#include "vm/runtime/format.h"

static bool is_not_cancelled(void *line, size_t gathered) {
    (void)line, (void)gathered;
    return !zr_take_interrupt();
}

static char *extend_line(void *context, size_t size) {
    TextBuilder *line = context;
    RESERVE(line->arena, &line->bytes, size + 1);
    line->bytes.count += (uint32_t)size;
    return line->bytes.items + line->bytes.count - size;
}

static LineStatus read_plainly(Prompt *prompt, TextBuilder *line) {
    if (prompt->is_terminal) zr_write_stream(prompt->invocation, true, text_of(prompt->text));
    InputRequest request = {.may_go_on = is_not_cancelled, .make_room = extend_line, .context = line};
    InputStatus status = zr_take_input(&request);
    if (status == INPUT_TAKEN) zr_append_byte(line, '\n');
    if (status == INPUT_FAILED) {
        zr_report_file_error(&prompt->invocation->diagnostics, TEXT("<stdin>"), "cannot read it: %s", request.fault);
        prompt->has_failed = true;
    }
    return status == INPUT_TAKEN ? LINE_READ : status == INPUT_GIVEN_UP ? LINE_CANCELLED : LINE_ENDED;
}

#ifdef HAS_LIBEDIT
#include <histedit.h>
#include <locale.h>
#include <stdlib.h>

enum { HISTORY_SIZE = 1000, LIST_WIDTH = 78, MOST_LISTED = 200 };

// X(result, name, parameters)
#define EDITOR_FUNCTIONS(X)                                        \
    X(EditLine *, el_init, (const char *, FILE *, FILE *, FILE *)) \
    X(void, el_end, (EditLine *))                                  \
    X(int, el_set, (EditLine *, int, ...))                         \
    X(int, el_source, (EditLine *, const char *))                  \
    X(const char *, el_gets, (EditLine *, int *))                  \
    X(const LineInfo *, el_line, (EditLine *))                     \
    X(int, el_insertstr, (EditLine *, const char *))               \
    X(History *, history_init, (void))                             \
    X(void, history_end, (History *))                              \
    X(int, history, (History *, HistEvent *, int, ...))

typedef struct Editor {
#define DECLARE_FUNCTION(Result, name, parameters) Result(*name) parameters; // NOLINT(bugprone-macro-parentheses)
    EDITOR_FUNCTIONS(DECLARE_FUNCTION)
    EditLine *line;
    History *past;
    const char *history_path; // may be NULL
    Arena *scratch;
} Editor;

// libedit gives its callbacks no context that could be read without one of its functions. There is only one terminal.
static Prompt *open_prompt;

static const char *give_prompt(EditLine *line) {
    (void)line;
    return open_prompt->text;
}

static void list_words(const Completions *found) {
    TextBuilder out = {.arena = open_prompt->editor->scratch};
    size_t column = LIST_WIDTH;
    for (uint32_t i = 0; i < MIN(found->words.count, (uint32_t)MOST_LISTED); i++) {
        Text word = found->words.items[i];
        bool starts_row = column + 2 + word.size > LIST_WIDTH;
        column = (starts_row ? 0 : column + 2) + word.size;
        zr_append_format(&out, "%s%s", starts_row ? "\n" : "  ", word.bytes);
    }
    zr_append(&out, found->words.count > MOST_LISTED ? TEXT("  ...\n") : TEXT("\n"));
    zr_write_stream(open_prompt->invocation, false, zr_built_text(&out));
}

// Inserts what all candidates share, or lists them if that is nothing. Where no word is begun, it indents.
static unsigned char complete_word(EditLine *line, int key) {
    (void)key;
    Editor *editor = open_prompt->editor;
    const LineInfo *info = editor->el_line(line);
    Text before = {info->buffer, (size_t)(info->cursor - info->buffer)};
    if (!before.size || text_has_suffix(before, TEXT(" "))) return editor->el_insertstr(line, "  "), CC_REFRESH;
    Completions found = qz_complete(editor->scratch, open_prompt->session, before);
    if (!found.words.count) return CC_REFRESH_BEEP;
    Text shared = found.words.items[0];
    while (!text_has_prefix(LAST(&found.words), shared)) shared.size--;
    shared.size = MAX(zr_utf8_valid_size(shared), found.typed.size);
    if (shared.size > found.typed.size)
        editor->el_insertstr(line, zr_text_copy(editor->scratch, text_from(shared, found.typed.size)).bytes);
    if (shared.size > found.typed.size || found.words.count == 1) return CC_REFRESH;
    list_words(&found);
    return CC_REDISPLAY;
}

static bool load_functions(Editor *editor) {
    static const char *const names[] = {"libedit.so.2", "libedit.so.0", "libedit.dylib"};
    void *library = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && !library; i++) library = zr_open_library(names[i]);
#define LOAD_FUNCTION(Result, name, parameters) &&zr_find_function(library, #name, (void *)&editor->name)
    return library EDITOR_FUNCTIONS(LOAD_FUNCTION);
}

static const char *history_path(Arena *arena) {
    const char *path = zr_environment_variable(arena, "QUARTZ_HISTORY"), *home = zr_environment_variable(arena, "HOME");
    if (path) return *path ? path : NULL;
    return home ? zr_text_format(arena, "%s/.quartz_history", home).bytes : NULL;
}

static void open_editor(Prompt *prompt) {
    Arena *arena = prompt->invocation->arena;
    Editor *editor = ARENA_NEW(arena, Editor);
    if (!zr_stream_is_terminal(stdout) || !load_functions(editor)) return;
    // Source is UTF-8 whatever the locale says, and libedit drops what its locale cannot hold.
    if (!setlocale(LC_CTYPE, "C.UTF-8")) setlocale(LC_CTYPE, "");
    editor->past = editor->history_init();
    editor->line = editor->past ? editor->el_init("quartz", stdin, stdout, stderr) : NULL;
    if (!editor->line) return;
    editor->scratch = zr_arena_child(arena);
    prompt->editor = editor;
    open_prompt = prompt;

    HistEvent event;
    editor->history(editor->past, &event, H_SETSIZE, HISTORY_SIZE);
    editor->history(editor->past, &event, H_SETUNIQUE, 1);
    editor->el_set(editor->line, EL_EDITOR, "emacs");
    editor->el_set(editor->line, EL_SIGNAL, 1);
    editor->el_set(editor->line, EL_PROMPT, give_prompt);
    editor->el_set(editor->line, EL_HIST, editor->history, editor->past);
    editor->el_set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    editor->el_set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    if (prompt->session) {
        editor->el_set(editor->line, EL_ADDFN, "complete", "Complete a name", complete_word);
        editor->el_set(editor->line, EL_BIND, "^I", "complete", NULL);
        editor->history_path = history_path(arena);
        if (editor->history_path) editor->history(editor->past, &event, H_LOAD, editor->history_path);
    }
    editor->el_source(editor->line, NULL);
}

static void close_editor(Editor *editor) {
    HistEvent event;
    if (editor->history_path) editor->history(editor->past, &event, H_SAVE, editor->history_path);
    editor->el_end(editor->line);
    editor->history_end(editor->past);
}

static LineStatus read_with_editor(Editor *editor, TextBuilder *line) {
    int count;
    // The terminal changes its mode before the prompt shows, so that keys typed at once are not taken for a plain line.
    editor->el_set(editor->line, EL_PREP_TERM, 1);
    const char *typed = editor->el_gets(editor->line, &count);
    zr_arena_free(editor->scratch);
    if (!typed) return zr_take_interrupt() ? LINE_CANCELLED : LINE_ENDED;
    Text text = text_of(typed);
    text.size -= text_has_suffix(text, TEXT("\n"));
    HistEvent event;
    if (text.size) editor->history(editor->past, &event, H_ENTER, zr_text_copy(editor->scratch, text).bytes);
    zr_append_format(line, "%.*s\n", SHOW(text));
    return LINE_READ;
}
#else
static void open_editor(Prompt *prompt) { (void)prompt; }
static void close_editor(struct Editor *editor) { (void)editor; }
static LineStatus read_with_editor(struct Editor *editor, TextBuilder *line) {
    (void)editor, (void)line;
    return LINE_ENDED;
}
#endif

void zr_open_prompt(Prompt *prompt, Invocation *invocation, const Session *session) {
    *prompt = (Prompt){invocation, session, .is_terminal = zr_stream_is_terminal(stdin)};
    if (prompt->is_terminal) open_editor(prompt);
}

void zr_close_prompt(Prompt *prompt) {
    if (prompt->editor) close_editor(prompt->editor);
    prompt->editor = NULL;
}

LineStatus zr_read_line(Prompt *prompt, const char *text, TextBuilder *line) {
    prompt->text = text;
    zr_take_interrupt();
    if (!zr_write_stream(prompt->invocation, false, TEXT(""))) return LINE_ENDED;
    bool can_edit = prompt->editor && !zr_has_buffered_input(); // libedit would skip what a program has left there
    LineStatus status = can_edit ? read_with_editor(prompt->editor, line) : read_plainly(prompt, line);
    if (status != LINE_READ && prompt->is_terminal) zr_write_stream(prompt->invocation, true, TEXT("\n"));
    return status;
}

Status zr_echo(Invocation *invocation, ZrVm *vm, Value value) {
    if (!is_string(value)) return zr_vm_print(vm, value);
    StringBuilder builder;
    start_builder(vm, &builder);
    zr_build_quoted(&builder, string_text(value));
    build_text(&builder, TEXT("\n"));
    zr_write_stream(invocation, false, builder.failed ? TEXT("\"...\"\n") : builder_text(&builder));
    zr_discard_builder(&builder);
    return STATUS_OK;
}
