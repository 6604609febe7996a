#include "quartz/syntax/source_file.h"

#include "bytecode/binary/file.h"

Source *qz_decode_source(Arena *arena, SourceFile file, Diagnostics *diagnostics) {
    Source *source = ARENA_NEW(arena, Source);
    const char *fault = zr_has_module_header(file.bytes) ? "this is bytecode, but source is needed here"
                                                         : zr_source_decode(arena, file.path, file.bytes, source);
    if (fault) {
        zr_report_file_error(diagnostics, file.path, "%s", fault);
        zr_source_decode(arena, file.path, TEXT(""), source);
    }
    return source;
}
