// Compiling a program once, and running it on a machine of the test's own making.
#ifndef TESTS_STDLIB_FIXTURE_H
#define TESTS_STDLIB_FIXTURE_H

#include "check.h"

#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "quartz/driver/compile.h"
#include "stdlib/standard.h"

static inline Text compile(Arena *arena, const char *source) {
    Diagnostics diagnostics = {.arena = arena};
    SourceFile file = {.path = TEXT("test.qz"), .bytes = text_of(source)};
    Module *module = qz_compile(arena, file, &(CompileOptions){0}, &diagnostics).module;
    return CHECK(module && zr_verify_module(arena, module, file.path, &diagnostics)) ? zr_write_module(arena, module)
                                                                                     : TEXT("");
}

static inline Status run(ZrVm *vm, Text bytecode) {
    Program *program;
    Value result;
    Status status = zr_vm_load(vm, TEXT("test.zirc"), TEXT(""), bytecode, NULL, &program);
    return status == STATUS_OK ? zr_vm_run(vm, program, &result) : status;
}

#endif
