// Reading a whole file into an arena. Paths are UTF-8. Both functions give 0, or an errno value.
#ifndef ZR_BASE_FILES_READ_FILE_H
#define ZR_BASE_FILES_READ_FILE_H

#include "base/text/text.h"

// The contents are followed by a zero byte. Running out of memory gives ENOMEM, so no open file is abandoned.
int zr_read_file(Arena *arena, const char *path, Text *contents);
int zr_read_standard_input(Arena *arena, Text *contents);

#endif
