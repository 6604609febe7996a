#include "base/files/filesystem.h"

#ifndef _WIN32
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

int zr_open_descriptor(const char *path, int *descriptor) {
    // Opening a named pipe would otherwise wait for a writer.
    *descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    return *descriptor < 0 ? errno : 0;
}

void zr_close_descriptor(int descriptor) { close(descriptor); }

bool zr_await_descriptor(int descriptor, int milliseconds) {
    int ready = poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, milliseconds);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

int zr_read_descriptor(int descriptor, int milliseconds, char *bytes, size_t *size) {
    if (!zr_await_descriptor(descriptor, milliseconds)) return EAGAIN;
    ssize_t got = read(descriptor, bytes, *size);
    if (got < 0) return errno == EINTR ? EAGAIN : errno;
    *size = (size_t)got;
    return 0;
}

int zr_write_some(int descriptor, const char *bytes, size_t *size) {
    ssize_t written = write(descriptor, bytes, MIN(*size, (size_t)INT_MAX));
    int error = written < 0 ? errno : written == 0 ? EIO : 0;
    *size = error ? 0 : (size_t)written;
    if (error == EAGAIN) poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    return error == EAGAIN || error == EINTR ? 0 : error;
}

static FileStatus file_status(const struct stat *status) {
    return (FileStatus){(uint64_t)status->st_dev, status->st_ino, (uint64_t)status->st_size, S_ISREG(status->st_mode),
                        S_ISFIFO(status->st_mode) || S_ISSOCK(status->st_mode)};
}

FileStatus zr_path_status(const char *path) {
#ifndef __linux__ // elsewhere these are no links, and have a status of their own
    static const char *const streams[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr",
                                          "/dev/fd/0",  "/dev/fd/1",   "/dev/fd/2"};
    for (int i = 0; i < (int)COUNT_OF(streams); i++)
        if (strcmp(path, streams[i]) == 0) return zr_descriptor_status(i % 3);
#endif
    struct stat status;
    return stat(path, &status) == 0 ? file_status(&status) : (FileStatus){0};
}

FileStatus zr_descriptor_status(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 ? file_status(&status) : (FileStatus){0};
}

PathKind zr_path_kind(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return PATH_MISSING;
    return S_ISDIR(status.st_mode) ? PATH_FOLDER : PATH_FILE;
}

int zr_list_folder(const char *path, bool (*visit)(void *context, Text name), void *context) {
    DIR *folder = opendir(path);
    if (!folder) return errno;
    const struct dirent *entry;
    do {
        errno = 0;
        entry = readdir(folder);
    } while (entry && (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0 ||
                       visit(context, text_of(entry->d_name))));
    int error = entry ? 0 : errno;
    closedir(folder);
    return error;
}

int zr_make_folder(const char *path) { return mkdir(path, 0777) == 0 ? 0 : errno; }

int zr_remove_path(const char *path) { return remove(path) == 0 ? 0 : errno; }
#endif
