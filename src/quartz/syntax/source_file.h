// A file as the compiler is given it, and its decoding into the text that all spans refer to.
#ifndef QZ_QUARTZ_SYNTAX_SOURCE_FILE_H
#define QZ_QUARTZ_SYNTAX_SOURCE_FILE_H

#include "base/diagnostics/diagnostic.h"

typedef struct {
    Text path;     // as messages show it; imports are looked for relative to its folder
    Text bytes;    // as saved, in any encoding that base/diagnostics/source.h reads
    Text identity; // the same for all paths that lead to this file. If it is empty, the path serves
} SourceFile;

// After reporting an error, it gives an empty source.
Source *qz_decode_source(Arena *arena, SourceFile file, Diagnostics *diagnostics);

#endif
