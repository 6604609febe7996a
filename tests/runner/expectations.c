// Reads a test's comments.
#include "expectations.h"

#include "scan.h"

typedef struct {
    Arena *arena;
    Expectations expected;
    unsigned line;
    bool status_is_stated;
} Reader;

// The space after a colon is optional, since editors trim it from a line that expects nothing more.
static bool take_label(Text *text, const char *label) {
    if (!take(text, label)) return false;
    take(text, " ");
    return true;
}

static void append_line(TextBuilder *out, Text line) { zr_append_format(out, "%.*s\n", SHOW(line)); }

static bool read_remark(Reader *reader, Text rest, RemarkKind kind, int status) {
    Remark remark = {.kind = kind, .line = reader->line};
    if (take(&rest, " at ")) remark.line = take_number(&rest);
    if (!take(&rest, ":")) return false;
    remark.column = take_number(&rest);
    take_label(&rest, remark.column ? ":" : "");
    remark.words = zr_text_copy(reader->arena, rest);
    PUSH(reader->arena, &reader->expected.remarks, remark);
    if (status && !reader->status_is_stated) reader->expected.status = status;
    return true;
}

// `rest` is what follows the word "expect".
static bool read_expectation(Reader *reader, Text rest) {
    Expectations *expected = &reader->expected;
    if (take(&rest, " error")) return read_remark(reader, rest, REMARK_ERROR, 3);
    if (take(&rest, " failure")) return read_remark(reader, rest, REMARK_FAILURE, 1);
    if (take(&rest, " warning")) return read_remark(reader, rest, REMARK_WARNING, 0);
    if (take_label(&rest, " status:")) {
        expected->status = (int)take_number(&rest);
        reader->status_is_stated = true;
        return rest.size == 0;
    }
    if (take_label(&rest, " stderr:")) {
        PUSH(reader->arena, &expected->error_words, zr_text_copy(reader->arena, rest).bytes);
        return true;
    }
    if (!take_label(&rest, ":")) return false;
    append_line(&expected->output, rest);
    return true;
}

static void read_setting(Reader *reader, Text rest) {
    Expectations *expected = &reader->expected;
    const struct {
        const char *label;
        Words *words;
    } lists[] = {
        {" options:", &expected->options},    {" arguments:", &expected->arguments}, {" command:", &expected->command},
        {" skip:", &expected->skipped_modes}, {" needs:", &expected->needs},         {" file:", &expected->file},
        {" lacks:", &expected->lacks},
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (!take(&rest, lists[i].label)) continue;
        add_words(reader->arena, lists[i].words, rest);
        return;
    }
    if (text_equals(rest, TEXT(" imported"))) expected->only_imported = true;
    if (take_label(&rest, " input:")) append_line(&expected->input, rest);
}

Expectations zr_read_expectations(Arena *arena, Text source, const char *comment) {
    Reader reader = {.arena = arena, .expected = {.comment = comment, .output.arena = arena, .input.arena = arena}};
    const char *opening = zr_text_format(arena, "%s expect", comment).bytes;
    while (source.size) {
        Text line = take_line(&source);
        reader.line++;
        if (take_through(&line, opening)) {
            // Prose may well start with "expected" or "expects".
            if (take(&line, "ed") || take(&line, "s ")) continue;
            reader.expected.count++;
            if (!read_expectation(&reader, line)) reader.expected.bad_line = reader.line;
        } else if (take(&line, comment)) {
            read_setting(&reader, line);
        }
    }
    return reader.expected;
}
