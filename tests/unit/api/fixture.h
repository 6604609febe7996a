// A machine whose memory is counted and can be refused, and whose output is kept.
#ifndef TESTS_API_FIXTURE_H
#define TESTS_API_FIXTURE_H

#include "check.h"
#include "quartz.h"
#include "vm/core/machine.h"

#include <stdlib.h>

typedef struct {
    size_t bytes;                     // that are not freed yet
    long requests;                    // for more memory
    long first_refused, last_refused; // counted from 1
    char output[4096];
    size_t output_size;
    int finalised;
    ZrVm *vm;
} World;

static inline void *allocate_in_world(void *context, void *block, size_t old_size, size_t new_size) {
    World *world = context;
    if (new_size > old_size && ++world->requests >= world->first_refused && world->requests <= world->last_refused)
        return NULL;
    world->bytes += new_size - old_size;
    if (new_size) return realloc(block, new_size);
    free(block);
    return NULL;
}

static inline bool write_to_world(void *context, bool is_error, const char *text, size_t size) {
    World *world = context;
    (void)is_error;
    if (size >= sizeof world->output - world->output_size) return false;
    memcpy(world->output + world->output_size, text, size);
    world->output_size += size;
    return true;
}

static inline ZrVm *open_world(World *world, ZrOptions options) {
    options.context = world;
    options.allocate = allocate_in_world;
    if (!options.write) options.write = write_to_world;
    return world->vm = zr_open(&options);
}

// From now on it collects at every allocation, which shows any value that the interface fails to keep up to date.
static inline ZrVm *open_stressed(World *world, ZrOptions options) {
    ZrVm *vm = open_world(world, options);
    vm->options.stress = STRESS_COLLECT | STRESS_VERIFY;
    zr_collect(vm);
    return vm;
}

// From now on it compiles every function at its first call.
static inline void compile_at_once(ZrVm *vm) {
    if (!vm || !HAS_CODEGEN) return;
    vm->options.jit_threshold = 1;
    vm->fuel.slice_size = 0;
}

static inline bool has_compiled(const ZrVm *vm) { return !HAS_CODEGEN || vm->statistics.compilations > 0; }

static inline Text take_output(World *world) {
    Text text = {world->output, world->output_size};
    world->output_size = 0;
    return text;
}

static inline ZrStatus run(ZrVm *vm, int into, const char *source) { return qz_run(vm, into, "test.qz", source); }

static inline ZrStatus load_and_run(ZrVm *vm, int into, const char *source) {
    ZrStatus status = qz_load(vm, into, "test.qz", source, strlen(source));
    return status ? status : zr_run(vm, ZR_NONE, into);
}

static inline double number_in(ZrVm *vm, int slot) {
    double number;
    return zr_get_number(vm, slot, &number) ? NAN : number;
}

// As `str` gives it.
static inline Text text_in(ZrVm *vm, int slot) {
    enum { SPARE = 40 };
    const char *text;
    bool failed = zr_copy(vm, SPARE + 1, slot) || zr_import(vm, SPARE, "core", "str") || zr_call(vm, SPARE, SPARE, 1) ||
                  zr_get_string(vm, SPARE, &text, NULL);
    return text_of(failed ? zr_failure(vm)->report : text);
}

static inline bool check_status(ZrVm *vm, ZrStatus status, ZrStatus expected, const char *words, const char *file,
                                int line) {
    bool is_explained = !status || (zr_failure(vm)->status == status && strstr(zr_failure(vm)->message, words));
    if (check(status == expected && is_explained, "the status is as expected", file, line)) return true;
    printf("  expected: %d %s\n  actual:   %d %s\n", expected, words, status, status ? zr_failure(vm)->report : "");
    return false;
}

#define CHECK_STATUS(call, expected, words) check_status(vm, call, expected, words, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK_STATUS(call, ZR_OK, "")
#define CHECK_ERROR(call, words) CHECK_STATUS(call, ZR_ERROR, words)
#define CHECK_CLOSED(world) CHECK(zr_close((world)->vm) == ZR_OK && (world)->bytes == 0)

#define IMPORT_HOST "import \"host:test\" as host;\n"

#endif
