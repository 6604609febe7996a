// Assembles the library's methods that are written in bytecode into a C table. `make generate` runs it.
//
//     assemble_library [--check] FOLDER
//
// For each row of the library that says IN_BYTECODE it reads FOLDER/NAME.zasm, and it writes FOLDER/assembled.h. With
// --check it writes nothing, and fails unless that file is up to date.
#include "base/files/read_file.h"
#include "base/files/write_file.h"
#include "bytecode/assembly/assemble.h"
#include "bytecode/binary/file.h"
#include "stdlib/table/library.h"

#include <stdio.h>
#include <stdlib.h>

enum { BYTES_PER_LINE = 19, METHOD_FUNCTION = 1 };

static _Noreturn void fail(const char *path, const char *fault) {
    fprintf(stderr, "%s: error: %s\n", path, fault);
    exit(EXIT_FAILURE);
}

static Text read_whole(Arena *arena, const char *path) {
    Text contents;
    int error = zr_read_file(arena, path, &contents);
    if (error) fail(path, strerror(error));
    return contents;
}

static const Module *assemble_file(Arena *arena, const char *path) {
    Source source;
    const char *fault = zr_source_decode(arena, text_of(path), read_whole(arena, path), &source);
    if (fault) fail(path, fault);
    Diagnostics diagnostics = {.arena = arena};
    const Module *module = zr_assemble(arena, &source, ASSEMBLE_AS_WRITTEN, &diagnostics);
    if (module) return module;
    TextBuilder errors = {.arena = arena};
    zr_render_diagnostics(&errors, &diagnostics, false);
    fputs(zr_built_text(&errors).bytes, stderr);
    exit(EXIT_FAILURE);
}

// The machine takes a method's name and its count of arguments from the bytecode, so they must agree with the row.
static void check_against_row(const Module *module, const LibraryMember *method, const char *path) {
    if (module->functions.count <= METHOD_FUNCTION || module->globals.count != 1)
        fail(path, "it needs an entry, the method, and `prepare` as its one global");
    const ModuleFunction *function = &module->functions.items[METHOD_FUNCTION];
    if (function->name == NO_INDEX ||
        !text_equals(module->constants.items[function->name].string, text_of(method->full_name)))
        fail(path, "the method's name is not that of its row");
    if (function->parameter_count != 1 + method->most || function->optional_count != method->most - method->least)
        fail(path, "the method's parameters are not the receiver and the arguments of its row");
}

static void append_bytes(TextBuilder *out, Text bytes) {
    for (size_t i = 0; i < bytes.size; i++)
        zr_append_format(out, "%s0x%02X,", i % BYTES_PER_LINE ? " " : "\n    ", (uint8_t)bytes.bytes[i]);
}

// The index holds offsets rather than pointers, which would need relocating whenever a process starts.
static Text write_table(Arena *arena, const char *folder) {
    TextBuilder bytes = {.arena = arena}, index = {.arena = arena};
    unsigned start = 0;
    for (const LibraryMember *method = zr_library_members; method < zr_library_members + LIBRARY_MEMBER_COUNT;
         method++) {
        if (method->form != MEMBER_IN_BYTECODE) continue;
        const char *path = zr_text_format(arena, "%s/%s.zasm", folder, method->full_name).bytes;
        const Module *module = assemble_file(arena, path);
        check_against_row(module, method, path);
        Text file = zr_write_module(arena, module);
        zr_append_format(&bytes, "\n    // %s", method->full_name);
        append_bytes(&bytes, file);
        zr_append_format(&index, "    {\"%s\", %u, %u},\n", method->full_name, start, (unsigned)file.size);
        start += (unsigned)file.size;
    }
    return zr_text_format(
        arena,
        "// Written by generators/assemble_library.c from the .zasm files here, for bytecode_methods.c"
        " alone.\n// clang-format off\n\n"
        "static const uint8_t assembled_bytes[] = {%s\n};\n\n"
        "static const struct {\n    char name[%u];\n    uint32_t start, size;\n"
        "} assembled_files[] = {\n%s};\n",
        zr_built_text(&bytes).bytes, (unsigned)sizeof zr_library_members->full_name, zr_built_text(&index).bytes);
}

int main(int count, char **words) {
    bool only_checks = count == 3 && strcmp(words[1], "--check") == 0;
    if (count != 2 && !only_checks) fail("assemble_library", "usage: assemble_library [--check] FOLDER");
    Arena arena = zr_arena(zr_system_allocator());
    const char *folder = words[count - 1], *path = zr_text_format(&arena, "%s/assembled.h", folder).bytes;
    Text table = write_table(&arena, folder);
    if (only_checks && !text_equals(read_whole(&arena, path), table))
        fail(path, "it is out of date; run `make generate`");
    int error = only_checks ? 0 : zr_write_file(path, table);
    if (error) fail(path, strerror(error));
    zr_arena_free(&arena);
    return EXIT_SUCCESS;
}
