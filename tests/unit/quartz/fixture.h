// What the tests of the compiler share.
#ifndef TESTS_QUARTZ_FIXTURE_H
#define TESTS_QUARTZ_FIXTURE_H

#include "bytecode/assembly/disassemble.h"
#include "bytecode/verify/verify.h"
#include "check.h"
#include "quartz/driver/compile.h"

static Arena arena;
static Diagnostics diagnostics; // of the last compilation

static inline SourceFile main_file(const char *source) {
    diagnostics = (Diagnostics){.arena = &arena};
    return (SourceFile){.path = TEXT("main.qz"), .bytes = text_of(source)};
}

// Returns NULL if the compiler reported an error. What it accepts, the verifier must accept too.
static inline Module *compile_with(CompileOptions options, const char *source) {
    Module *module = qz_compile(&arena, main_file(source), &options, &diagnostics).module;
    if (module) CHECK(zr_verify_module(&arena, module, TEXT("main.qz"), &diagnostics));
    return module;
}

static inline Module *compile(const char *source) { return compile_with((CompileOptions){0}, source); }

// Whether the first error of the last compilation holds `words`.
static inline bool error_says(const char *words) {
    const char *message = diagnostics.list.count ? zr_text_copy(&arena, diagnostics.list.items[0].message).bytes : "";
    if (strstr(message, words)) return true;
    printf("  the first error is \"%s\"\n", message);
    return false;
}

static inline const ModuleFunction *function_named(const Module *module, const char *name) {
    FOR_EACH(ModuleFunction, function, &module->functions) {
        if (function->name != NO_INDEX && text_equals(module->constants.items[function->name].string, text_of(name)))
            return function;
    }
    return NULL;
}

// `before`, then `pattern` once for each number from 1 to `count` with that in the place of each `#`, then `after`.
static inline const char *repeated(const char *before, const char *pattern, unsigned count, const char *after) {
    TextBuilder out = {.arena = &arena};
    zr_append(&out, text_of(before));
    for (unsigned number = 1; number <= count; number++) {
        for (const char *next = pattern; *next; next++) {
            if (*next == '#')
                zr_append_format(&out, "%u", number);
            else
                zr_append_byte(&out, (uint8_t)*next);
        }
    }
    zr_append(&out, text_of(after));
    return zr_built_text(&out).bytes;
}

static inline int run_tests(void (*tests)(void *)) {
    arena = zr_arena(zr_system_allocator());
    CHECK(zr_arena_protect(&arena, tests, NULL));
    zr_arena_free(&arena);
    return finish_checks();
}

#endif
