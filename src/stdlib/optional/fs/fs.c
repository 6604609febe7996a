// The module `fs`: whole text files, and folders.
#include "stdlib/support/member.h"

#include "base/files/filesystem.h"
#include "base/files/write_file.h"
#include "base/streams/standard_output.h"
#include "base/text/encoding.h"
#include "base/text/path.h"
#include "stdlib/system/conversion.h"
#include "stdlib/system/grants.h"
#include "stdlib/system/input.h"
#include "stdlib/system/waiting.h"
#include "stdlib/types/array_methods.h"

#include <errno.h>

REGISTER_MEMBERS(fs);

enum { LONGEST_PATH = 4095, SHOWN_START = 60, LEAST_READ = 16 * 1024, LARGEST_READ = 1024 * 1024 };

// A path as the system takes it, in a place where it does not move.
typedef struct {
    char bytes[LONGEST_PATH + 1];
} Path;

static bool expect_path(ZrVm *vm, const char *what, Value argument, Path *path) {
    if (!expect(vm, is_string(argument), what, "a path", argument)) return false;
    Text text = string_text(argument);
    if (text.size == 0 || text.size > LONGEST_PATH || memchr(text.bytes, 0, text.size)) {
        zr_raise(vm, "%s needs a path of 1 to %d bytes with no zero among them, but got \"%.*s%s\"", what, LONGEST_PATH,
                 (int)MIN(text.size, (size_t)SHOWN_START), text.bytes, text.size ? "…" : "");
        return false;
    }
    memcpy(path->bytes, text.bytes, text.size);
    path->bytes[text.size] = 0;
    return true;
}

static Value nil_unless(ZrVm *vm, int error, const char *verb, const Path *path) {
    return error ? zr_raise_system_error(vm, verb, path->bytes, error) : VALUE_NIL;
}

// ---- Reading

// False after raising. An endless file runs into the limit on fuel, time or memory, or on the size of a string.
static bool read_to_end(StringBuilder *bytes, int descriptor, const Path *path) {
    for (;;) {
        if (bytes->capacity - bytes->size < LEAST_READ && !zr_grow_builder(bytes, LEAST_READ)) return false;
        if (!zr_check_clock(bytes->vm)) return false;
        size_t size = MIN(bytes->capacity - bytes->size, (size_t)LARGEST_READ);
        int error = zr_read_descriptor(descriptor, LONGEST_WAIT_MILLISECONDS, bytes->bytes + bytes->size, &size);
        if (error == EAGAIN) continue;
        if (error || !size) return nil_unless(bytes->vm, error, "read", path) != VALUE_FAILED;
        bytes->size += size;
    }
}

// It may free the bytes, to make room for the string.
static Value decode(StringBuilder *bytes, const Path *path) {
    ZrVm *vm = bytes->vm;
    Detection found = zr_detect_encoding(builder_text(bytes));
    Text text = text_from(builder_text(bytes), found.mark_size);
    size_t size = 0;
    if (found.encoding != ENCODING_UTF8) found.refusal = zr_decode_utf16(text, found.encoding, NULL, &size);
    if (found.refusal) return zr_raise_unreadable(vm, path->bytes, found.refusal);
    if (found.encoding == ENCODING_UTF8) return zr_checked_string(vm, text, path->bytes, 0);
    StringBuilder decoded;
    start_builder(vm, &decoded);
    char *room = zr_make_room(&decoded, size);
    if (room) zr_decode_utf16(text, found.encoding, room, &size);
    zr_discard_builder(bytes);
    return zr_finish_builder(&decoded);
}

// Such as /dev/stdin. Its next bytes may lie in a buffer, whereas a regular file can be read again from its start.
static bool is_input_stream(const Path *path) {
    FileStatus file = zr_path_status(path->bytes);
    return !file.is_regular && is_same_file(file, zr_descriptor_status(STANDARD_INPUT));
}

NATIVE(zr_fs_read) {
    Path path;
    if (!expect_path(vm, "fs.read", arguments[0], &path)) return VALUE_FAILED;
    if (is_input_stream(&path)) return zr_read_from_input(vm, true);
    int descriptor, error = zr_open_descriptor(path.bytes, &descriptor);
    if (error) return zr_raise_system_error(vm, "read", path.bytes, error);
    StringBuilder bytes;
    start_builder(vm, &bytes);
    bool is_read = read_to_end(&bytes, descriptor, &path);
    zr_close_descriptor(descriptor);
    Value text = is_read ? decode(&bytes, &path) : VALUE_FAILED;
    zr_discard_builder(&bytes);
    return text;
}

// ---- Writing

