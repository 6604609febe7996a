#include "quartz/driver/file_importer.h"

#include "base/files/filesystem.h"
#include "base/files/read_file.h"
#include "base/os/platform.h"

#include <errno.h>

const char *qz_import_from_file(void *context, Arena *arena, SourceFile *file) {
    (void)context;
    int error = zr_read_file(arena, file->path.bytes, &file->bytes);
    if (error == ENOMEM) zr_arena_exhausted(arena);
    if (error) return strerror(error);
    file->identity = zr_full_path(arena, file->path.bytes);
    return NULL;
}

Text qz_identify_file(void *context, Arena *arena, Text path) {
    (void)context;
    return zr_path_kind(path.bytes) == PATH_FILE ? zr_full_path(arena, path.bytes) : TEXT("");
}
