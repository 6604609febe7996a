#include "toolchain.h"

#include "scan.h"

#include <stdio.h>
#include <stdlib.h>

const char *zr_parent_folder(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? zr_text_copy(arena, (Text){path, (size_t)(slash - path)}).bytes : ".";
}

Toolchain zr_default_toolchain(Arena *arena, const char *program) {
    return (Toolchain){.folder = zr_absolute_path(arena, zr_parent_folder(arena, program)), .seconds = 60};
}

bool zr_set_toolchain_option(Arena *arena, Toolchain *toolchain, const char *option, const char *value) {
    if (strcmp(option, "--commands") == 0) {
        toolchain->folder = zr_absolute_path(arena, value);
        return toolchain->folder != NULL;
    }
    if (strcmp(option, "--timeout") == 0) {
        toolchain->seconds = strtod(value, NULL);
        return toolchain->seconds > 0;
    }
    if (strcmp(option, "--prefix") != 0) return false;
    add_words(arena, &toolchain->prefix, text_of(value));
    return true;
}

Command zr_toolchain_command(Arena *arena, const Toolchain *toolchain, const char *name, const char *folder) {
    Command command = {.folder = folder, .seconds = toolchain->seconds};
    const char *path = zr_text_format(arena, "%s/%s", toolchain->folder, name).bytes;
    const char *windows_path = zr_absolute_path(arena, zr_text_format(arena, "%s.exe", path).bytes);
    add_all(arena, &command.words, toolchain->prefix);
    PUSH(arena, &command.words, windows_path ? windows_path : path);
    return command;
}

// The files are scratch, so they are spared the care, and the wait for the disk, of zr_write_file.
void zr_save(const char *path, Text contents) {
    FILE *file = fopen(path, "wb");
    if (file && fwrite(contents.bytes, 1, contents.size, file) == contents.size && fclose(file) == 0) return;
    perror(path);
    exit(2);
}
