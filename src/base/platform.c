// The part of the platform that standard C provides. The rest is in platform_posix.c and platform_windows.c.
#include "base/platform.h"

#include <errno.h>

enum { FIRST_READ = 1024 };

typedef struct {
    FILE *stream;
    TextBuilder contents;
} Reading;

static int last_error(void) { return errno ? errno : EIO; }

static void read_to_end(void *context) {
    Reading *reading = context;
    TextBuilder *out = &reading->contents;
    do {
        RESERVE(out->arena, &out->bytes, FIRST_READ);
        errno = 0;
        size_t room = out->bytes.capacity - out->bytes.count;
        out->bytes.count += (uint32_t)fread(out->bytes.items + out->bytes.count, 1, room, reading->stream);
    } while (out->bytes.count == out->bytes.capacity);
}

int zr_read_stream(Arena *arena, FILE *stream, Text *contents) {
    Reading reading = {stream, {.arena = arena}};
    if (!zr_arena_protect(arena, read_to_end, &reading)) return ENOMEM;
    if (ferror(stream)) return last_error();
    *contents = zr_built_text(&reading.contents); // the last read left room for the zero byte
    return 0;
}

int zr_read_file(Arena *arena, const char *path, Text *contents) {
    FILE *stream = zr_open_file(path, "rb");
    if (!stream) return last_error();
    setvbuf(stream, NULL, _IONBF, 0);
    int error = zr_read_stream(arena, stream, contents);
    fclose(stream);
    return error;
}

int zr_write_and_close(FILE *stream, Text contents) {
    errno = 0;
    int error = contents.size && fwrite(contents.bytes, 1, contents.size, stream) != contents.size ? last_error() : 0;
    return fclose(stream) != 0 && !error ? last_error() : error;
}
