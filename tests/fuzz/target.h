// A fuzz target takes any bytes, and must neither crash, hang, leak nor break a promise of its own (finding.h).
// docs/testing.md lists them.
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "base/diagnostics/diagnostic.h"
#include "base/text/path.h"

enum { LARGEST_INPUT = 4096 };

typedef struct {
    Text path, bytes;
} ProjectFile;

// Inputs to start from.
typedef struct {
    Arena *arena;
    VECTOR(Text) list;
} Seeds;

typedef struct {
    const char *name;
    void (*test)(Arena *arena, Text input);
    void (*sow)(Seeds *seeds, ProjectFile file); // adds the seeds that it can make from a file of the project
} Target;

extern const Target zr_source_target, zr_zirc_target, zr_zasm_target, zr_bytecode_target, zr_json_target;
extern const Target zr_atlas_asm_target, zr_atlasc_target, zr_azm_target, zr_eze_target, zr_lsp_target, zr_dap_target;

// Ends in NULL.
extern const Target *const zr_targets[];

// If there is none, it lists the names and ends the process.
const Target *zr_target_named(const char *name);

// Runs one input in a world of its own (world.h).
void zr_try_input(const Target *target, Text input);

// From the tests and examples below the current folder, which must be the project's root.
Seeds zr_gather_seeds(Arena *arena, const Target *target);

static inline void add_seed(Seeds *seeds, Text seed) {
    if (seed.size && seed.size <= LARGEST_INPUT) PUSH(seeds->arena, &seeds->list, seed);
}

static inline bool has_extension(ProjectFile file, const char *extension) {
    return text_equals(path_extension(file.path), text_of(extension));
}

// NULL if the bytes are no text.
const Source *zr_source_of(Arena *arena, Text bytes);

// Renders the diagnostics, and requires an error among them exactly if the input was refused.
void zr_check_diagnostics(const Diagnostics *diagnostics, bool is_accepted);

#endif
