#include "base/filesystem.h"

#ifdef _WIN32
#include "base/platform_windows.h"

#include <direct.h>
#include <fcntl.h>
#include <limits.h>
#include <wchar.h>

int zr_open_descriptor(const char *path, int *descriptor) {
    wchar_t wide[LONGEST_PATH];
    if (zr_path_kind(path) == PATH_FOLDER) return EISDIR;
    *descriptor = widen(path, wide, LONGEST_PATH) ? _wopen(wide, _O_RDONLY | _O_BINARY | _O_NOINHERIT) : -1;
    return *descriptor < 0 ? errno : 0;
}

void zr_close_descriptor(int descriptor) { _close(descriptor); }

// A console counts as ready from the first key on, and reading it then waits for the end of the line.
static bool becomes_ready(HANDLE handle, DWORD milliseconds) {
    DWORD mode, available;
    if (GetConsoleMode(handle, &mode)) return WaitForSingleObject(handle, milliseconds) != WAIT_TIMEOUT;
    if (GetFileType(handle) != FILE_TYPE_PIPE) return true;
    if (!PeekNamedPipe(handle, NULL, 0, NULL, &available, NULL) || available) return true;
    Sleep(1); // a pipe cannot be waited for
    return false;
}

int zr_read_descriptor(int descriptor, int milliseconds, char *bytes, size_t *size) {
    if (!becomes_ready((HANDLE)_get_osfhandle(descriptor), (DWORD)milliseconds)) return EAGAIN;
    int got = _read(descriptor, bytes, (unsigned)MIN(*size, (size_t)INT_MAX));
    if (got < 0) return errno;
    *size = (size_t)got;
    return 0;
}

PathKind zr_path_kind(const char *path) {
    wchar_t wide[LONGEST_PATH];
    DWORD attributes = widen(path, wide, LONGEST_PATH) ? GetFileAttributesW(wide) : INVALID_FILE_ATTRIBUTES;
    if (attributes == INVALID_FILE_ATTRIBUTES) return PATH_MISSING;
    return attributes & FILE_ATTRIBUTE_DIRECTORY ? PATH_FOLDER : PATH_FILE;
}

int zr_list_folder(const char *path, bool (*visit)(void *context, Text name), void *context) {
    PathKind kind = zr_path_kind(path);
    if (kind != PATH_FOLDER) return kind == PATH_FILE ? ENOTDIR : ENOENT;
    wchar_t pattern[LONGEST_PATH + 2];
    if (!widen(path, pattern, LONGEST_PATH)) return errno;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wcscat(pattern, L"\\*"), &entry);
    if (search == INVALID_HANDLE_VALUE) return GetLastError() == ERROR_FILE_NOT_FOUND ? 0 : EACCES;
    do {
        char name[3 * MAX_PATH] = "";
        WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, name, sizeof name, NULL, NULL);
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && !visit(context, text_of(name))) break;
    } while (FindNextFileW(search, &entry));
    FindClose(search);
    return 0;
}

int zr_make_folder(const char *path) {
    wchar_t wide[LONGEST_PATH];
    return widen(path, wide, LONGEST_PATH) && _wmkdir(wide) == 0 ? 0 : errno;
}

int zr_remove_path(const char *path) {
    wchar_t wide[LONGEST_PATH];
    if (!widen(path, wide, LONGEST_PATH)) return errno;
    return (zr_path_kind(path) == PATH_FOLDER ? _wrmdir(wide) : _wremove(wide)) == 0 ? 0 : errno;
}
#endif
