// Places as the protocol writes them: a file is a URI, lines count from 0, and columns count UTF-16 units.
#ifndef QZ_TOOLS_LSP_POSITION_H
#define QZ_TOOLS_LSP_POSITION_H

#include "base/diagnostics/diagnostic.h"
#include "tools/protocol/json.h"

// A URI that names no file, such as that of an unsaved document, is its own path.
Text qz_path_of_uri(Arena *arena, Text uri);
Text qz_uri_of_path(Arena *arena, Text path);

// The text may have any line ends. A position beyond its line, or the text, gives that end.
uint32_t qz_offset_of(Text text, const Json *position);

// A range in JSON.
Text qz_range_of(Arena *arena, const Source *source, Span span);

#endif
