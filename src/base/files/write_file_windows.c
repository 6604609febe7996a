#include "base/files/write_file.h"

#ifdef _WIN32
#include "base/core/random_seed.h"
#include "base/files/filesystem.h"
#include "base/files/safe_write.h"
#include "base/os/platform_windows.h"

#include <fcntl.h>
#include <sys/stat.h>

enum { CANNOT_REPLACE = -1 }; // in place of an errno value

static int open_for_writing(const wchar_t *path, int flags) {
    return _wopen(path, flags | _O_CREAT | _O_WRONLY | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
}

static int close_after(int file, int error) { return _close(file) != 0 && !error ? errno : error; }

static int write_text(int file, Text text) { return zr_write_descriptor(file, &text, SIGNALS_IGNORED); }

static int write_to_disk(int file, Text text) {
    int error = write_text(file, text);
    return error || _commit(file) == 0 ? error : errno;
}

// ---- In place

// The file grows first, so that a full disk leaves the old contents as they were.
static int overwrite(int file, Text contents) {
    int64_t old_size = _filelengthi64(file), size = (int64_t)contents.size;
    int error = size > old_size ? _chsize_s(file, size) : 0;
    if (!error) error = write_to_disk(file, contents);
    int resize_error = _chsize_s(file, error ? old_size : size);
    return error ? error : resize_error;
}

static int write_in_place(const wchar_t *path, Text contents) {
    int file = open_for_writing(path, 0);
    if (file < 0) return errno;
    return close_after(file, is_device(path) ? write_text(file, contents) : overwrite(file, contents));
}

// ---- By a draft

static bool has_one_name(const wchar_t *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    HANDLE file = open_to_inspect(path); // fails for a link that leads nowhere
    if (file == INVALID_HANDLE_VALUE) return false;
    bool has_one = GetFileInformationByHandle(file, &facts) && facts.nNumberOfLinks == 1;
    CloseHandle(file);
    return has_one;
}

// It is born with the owner, the group and the access control list of the original, unless that is NULL.
static int create_draft(const wchar_t *path, const wchar_t *original) {
    const SECURITY_INFORMATION parts =
        OWNER_SECURITY_INFORMATION | GROUP_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION;
    DWORD rights[1024], size;
    if (original && !GetFileSecurityW(original, parts, rights, sizeof rights, &size)) return -1;
    SECURITY_ATTRIBUTES security = {sizeof security, original ? rights : NULL, FALSE};
    HANDLE draft = CreateFileW(path, GENERIC_WRITE, 0, &security, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
    return draft == INVALID_HANDLE_VALUE ? -1 : _open_osfhandle((intptr_t)draft, _O_WRONLY | _O_BINARY);
}

// ReplaceFile hands the attributes and the named streams on to the draft.
static int replace(const wchar_t *path, bool exists, Text contents) {
    wchar_t draft_path[LONGEST_PATH];
    if (swprintf(draft_path, LONGEST_PATH, L"%ls.%08x.tmp", path, (unsigned)zr_random_seed()) < 0)
        return CANNOT_REPLACE;
    int draft = create_draft(draft_path, exists ? path : NULL);
    if (draft < 0) return CANNOT_REPLACE;
    int error = close_after(draft, write_to_disk(draft, contents));
    if (!error && !(exists ? ReplaceFileW(path, draft_path, NULL, 0, NULL, NULL) : MoveFileW(draft_path, path)))
        error = CANNOT_REPLACE;
    if (error) _wremove(draft_path);
    return error;
}

static int find_target(const char *path, wchar_t target[LONGEST_PATH]) {
    return zr_path_kind(path) == PATH_FOLDER ? EISDIR : zr_resolve_path(path, target) ? 0 : errno;
}

int zr_write_file(const char *path, Text contents) {
    wchar_t target[LONGEST_PATH];
    int error = find_target(path, target);
    if (error) return error;
    if (is_device(target)) return write_in_place(target, contents);
    DWORD attributes = GetFileAttributesW(target);
    bool exists = attributes != INVALID_FILE_ATTRIBUTES;
    if (exists && (attributes & FILE_ATTRIBUTE_READONLY)) return EACCES;
    error = !exists || has_one_name(target) ? replace(target, exists, contents) : CANNOT_REPLACE;
    return error == CANNOT_REPLACE ? write_in_place(target, contents) : error;
}

int zr_append_to_file(const char *path, Text contents) {
    wchar_t target[LONGEST_PATH];
    int error = find_target(path, target);
    if (error) return error;
    int file = open_for_writing(target, _O_APPEND);
    if (file < 0) return errno;
    Text rest = contents;
    error = zr_write_descriptor(file, &rest, SIGNALS_IGNORED);
    // Half a character would make the whole file unreadable.
    int64_t written = (int64_t)(contents.size - rest.size), end = _filelengthi64(file);
    if (error && written && end == _telli64(file)) _chsize_s(file, end - written);
    return close_after(file, error);
}
#endif
