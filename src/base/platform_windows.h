// What the files for Windows share. The system's own calls take text in UTF-16.
#ifndef ZR_BASE_PLATFORM_WINDOWS_H
#define ZR_BASE_PLATFORM_WINDOWS_H

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#undef TEXT
#include <windows.h>

#include <errno.h>
#include <io.h>
#include <stdbool.h>
#include <stdlib.h>

enum { LONGEST_PATH = 4096 };

// On failure it sets errno.
static inline bool widen(const char *text, wchar_t *wide, int capacity) {
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, capacity)) return true;
    errno = GetLastError() == ERROR_INSUFFICIENT_BUFFER ? ENAMETOOLONG : EINVAL;
    return false;
}
#endif

#endif
