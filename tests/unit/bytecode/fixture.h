// Shorthands for the tests of this folder, which share one arena and one list of diagnostics.
#ifndef TESTS_BYTECODE_FIXTURE_H
#define TESTS_BYTECODE_FIXTURE_H

#include "bytecode/assembly/assemble.h"
#include "bytecode/assembly/disassemble.h"
#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "check.h"

static Arena arena;
static Diagnostics diagnostics;

static inline void start_afresh(void) {
    zr_arena_free(&arena);
    arena = zr_arena(zr_system_allocator());
    diagnostics = (Diagnostics){.arena = &arena};
}

static inline Module *assemble(Text text) {
    Source *source = ARENA_NEW(&arena, Source);
    zr_source_decode(&arena, TEXT("test.zasm"), text, source);
    return zr_assemble(&arena, source, ASSEMBLE_AS_WRITTEN, &diagnostics);
}

static inline Text disassemble(const Module *module) {
    TextBuilder out = {.arena = &arena};
    zr_disassemble(&out, module);
    return zr_built_text(&out);
}

static inline Module *read_module(Text bytes, const Layout *layout) {
    return zr_read_module(&arena, TEXT("test.zirc"), bytes, layout, &diagnostics);
}

static inline bool round_trips(const Module *module, Text bytes) {
    const Module *again = assemble(disassemble(module));
    return text_equals(zr_write_module(&arena, module), bytes) && again &&
           text_equals(zr_write_module(&arena, again), bytes);
}

// Checks that the last error holds `words`, and forgets all errors.
static inline void check_refused(const void *result, const char *words) {
    const char *message = diagnostics.list.count ? LAST(&diagnostics.list).message.bytes : "(no error)";
    if (!CHECK(!result && strstr(message, words))) printf("  expected: %s\n  actual:   %s\n", words, message);
    diagnostics = (Diagnostics){.arena = &arena};
}

static inline int finish_and_free(void) {
    zr_arena_free(&arena);
    return finish_checks();
}

#endif
