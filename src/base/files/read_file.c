#include "base/files/read_file.h"

#include "base/files/filesystem.h"

#include <errno.h>

enum { FIRST_READ = 1024, LARGEST_READ = 1024 * 1024, WAIT_MILLISECONDS = 10 };

typedef struct {
    int descriptor, error;
    TextBuilder contents;
} Reading;

// It polls the arena between steps, so that a deadline holds against a pipe that is slow or silent.
static void read_to_end(void *context) {
    Reading *reading = context;
    TextBuilder *out = &reading->contents;
    for (;; zr_arena_poll(out->arena)) {
        if (out->bytes.count == out->bytes.capacity) RESERVE(out->arena, &out->bytes, FIRST_READ);
        size_t size = MIN(out->bytes.capacity - out->bytes.count, (uint32_t)LARGEST_READ);
        reading->error =
            zr_read_descriptor(reading->descriptor, WAIT_MILLISECONDS, out->bytes.items + out->bytes.count, &size);
        if (reading->error == EAGAIN) continue;
        if (reading->error || size == 0) return;
        out->bytes.count += (uint32_t)size;
    }
}

static int read_whole(Arena *arena, int descriptor, Text *contents) {
    Reading reading = {descriptor, .contents = {.arena = arena}};
    if (!zr_arena_protect(arena, read_to_end, &reading)) return ENOMEM;
    if (!reading.error) *contents = zr_built_text(&reading.contents); // the last read left room for the zero byte
    return reading.error;
}

int zr_read_standard_input(Arena *arena, Text *contents) { return read_whole(arena, STANDARD_INPUT, contents); }

int zr_read_file(Arena *arena, const char *path, Text *contents) {
    int descriptor, error = zr_open_descriptor(path, &descriptor);
    if (error) return error;
    error = read_whole(arena, descriptor, contents);
    zr_close_descriptor(descriptor);
    return error;
}
