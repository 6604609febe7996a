// The formatter: one style, and no options.
//
// It walks the syntax tree and the tokens side by side. The tree says where lines may break, and each token and comment
// is copied from the source in order, so nothing but white space can change. The only exceptions mean nothing
// to a program: a list has a last comma exactly if it spans lines, and a `;` that stands alone is dropped.
#ifndef QZ_TOOLS_FORMAT_FORMAT_H
#define QZ_TOOLS_FORMAT_FORMAT_H

#include "quartz/syntax/source_file.h"

// Gives UTF-8 with LF line ends. Returns false after reporting why the file does not parse.
bool qz_format(Arena *arena, SourceFile file, Diagnostics *diagnostics, Text *formatted);

#endif
