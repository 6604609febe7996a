#include "target.h"

#include "base/files/filesystem.h"
#include "base/files/read_file.h"
#include "finding.h"
#include "world.h"

const Target *const zr_targets[] = {&zr_bytecode_target,  &zr_zirc_target,   &zr_source_target, &zr_zasm_target,
                                    &zr_atlas_asm_target, &zr_atlasc_target, &zr_azm_target,    &zr_eze_target,
                                    &zr_json_target,      &zr_lsp_target,    &zr_dap_target,    NULL};

const Target *zr_target_named(const char *name) {
    for (const Target *const *target = zr_targets; *target; target++)
        if (strcmp((*target)->name, name) == 0) return *target;
    fprintf(stderr, "There is no target `%s`. The targets are:", name);
    for (const Target *const *target = zr_targets; *target; target++) fprintf(stderr, " %s", (*target)->name);
    fprintf(stderr, "\n");
    exit(2);
}

void zr_try_input(const Target *target, Text input) {
    Arena arena = zr_arena(zr_system_allocator());
    zr_world = (World){.is_entered = true};
    target->test(&arena, input);
    zr_world.is_entered = false;
    zr_arena_free(&arena);
}

typedef struct {
    Arena *arena;
    Text folder;
    VECTOR(Text) paths;
} Search;

static bool note_entry(void *context, Text name) {
    Search *search = context;
    if (text_equals(name, TEXT("node_modules"))) return true;
    Text path = zr_text_format(search->arena, "%.*s/%.*s", SHOW(search->folder), SHOW(name));
    PUSH(search->arena, &search->paths, path);
    return true;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(((const Text *)a)->bytes, ((const Text *)b)->bytes);
}

// In the order of the names, so that a seeded pass is the same everywhere.
static void sow_below(Seeds *seeds, const Target *target, Text folder) {
    Search search = {seeds->arena, .folder = folder};
    zr_list_folder(folder.bytes, note_entry, &search);
    if (search.paths.count) qsort(search.paths.items, search.paths.count, sizeof(Text), compare_paths);
    FOR_EACH(const Text, path, &search.paths) {
        ProjectFile file = {.path = *path};
        if (zr_path_kind(path->bytes) == PATH_FOLDER)
            sow_below(seeds, target, *path);
        else if (zr_read_file(seeds->arena, path->bytes, &file.bytes) == 0 && file.bytes.size <= 2 * LARGEST_INPUT)
            target->sow(seeds, file);
    }
}

Seeds zr_gather_seeds(Arena *arena, const Target *target) {
    Seeds seeds = {.arena = arena};
    sow_below(&seeds, target, TEXT("tests"));
    sow_below(&seeds, target, TEXT("examples"));
    require(seeds.list.count > 0, "there are seeds below the current folder");
    return seeds;
}

const Source *zr_source_of(Arena *arena, Text bytes) {
    Source *source = ARENA_NEW(arena, Source);
    return zr_source_decode(arena, TEXT("input"), bytes, source) ? NULL : source;
}

void zr_check_diagnostics(const Diagnostics *diagnostics, bool is_accepted) {
    TextBuilder out = {.arena = diagnostics->arena};
    zr_render_diagnostics(&out, diagnostics, false);
    require(is_accepted == (diagnostics->error_count == 0), "an input is refused exactly if it has an error");
}
