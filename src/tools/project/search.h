// Finds source files below folders, for the tools that work on a whole project.
#ifndef QZ_TOOLS_PROJECT_SEARCH_H
#define QZ_TOOLS_PROJECT_SEARCH_H

#include "base/diagnostics/diagnostic.h"

typedef VECTOR(Text) TextVector;

// Adds the paths that end in `ending`, in sorted order. It skips `node_modules` and names that start with a dot.
// Returns false after reporting a folder that cannot be listed, but goes on with the others.
bool qz_search_folder(Arena *arena, Text folder, Text ending, TextVector *paths, Diagnostics *diagnostics);

#endif
