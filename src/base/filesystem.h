// Files and folders, for the scripts that may use them. Paths are UTF-8. A function that returns `int` gives 0, or an
// errno value.
//
// Reading is in steps that each wait only so long, so that a silent pipe cannot keep a script beyond its limits.
#ifndef ZR_BASE_FILESYSTEM_H
#define ZR_BASE_FILESYSTEM_H

#include "base/text.h"

enum { STANDARD_INPUT = 0 };

int zr_open_descriptor(const char *path, int *descriptor);
void zr_close_descriptor(int descriptor);

// Reads what there is, up to `*size` bytes, and sets that to how many: 0 at the end. EAGAIN if nothing came in time.
// A terminal gives one line at most, and on Windows needs room for all of it.
int zr_read_descriptor(int descriptor, int milliseconds, char *bytes, size_t *size);

typedef enum { PATH_MISSING, PATH_FILE, PATH_FOLDER } PathKind;

// Follows symbolic links. Anything that is no folder counts as a file.
PathKind zr_path_kind(const char *path);

// Offers each name but "." and "..", in no order, until `visit` returns false.
int zr_list_folder(const char *path, bool (*visit)(void *context, Text name), void *context);

int zr_make_folder(const char *path);

// A file, a link or an empty folder.
int zr_remove_path(const char *path);

#endif
