// Files and folders, for the scripts that may use them. Paths are UTF-8. A function that returns `int` gives 0, or an
// errno value.
//
// Reading is in steps that each wait only so long, so that a silent pipe cannot keep a script beyond its limits.
#ifndef ZR_BASE_FILES_FILESYSTEM_H
#define ZR_BASE_FILES_FILESYSTEM_H

#include "base/text/text.h"

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };

int zr_open_descriptor(const char *path, int *descriptor);
void zr_close_descriptor(int descriptor);

// Whether there is something to read, or the end or an error to meet, within so much time.
bool zr_await_descriptor(int descriptor, int milliseconds);

// Reads what there is, up to `*size` bytes, and sets that to how many: 0 at the end. EAGAIN if nothing came in time.
// A terminal gives one line at most, and on Windows needs room for all of it.
int zr_read_descriptor(int descriptor, int milliseconds, char *bytes, size_t *size);

// Writes up to `*size` bytes, and sets that to how many. If there is no room, it waits and may write none.
int zr_write_some(int descriptor, const char *bytes, size_t *size);

// All zero if there is no such file.
typedef struct {
    uint64_t device, number; // the same by whatever name it is reached; the number is 0 where the system has none
    uint64_t size;
    bool is_regular; // no folder, device or pipe
    bool is_pipe;    // or a socket
} FileStatus;

// Follows symbolic links.
FileStatus zr_path_status(const char *path);
FileStatus zr_descriptor_status(int descriptor);

static inline bool is_same_file(FileStatus a, FileStatus b) {
    return a.number && a.number == b.number && a.device == b.device;
}

typedef enum { PATH_MISSING, PATH_FILE, PATH_FOLDER } PathKind;

// Follows symbolic links. Anything that is no folder counts as a file.
PathKind zr_path_kind(const char *path);

// Offers each name but "." and "..", in no order, until `visit` returns false.
int zr_list_folder(const char *path, bool (*visit)(void *context, Text name), void *context);

int zr_make_folder(const char *path);

// A file, a link or an empty folder.
int zr_remove_path(const char *path);

#endif
