#include "tools/project/search.h"

#include "base/files/filesystem.h"
#include "base/os/platform.h"
#include "base/text/path.h"
#include "base/text/table.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    Text folder, ending;
    TextVector folders, *paths;
} Search;

static Text path_in(Arena *arena, Text folder, Text name) {
    if (text_equals(folder, TEXT("."))) return zr_text_copy(arena, name);
    return zr_text_format(arena, "%.*s%s%.*s", SHOW(folder), path_file_name(folder).size ? "/" : "", SHOW(name));
}

static bool consider_entry(void *context, Text name) {
    Search *search = context;
    if (text_has_prefix(name, TEXT(".")) || text_equals(name, TEXT("node_modules"))) return true;
    Text path = path_in(search->arena, search->folder, name);
    if (zr_path_kind(path.bytes) == PATH_FOLDER)
        PUSH(search->arena, &search->folders, path);
    else if (text_has_suffix(name, search->ending))
        PUSH(search->arena, search->paths, path);
    return true;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(((const Text *)a)->bytes, ((const Text *)b)->bytes);
}

bool qz_search_folder(Arena *arena, Text folder, Text ending, TextVector *paths, Diagnostics *diagnostics) {
    Search search = {.arena = arena, .ending = ending, .paths = paths};
    uint32_t first = paths->count, earlier_errors = diagnostics->error_count;
    Table entered = {0}; // links may lead in a circle
    PUSH(arena, &search.folders, zr_text_copy(arena, folder));
    for (uint32_t i = 0; i < search.folders.count; i++) {
        search.folder = search.folders.items[i];
        uint32_t *mark = zr_table_entry(arena, &entered, zr_full_path(arena, search.folder.bytes));
        if (*mark != NO_INDEX) continue;
        *mark = i;
        int error = zr_list_folder(search.folder.bytes, consider_entry, &search);
        if (error) zr_report_file_error(diagnostics, search.folder, "cannot list it: %s", strerror(error));
    }
    if (paths->count > first) qsort(paths->items + first, paths->count - first, sizeof(Text), compare_paths);
    return diagnostics->error_count == earlier_errors;
}