// Our own output is written as `print` would, whatever its name, so that it keeps its order and all that it holds.
static Value write_to_stream(ZrVm *vm, FILE *stream, const Path *path, Text text) {
    if (!flush_output(vm)) return VALUE_FAILED;
    int error = zr_write_to_stream(stream, text, SIGNALS_MAY_KILL);
    return nil_unless(vm, error ? error : zr_write_to_stream(stream, TEXT(""), SIGNALS_MAY_KILL), "write", path);
}

// A file that may be written but not read counts as UTF-8.
static Detection encoding_of(const Path *path, FileStatus file) {
    char start[ENCODING_SAMPLE];
    size_t size = 0;
    int descriptor;
    if (file.is_regular && file.size && zr_open_descriptor(path->bytes, &descriptor) == 0) {
        size = sizeof start;
        if (zr_read_descriptor(descriptor, 0, start, &size) != 0) size = 0;
        zr_close_descriptor(descriptor);
    }
    Detection found = zr_detect_encoding((Text){start, size});
    if (file.size % code_unit_size(found.encoding)) found.refusal = UTF16_IS_CUT_SHORT;
    return found;
}

static Value append(ZrVm *vm, const Path *path, FileStatus file, Text text) {
    Detection found = encoding_of(path, file);
    if (found.refusal) return zr_raise(vm, "cannot append to %s: %s", path->bytes, found.refusal);
    StringBuilder encoded;
    start_builder(vm, &encoded);
    if (found.encoding != ENCODING_UTF8) {
        char *room = zr_make_room(&encoded, 2 * text.size);
        if (!room) return VALUE_FAILED;
        text = (Text){room, zr_encode_utf16(text, found.encoding, room)};
    }
    int error = zr_append_to_file(path->bytes, text);
    zr_discard_builder(&encoded);
    return nil_unless(vm, error, "write", path);
}

static Value write_or_append(ZrVm *vm, const char *what, const Value *arguments, bool appends) {
    Path path;
    if (!expect_path(vm, what, arguments[0], &path) || !expect_string(vm, what, arguments[1]) ||
        !charge_bytes(vm, as_string(arguments[1])->size))
        return VALUE_FAILED;
    Text text = string_text(arguments[1]);
    FileStatus file = zr_path_status(path.bytes);
    FILE *stream = zr_stream_to_file(file);
    if (stream) return write_to_stream(vm, stream, &path, text);
    return appends ? append(vm, &path, file, text) : nil_unless(vm, zr_write_file(path.bytes, text), "write", &path);
}

NATIVE(zr_fs_write) { return write_or_append(vm, "fs.write", arguments, false); }
NATIVE(zr_fs_append) { return write_or_append(vm, "fs.append", arguments, true); }

// ---- Folders and names

NATIVE(zr_fs_exists) {
    Path path;
    if (is_string(arguments[0]) && as_string(arguments[0])->size == 0) return VALUE_FALSE;
    if (!expect_path(vm, "fs.exists", arguments[0], &path)) return VALUE_FAILED;
    return boolean_value(zr_path_kind(path.bytes) != PATH_MISSING);
}

typedef struct {
    ZrVm *vm;
    Value *names; // rooted
} Listing;

static bool add_name(void *context, Text name) {
    const Listing *listing = context;
    ZrVm *vm = listing->vm;
    return push_element(vm, listing->names, charge(vm, name.size) ? zr_new_string_mended(vm, name) : VALUE_FAILED);
}

NATIVE(zr_fs_list) {
    Path path;
    if (!expect_path(vm, "fs.list", arguments[0], &path)) return VALUE_FAILED;
    Value *names = &arguments[0];
    *names = zr_new_array(vm, 0);
    int error = *names == VALUE_FAILED ? 0 : zr_list_folder(path.bytes, add_name, &(Listing){vm, names});
    if (*names == VALUE_FAILED) {
        *names = VALUE_NIL;
        return VALUE_FAILED;
    }
    return error ? zr_raise_system_error(vm, "list", path.bytes, error) : zr_array_sort(vm, names, 1);
}

NATIVE(zr_fs_mkdir) {
    Path path;
    if (!expect_path(vm, "fs.mkdir", arguments[0], &path)) return VALUE_FAILED;
    // If a folder on the way cannot be made, neither can the last, and that failure is the one to report.
    for (char *at = path.bytes + 1; *at; at++) {
        char separator = *at;
        if (!is_path_separator(separator)) continue;
        if (!charge(vm, SYSTEM_CALL_FUEL)) return VALUE_FAILED;
        *at = 0;
        zr_make_folder(path.bytes);
        *at = separator;
    }
    int error = zr_make_folder(path.bytes);
    return nil_unless(vm, error && zr_path_kind(path.bytes) != PATH_FOLDER ? error : 0, "make the folder", &path);
}

NATIVE(zr_fs_remove) {
    Path path;
    if (!expect_path(vm, "fs.remove", arguments[0], &path)) return VALUE_FAILED;
    return nil_unless(vm, zr_remove_path(path.bytes), "remove", &path);
}
