#include "base/files/filesystem.h"

#ifdef _WIN32
#include "base/os/platform_windows.h"

#include <direct.h>
#include <fcntl.h>
#include <limits.h>
#include <wchar.h>

enum { EAGER_LOOKS = 100, LONGEST_CONSOLE_LINE = 4096, CONTROL_D = 0x04, CONTROL_Z = 0x1A };

int zr_open_descriptor(const char *path, int *descriptor) {
    wchar_t wide[LONGEST_PATH];
    if (zr_path_kind(path) == PATH_FOLDER) return EISDIR;
    *descriptor = widen(path, wide, LONGEST_PATH) ? _wopen(wide, _O_RDONLY | _O_BINARY | _O_NOINHERIT) : -1;
    return *descriptor < 0 ? errno : 0;
}

void zr_close_descriptor(int descriptor) { _close(descriptor); }

// A pipe cannot be waited for, only looked at. A sleep may last 15 ms, so the writer gets some quick turns first.
static bool pipe_becomes_ready(HANDLE pipe, int milliseconds) {
    ULONGLONG end = GetTickCount64() + (ULONGLONG)milliseconds;
    for (int looks = 0;; looks++) {
        DWORD available;
        if (!PeekNamedPipe(pipe, NULL, 0, NULL, &available, NULL) || available) return true;
        if (GetTickCount64() >= end) return false;
        Sleep(looks < EAGER_LOOKS ? 0 : 1);
    }
}

// A console counts as ready from the first key on, and reading it then waits for the end of the line.
bool zr_await_descriptor(int descriptor, int milliseconds) {
    HANDLE handle = handle_of(descriptor);
    DWORD type = GetFileType(handle);
    if (type == FILE_TYPE_CHAR && is_console(handle))
        return WaitForSingleObject(handle, (DWORD)milliseconds) != WAIT_TIMEOUT;
    return type != FILE_TYPE_PIPE || pipe_becomes_ready(handle, milliseconds);
}

static int read_console(HANDLE console, char *bytes, size_t *size) {
    wchar_t wide[LONGEST_CONSOLE_LINE];
    DWORD count = (DWORD)MIN(*size / 3, COUNT_OF(wide)); // a unit of UTF-16 becomes three bytes at most
    CONSOLE_READCONSOLE_CONTROL control = {.nLength = sizeof control, .dwCtrlWakeupMask = 1 << CONTROL_D};
    if (!ReadConsoleW(console, wide, count, &count, &control)) return EIO;
    if (count == 0) {
        Sleep(100); // it was Ctrl-C, whose handler runs on another thread
        return EAGAIN;
    }
    count = wide[0] == CONTROL_Z ? 0 : count - (wide[count - 1] == CONTROL_D);
    *size = (size_t)WideCharToMultiByte(CP_UTF8, 0, wide, (int)count, bytes, 3 * (int)count, NULL, NULL);
    return 0;
}

int zr_read_descriptor(int descriptor, int milliseconds, char *bytes, size_t *size) {
    if (!zr_await_descriptor(descriptor, milliseconds)) return EAGAIN;
    if (is_console(handle_of(descriptor))) return read_console(handle_of(descriptor), bytes, size);
    int got = _read(descriptor, bytes, (unsigned)MIN(*size, (size_t)INT_MAX));
    if (got < 0) return errno;
    *size = (size_t)got;
    return 0;
}

int zr_write_some(int descriptor, const char *bytes, size_t *size) {
    int written = _write(descriptor, bytes, (unsigned)MIN(*size, (size_t)INT_MAX));
    if (written <= 0) return written ? errno : EIO;
    *size = (size_t)written;
    return 0;
}

static FileStatus file_status(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION facts;
    DWORD type = GetFileType(file);
    if (type != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &facts))
        return (FileStatus){.is_pipe = type == FILE_TYPE_PIPE};
    return (FileStatus){facts.dwVolumeSerialNumber, (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow,
                        (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow,
                        .is_regular = !(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)};
}

FileStatus zr_path_status(const char *path) {
    wchar_t absolute[LONGEST_PATH];
    HANDLE file = make_absolute(path, absolute) ? open_to_inspect(absolute) : INVALID_HANDLE_VALUE;
    if (file == INVALID_HANDLE_VALUE) return (FileStatus){0};
    FileStatus status = file_status(file);
    CloseHandle(file);
    return status;
}

FileStatus zr_descriptor_status(int descriptor) {
    return descriptor < 0 ? (FileStatus){0} : file_status(handle_of(descriptor));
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
