#include "world.h"

#include "base/files/filesystem.h"
#include "base/text/path.h"
#include "finding.h"
#include "tools/protocol/channel.h"
#include "tools/protocol/json.h"

#include <errno.h>

World zr_world;

#define MODULE_SOURCE                                                            \
    TEXT("export const limit = 3;\nexport function twice(x) { return 2 * x; }\n" \
         "export class Box { init(value) { this.value = value; } }\n"            \
         "export function fails(work, words) { try { work(); } catch (error) { print(error); } }\n")

#define REPLACE(Result, function, parameters) \
    Result __real_##function parameters;      \
    Result __wrap_##function parameters;      \
    Result __wrap_##function parameters

// ---- Files

REPLACE(int, zr_read_file, (Arena * arena, const char *path, Text *contents)) {
    if (!zr_world.is_entered) return __real_zr_read_file(arena, path, contents);
    Text name = path_file_name(text_of(path));
    if (!text_has_suffix(name, TEXT(".qz"))) return ENOENT;
    *contents = zr_text_copy(arena, text_equals(name, TEXT("main.qz")) ? zr_world.program : MODULE_SOURCE);
    return 0;
}

REPLACE(int, zr_open_descriptor, (const char *path, int *descriptor)) {
    require(!zr_world.is_entered, "no file is opened without a grant");
    return __real_zr_open_descriptor(path, descriptor);
}

REPLACE(int, zr_list_folder, (const char *path, bool (*visit)(void *context, Text name), void *context)) {
    if (!zr_world.is_entered) return __real_zr_list_folder(path, visit, context);
    if (visit(context, TEXT("main.qz"))) visit(context, TEXT("check.qz"));
    return 0;
}

REPLACE(PathKind, zr_path_kind, (const char *path)) {
    return zr_world.is_entered ? PATH_FILE : __real_zr_path_kind(path);
}

REPLACE(Text, zr_full_path, (Arena * arena, const char *path)) {
    return zr_text_format(arena, "/%.*s", SHOW(path_file_name(text_of(path))));
}

REPLACE(int, zr_change_folder, (const char *path)) { return path[0] == '/' ? 0 : ENOENT; }

// ---- The standard streams

REPLACE(int, zr_read_descriptor, (int descriptor, int milliseconds, char *bytes, size_t *size)) {
    enum { PIECE = 61 };
    if (!zr_world.is_entered) return __real_zr_read_descriptor(descriptor, milliseconds, bytes, size);
    zr_world.has_idled = !zr_world.has_idled;
    if (milliseconds == 0 && zr_world.has_idled) return EAGAIN;
    *size = MIN(MIN(*size, zr_world.input.size), (size_t)PIECE);
    if (*size) {
        memcpy(bytes, zr_world.input.bytes, *size);
        zr_world.input = text_from(zr_world.input, *size);
    }
    return 0;
}

REPLACE(bool, qz_channel_send, (Channel * channel, Text message)) {
    (void)channel;
    Arena arena = zr_arena(zr_system_allocator());
    bool is_json = qz_json_read(&arena, message);
    if (!is_json) fprintf(stderr, "%.*s\n", SHOW(message));
    require(is_json, "what an editor is sent is JSON");
    zr_arena_free(&arena);
    return true;
}

// ---- Clock and chance

REPLACE(double, zr_monotonic_seconds, (void)) { return zr_world.seconds; }
REPLACE(double, zr_calendar_seconds, (void)) { return 1e9; }
REPLACE(void, zr_sleep, (double seconds)) { zr_world.seconds += MAX(seconds, 1e-6); }
REPLACE(uint64_t, zr_random_seed, (void)) { return UINT64_C(0x243F6A8885A308D3); }
