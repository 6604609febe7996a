// Compares what a program did with what its comments expect.
#include "expectations.h"

#include "scan.h"

enum { MOST_ERRORS_SHOWN = 2000 };

static void judge_status(TextBuilder *faults, int expected, int actual) {
    if (actual == expected) return;
    if (actual == STATUS_TIMED_OUT) {
        zr_append_format(faults, "  it took too long\n");
    } else if (actual == STATUS_FLOODED) {
        zr_append_format(faults, "  it wrote too much\n");
    } else {
        zr_append_format(faults, "  the status is %d, not %d\n", actual, expected);
    }
}

static void judge_output(TextBuilder *faults, Text expected, Text actual) {
    for (unsigned line = 1; expected.size || actual.size; line++) {
        bool both_go_on = expected.size && actual.size;
        Text wanted = expected.size ? take_line(&expected) : TEXT("(the end)");
        Text found = actual.size ? take_line(&actual) : TEXT("(the end)");
        if (both_go_on && text_equals(wanted, found)) continue;
        zr_append_format(faults, "  line %u of the output differs\n    expected: %.*s\n    actual:   %.*s\n", line,
                         SHOW(wanted), SHOW(found));
        return;
    }
}

// A message quotes its source line, and with it the very words that we look for.
static Text without_expectations(Arena *arena, Text errors, const char *comment) {
    const char *opening = zr_text_format(arena, "%s expect", comment).bytes;
    TextBuilder out = {.arena = arena};
    while (errors.size) {
        Text line = take_line(&errors);
        zr_append(&out, take_until(&line, opening));
        zr_append_byte(&out, '\n');
    }
    return zr_built_text(&out);
}

// Reads the `file:line:column: error:` that opens a message. The line of another file than `name` is left as 0.
static bool read_heading(Text line, const char *name, Remark *remark) {
    *remark = (Remark){.kind = contains(line, ": error:") ? REMARK_ERROR : REMARK_WARNING, .words = line};
    if (!take_through(&remark->words, remark->kind == REMARK_ERROR ? ": error:" : ": warning:")) return false;
    Text place = {line.bytes, line.size - remark->words.size};
    while (remark->line == 0 && take_through(&place, name)) {
        if (take(&place, ":")) remark->line = take_number(&place);
    }
    if (take(&place, ":")) remark->column = take_number(&place);
    return true;
}

// The words of each message reach to the start of the next, so they include its suggestions.
static Remarks read_remarks(Arena *arena, Text errors, const char *name) {
    Remarks remarks = {0};
    while (errors.size) {
        Remark remark;
        if (read_heading(take_line(&errors), name, &remark)) PUSH(arena, &remarks, remark);
        if (remarks.count) LAST(&remarks).words.size = (size_t)(errors.bytes - LAST(&remarks).words.bytes);
    }
    return remarks;
}

static bool same_place(const Remark *expected, const Remark *actual) {
    return (expected->kind == REMARK_WARNING) == (actual->kind == REMARK_WARNING) && expected->line == actual->line &&
           (expected->column == 0 || expected->column == actual->column);
}

static void judge_remarks(TextBuilder *faults, Remarks expected, Remarks actual) {
    FOR_EACH(Remark, wanted, &expected) {
        bool met = false;
        FOR_EACH(Remark, found, &actual) {
            met |= same_place(wanted, found) && contains(found->words, wanted->words.bytes);
        }
        if (!met) zr_append_format(faults, "  no message on line %u says: %s\n", wanted->line, wanted->words.bytes);
    }
    FOR_EACH(Remark, found, &actual) {
        bool foreseen = found->line == 0;
        FOR_EACH(Remark, wanted, &expected) foreseen |= same_place(wanted, found);
        if (!foreseen) zr_append_format(faults, "  the message on line %u is not expected\n", found->line);
    }
}

Text zr_judge(Arena *arena, Expectations *expected, const char *name, Outcome outcome) {
    TextBuilder faults = {.arena = arena};
    Text errors = without_expectations(arena, outcome.errors, expected->comment);
    judge_status(&faults, expected->status, outcome.status);
    judge_output(&faults, zr_built_text(&expected->output), outcome.output);
    FOR_EACH(const char *, words, &expected->error_words) {
        if (!contains(errors, *words)) zr_append_format(&faults, "  standard error lacks: %s\n", *words);
    }
    if (expected->remarks.count) {
        judge_remarks(&faults, expected->remarks, read_remarks(arena, errors, name));
    } else if (errors.size && expected->status == 0 && expected->error_words.count == 0) {
        zr_append_format(&faults, "  standard error should be empty\n");
    }
    for (errors.size = faults.bytes.count ? MIN(errors.size, MOST_ERRORS_SHOWN) : 0; errors.size;) {
        Text line = take_line(&errors);
        zr_append_format(&faults, "  > %.*s\n", SHOW(line));
    }
    return zr_built_text(&faults);
}
