#include "judge.h"

#include "scan.h"
#include "toolchain.h"

static Text take_bytes(Arena *arena, Text *text, size_t size) {
    Text taken = zr_text_copy(arena, (Text){text->bytes, MIN(size, text->size)});
    *text = text_from(*text, taken.size);
    return taken;
}

// The form is that of `report` in prelude/main.js.
static Outcome take_outcome(Arena *arena, Text *reports) {
    Text head = take_line(reports);
    Outcome outcome = {.status = take(&head, "unspecified") ? STATUS_UNSPECIFIED : (int)take_number(&head)};
    take(&head, " ");
    outcome.output = take_bytes(arena, reports, take_number(&head));
    take(&head, " ");
    outcome.errors = take_bytes(arena, reports, take_number(&head));
    return outcome;
}

Outcome *zr_ask_judge(Arena *arena, const Text *programs, size_t count, const char *folder, double seconds) {
    Command command = {.folder = folder, .seconds = seconds};
    PUSH(arena, &command.words, "node");
    PUSH(arena, &command.words, GENERATOR_FOLDER "/judge/prelude/main.js");
    Arena *scratch = zr_arena_child(arena);
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, &command.words, zr_text_format(arena, "%s/%zu.js", folder, i).bytes);
        zr_save(LAST(&command.words), zr_translate_program(scratch, programs[i]));
        zr_arena_free(scratch);
    }

    Outcome node = zr_run_command(arena, &command);
    Outcome failure = {.status = STATUS_NOT_STARTED, .output = TEXT(""), .errors = node.errors};
    Outcome *outcomes = ARENA_ARRAY(arena, Outcome, count);
    for (size_t i = 0; i < count; i++) outcomes[i] = node.output.size ? take_outcome(arena, &node.output) : failure;
    return outcomes;
}
