// Writing a file so that nothing of it is lost. Paths are UTF-8. Both functions give 0, or an errno value.
//
// The new contents go to a draft beside the file, which gets the file's owner, permissions and attributes, reaches the
// disk, and is then renamed over it. Whatever fails, and whenever the power does, the file is either old or new.
//
// Where a draft could not pass for the file, that is written in place: a device or a pipe, a file with several names or
// with a mount of its own, one whose owner or attributes we cannot give, and one in a folder that takes no new file.
// Room for the contents is then secured before any old byte changes.
#ifndef ZR_BASE_FILES_WRITE_FILE_H
#define ZR_BASE_FILES_WRITE_FILE_H

#include "base/text/text.h"

// Both follow symbolic links, and make the file if need be.
int zr_write_file(const char *path, Text contents);
int zr_append_to_file(const char *path, Text contents);

#endif
