#include "base/filesystem.h"

#ifndef _WIN32
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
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

int zr_read_descriptor(int descriptor, int milliseconds, char *bytes, size_t *size) {
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    int ready = poll(&wanted, 1, milliseconds);
    if (ready == 0 || (ready < 0 && errno == EINTR)) return EAGAIN;
    ssize_t got = read(descriptor, bytes, *size);
    if (got < 0) return errno == EINTR ? EAGAIN : errno;
    *size = (size_t)got;
    return 0;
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
