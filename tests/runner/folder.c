// Lists, makes and removes folders on a POSIX system.
#include "system.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

bool zr_is_folder(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

const char *zr_absolute_path(Arena *arena, const char *path) {
    return realpath(path, ARENA_ARRAY(arena, char, PATH_MAX));
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Words zr_paths_in_folder(Arena *arena, const char *path) {
    Words paths = {0};
    DIR *folder = opendir(path);
    if (!folder) return paths;
    for (struct dirent *entry; (entry = readdir(folder));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        PUSH(arena, &paths, zr_text_format(arena, "%s/%s", path, entry->d_name).bytes);
    }
    closedir(folder);
    if (paths.count) qsort((void *)paths.items, paths.count, sizeof *paths.items, compare_paths);
    return paths;
}

const char *zr_make_scratch_folder(Arena *arena) {
    const char *parent = getenv("TMPDIR");
    Text pattern = zr_text_format(arena, "%s/quartz-XXXXXX", parent && *parent ? parent : "/tmp");
    const char *made = mkdtemp((char *)pattern.bytes);
    if (made) return zr_absolute_path(arena, made);
    perror("cannot make a scratch folder");
    exit(2);
}

void zr_empty_folder(Arena *arena, const char *path) {
    Words paths = zr_paths_in_folder(arena, path);
    FOR_EACH(const char *, inner, &paths) {
        if (zr_is_folder(*inner)) zr_empty_folder(arena, *inner);
        remove(*inner);
    }
}

void zr_remove_folder(Arena *arena, const char *path) {
    zr_empty_folder(arena, path);
    remove(path);
}
