// Giving a draft all that a file has besides its contents, on POSIX systems. Each function is false if it could not.
#ifndef ZR_BASE_FILES_FILE_ATTRIBUTES_H
#define ZR_BASE_FILES_FILE_ATTRIBUTES_H

#include <stdbool.h>
#include <sys/stat.h>

// With the group.
bool zr_give_owner(int draft, const struct stat *original);

// With the set-id and sticky bits.
bool zr_give_mode(int draft, const struct stat *original);

// The extended attributes and the access control list of the original, and none that the draft has inherited.
bool zr_give_attributes(int draft, const char *original);

#endif
