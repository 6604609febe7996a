// A folder of its own for a test that writes files, on POSIX systems.
#ifndef TESTS_BASE_SCRATCH_H
#define TESTS_BASE_SCRATCH_H

#include "base/files/filesystem.h"
#include "base/files/write_file.h"
#include "process.h"

#include <errno.h>
#include <ftw.h>
#include <sys/stat.h>

static inline int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static inline void run_in_scratch_folder(void (*test)(void)) {
    char folder[] = "/tmp/quartz-test-XXXXXX";
    if (!CHECK(mkdtemp(folder) && chdir(folder) == 0)) return;
    test();
    CHECK(chdir("/") == 0 && nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

static inline bool make_file(const char *path, const char *contents, mode_t mode) {
    FILE *file = fopen(path, "w");
    return file && fputs(contents, file) >= 0 && fclose(file) == 0 && chmod(path, mode) == 0;
}

static inline bool holds(const char *path, const char *contents) {
    char bytes[64];
    FILE *file = fopen(path, "r");
    if (!file) return false;
    Text text = {bytes, fread(bytes, 1, sizeof bytes, file)};
    fclose(file);
    return text_equals(text, text_of(contents));
}

static inline struct stat status_of(const char *path) {
    struct stat status = {0};
    CHECK(lstat(path, &status) == 0);
    return status;
}

static inline bool note_draft(void *found, Text name) {
    *(bool *)found |= text_has_suffix(name, TEXT(".tmp"));
    return true;
}

static inline bool has_draft(const char *folder) {
    bool found = false;
    return zr_list_folder(folder, note_draft, &found) != 0 || found;
}

typedef enum { NOT_WRITTEN, BY_DRAFT, IN_PLACE } Way;

// Writes a file, and tells how, provided that it has kept its owner, its group and its mode.
static inline Way rewrite(const char *path, const char *contents) {
    struct stat old = status_of(path);
    if (zr_write_file(path, text_of(contents)) != 0 || !holds(path, contents)) return NOT_WRITTEN;
    struct stat new = status_of(path);
    if (new.st_uid != old.st_uid || new.st_gid != old.st_gid || new.st_mode != old.st_mode) return NOT_WRITTEN;
    return new.st_ino == old.st_ino ? IN_PLACE : BY_DRAFT;
}

#endif
