#include "bench.h"

#include "base/files/write_file.h"
#include "base/os/platform.h"

Selection zr_selection_parse(Arena *arena, const char *list) {
    Selection selection = {0};
    while (*list) {
        size_t size = strcspn(list, ",");
        if (size > 0) PUSH(arena, &selection, (Choice){.name = {list, size}});
        list += size + (list[size] == ',');
    }
    return selection;
}

bool zr_selection_holds(Selection *selection, const char *name) {
    bool holds = selection->count == 0;
    FOR_EACH(Choice, choice, selection) {
        if (text_equals(choice->name, text_of(name))) holds = choice->matched = true;
    }
    return holds;
}

const Choice *zr_selection_unknown(const Selection *selection) {
    FOR_EACH(const Choice, choice, selection) {
        if (!choice->matched) return choice;
    }
    return NULL;
}

const char *zr_bench_source(Bench *bench, const char *name) {
    return zr_text_format(bench->arena, "%s/%s", BENCH_SOURCE_FOLDER, name).bytes;
}

const char *zr_bench_output(Bench *bench, const char *name) {
    return zr_text_format(bench->arena, "%s/%s", BENCH_OUTPUT_FOLDER, name).bytes;
}

void zr_bench_fail(Bench *bench, const char *format, ...) {
    TextBuilder message = {.arena = bench->arena};
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "benchmark: error: %s\n", zr_built_text(&message).bytes);
    bench->failed = true;
}

void zr_bench_write(Bench *bench, const char *name, Text contents) {
    const char *path = zr_bench_output(bench, name);
    int error = zr_write_file(path, contents);
    if (error) zr_bench_fail(bench, "cannot write %s: %s", path, strerror(error));
}
