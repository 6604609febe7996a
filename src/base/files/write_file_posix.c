#include "base/files/write_file.h"

#ifndef _WIN32
#include "base/core/random_seed.h"
#include "base/files/file_attributes.h"
#include "base/files/safe_write.h"
#include "base/text/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_PATH = 4096, MOST_LINKS = 40 };
enum { CANNOT_REPLACE = -1 }; // in place of an errno value

// Opening a named pipe waits for its reader, so a signal may interrupt it.
static int open_for_writing(const char *path, int flags, mode_t mode) {
    int file;
    while ((file = open(path, flags | O_WRONLY | O_NOCTTY | O_CLOEXEC, mode)) < 0 && errno == EINTR) {
    }
    return file;
}

// A file system on a network may report a full disk only now.
static int close_after(int file, int error) { return close(file) != 0 && !error && errno != EINTR ? errno : error; }

static int write_text(int file, Text text) { return zr_write_descriptor(file, &text, SIGNALS_MAY_KILL); }

static int reach_disk(int file) {
#ifdef F_BARRIERFSYNC // on macOS, fsync leaves the drive free to write in any order
    if (fcntl(file, F_BARRIERFSYNC) == 0) return 0;
#endif
    while (fsync(file) != 0)
        if (errno != EINTR) return errno == EINVAL || errno == ENOTSUP ? 0 : errno; // some files have no disk
    return 0;
}

// ---- In place

static int write_at(int file, size_t offset, Text text) {
    if (!text.size) return 0;
    int error = lseek(file, (off_t)offset, SEEK_SET) < 0 ? errno : write_text(file, text);
    return error ? error : reach_disk(file);
}

// The start of a sparse file may have no room on the disk yet.
static int fill_holes(MAYBE_UNUSED int file, MAYBE_UNUSED size_t size) {
#if defined(_POSIX_ADVISORY_INFO) && _POSIX_ADVISORY_INFO > 0
    int error = posix_fallocate(file, 0, (off_t)size);
    if (error == ENOSPC || error == EDQUOT) return error;
#endif
    return 0;
}

// What lies beyond the old end is written first, so that a full disk leaves the old contents as they were.
static int overwrite(int file, const struct stat *old, Text contents) {
    if (contents.size > zr_file_size_limit()) return EFBIG;
    Text head = {contents.bytes, (size_t)MIN((uint64_t)contents.size, (uint64_t)old->st_size)};
    int error = fill_holes(file, head.size);
    if (!error) error = write_at(file, head.size, text_from(contents, head.size));
    if (!error) error = write_at(file, 0, head);
    off_t size = error ? old->st_size : (off_t)contents.size;
    if ((error || size < old->st_size) && ftruncate(file, size) != 0 && !error) error = errno;
    if (old->st_mode & (S_ISUID | S_ISGID)) zr_give_mode(file, old); // which a write takes away
    return error;
}

static int write_in_place(const char *path, bool exists, Text contents) {
    int file = open_for_writing(path, exists ? 0 : O_CREAT, 0666);
    if (file < 0) return errno;
    struct stat old;
    if (fstat(file, &old) != 0) return close_after(file, errno);
    return close_after(file, S_ISREG(old.st_mode) ? overwrite(file, &old, contents) : write_text(file, contents));
}

// ---- By a draft

// Puts `name` in place of the file name of `path`, or of all of it if the name is absolute. False if it is too long.
static bool change_file_name(char path[LONGEST_PATH], const char *name) {
    size_t start = name[0] == '/' ? 0 : path_folder(text_of(path)).size, size = strlen(name) + 1;
    if (start + size > LONGEST_PATH) return false;
    memcpy(path + start, name, size);
    return true;
}

// Such as /dev/fd/3 on Linux. Whoever has the file open would not see one that took its name.
static bool is_link_to_open_file(const char *path) {
    struct stat link, descriptors;
    return lstat(path, &link) == 0 && stat("/proc/self/fd", &descriptors) == 0 && link.st_dev == descriptors.st_dev;
}

// Finds the name that a draft must take. Unlike realpath, it also follows a link to a file that is yet to be made.
static bool follow_links(const char *path, char target[LONGEST_PATH]) {
    target[0] = 0;
    if (!change_file_name(target, path)) return false;
    for (int i = 0; i <= MOST_LINKS; i++) {
        char link[LONGEST_PATH];
        ssize_t size = readlink(target, link, sizeof link - 1);
        if (size < 0) return true;
        link[size] = 0;
        if (is_link_to_open_file(target) || !change_file_name(target, link)) return false;
    }
    return false;
}

// The draft is a likeness before it holds a byte. Writing takes away what grants privileges, so that is given last.
static int fill_draft(int draft, const char *target, const struct stat *old, Text contents) {
    if (old && !(zr_give_owner(draft, old) && zr_give_attributes(draft, target))) return CANNOT_REPLACE;
    int error = write_text(draft, contents);
    if (error) return error;
    if (old && !(zr_give_attributes(draft, target) && zr_give_mode(draft, old))) return CANNOT_REPLACE;
    return reach_disk(draft);
}

// `old` is NULL if there is no file yet.
static int replace(const char *path, const struct stat *old, Text contents) {
    char target[LONGEST_PATH], draft_path[LONGEST_PATH], draft_name[32];
    snprintf(draft_name, sizeof draft_name, ".%016llx.tmp", (unsigned long long)zr_random_seed());
    if (!follow_links(path, target) || !change_file_name(memcpy(draft_path, target, strlen(target) + 1), draft_name))
        return CANNOT_REPLACE;
    int draft = open_for_writing(draft_path, O_CREAT | O_EXCL, old ? old->st_mode & 0600 : 0666);
    if (draft < 0) return CANNOT_REPLACE;
    int error = close_after(draft, fill_draft(draft, target, old, contents));
    if (!error && rename(draft_path, target) != 0) error = CANNOT_REPLACE;
    if (error) remove(draft_path);
    return error;
}

int zr_write_file(const char *path, Text contents) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    // A rename would not ask whether the file may be written.
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT) return errno;
    bool is_replaceable = !exists || (S_ISREG(old.st_mode) && old.st_nlink == 1);
    int error = is_replaceable ? replace(path, exists ? &old : NULL, contents) : CANNOT_REPLACE;
    return error == CANNOT_REPLACE ? write_in_place(path, exists, contents) : error;
}

// Half a character would make the whole file unreadable. But what another process has added since must stay.
static bool take_back(int file, size_t size) {
    struct stat status;
    off_t end = lseek(file, 0, SEEK_CUR);
    return fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == end &&
           ftruncate(file, end - (off_t)size) == 0;
}

int zr_append_to_file(const char *path, Text contents) {
    int file = open_for_writing(path, O_CREAT | O_APPEND, 0666);
    if (file < 0) return errno;
    Text rest = contents;
    int error = zr_write_descriptor(file, &rest, SIGNALS_MAY_KILL);
    if (error && rest.size < contents.size) take_back(file, contents.size - rest.size);
    return close_after(file, error);
}
#endif
