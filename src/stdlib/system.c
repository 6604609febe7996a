#include "stdlib/system.h"

#include "base/filesystem.h"
#include "base/utf8.h"

#include <errno.h>

enum { LEAST_READ = 16 * 1024, LARGEST_READ = 1024 * 1024 };

bool zr_expect_grant(ZrVm *vm, const char *what, uint32_t grant) {
    if (vm->options.grants & grant) return charge(vm, SYSTEM_CALL_FUEL);
    const char *object = grant == GRANT_FILES ? "files" : grant == GRANT_INPUT ? "standard input" : "the environment";
    zr_raise(vm, "the sandbox denies %s access to %s", what, object);
    return false;
}

Value zr_raise_system_error(ZrVm *vm, const char *verb, const char *name, int error) {
    return zr_raise(vm, "cannot %s %s: %s", verb, name, strerror(error));
}

char *zr_make_room(StringBuilder *builder, size_t size) {
    if (size > builder->capacity - builder->size && !zr_grow_builder(builder, size)) return NULL;
    builder->size += size;
    return builder->bytes + builder->size - size;
}

bool zr_read_more(StringBuilder *bytes, int descriptor, const char *name) {
    if (bytes->capacity - bytes->size < LEAST_READ && !zr_grow_builder(bytes, LEAST_READ)) return false;
    size_t size = MIN(bytes->capacity - bytes->size, (size_t)LARGEST_READ);
    int error;
    do {
        if (!zr_check_clock(bytes->vm)) return false;
        error = zr_read_descriptor(descriptor, LONGEST_WAIT_MILLISECONDS, bytes->bytes + bytes->size, &size);
    } while (error == EAGAIN);
    if (error) zr_raise_system_error(bytes->vm, "read", name, error);
    if (!error) bytes->size += size;
    return !error;
}

// An endless file runs into the limit on fuel, time or memory, or on the size of a string.
bool zr_read_to_end(StringBuilder *bytes, int descriptor, const char *name) {
    for (size_t before = SIZE_MAX; bytes->size != before;) {
        before = bytes->size;
        if (!zr_read_more(bytes, descriptor, name)) return false;
    }
    return true;
}

typedef struct {
    Arena arena;
    Text text;
    const char *fault;
} Decoding;

static void decode(void *context) {
    Decoding *decoding = context;
    decoding->fault = zr_decode_text(&decoding->arena, decoding->text, &decoding->text);
}

bool zr_apply_byte_order_mark(StringBuilder *bytes, const char *name) {
    Decoding decoding = {.arena = zr_arena(zr_counting_allocator(bytes->vm)), .text = builder_text(bytes)};
    bool is_decoded = zr_arena_protect(&decoding.arena, decode, &decoding) && !decoding.fault;
    if (decoding.fault) {
        zr_raise(bytes->vm, "cannot read %s: %s", name, decoding.fault);
    } else if (!is_decoded) {
        zr_out_of_memory(bytes->vm);
    } else if (decoding.text.size <= bytes->size) {
        bytes->size = decoding.text.size;
        if (decoding.text.bytes != bytes->bytes) memmove(bytes->bytes, decoding.text.bytes, bytes->size);
    } else {
        bytes->size = 0;
        build_text(bytes, decoding.text);
    }
    zr_arena_free(&decoding.arena);
    return is_decoded && !bytes->failed;
}

Value zr_checked_string(ZrVm *vm, Text bytes, const char *name, uint64_t lines_before) {
    size_t valid = zr_utf8_valid_size(bytes);
    if (valid == bytes.size) return zr_new_string(vm, bytes);
    if (!charge_bytes(vm, bytes.size)) return VALUE_FAILED;
    LineColumn place = zr_place_in(bytes, valid);
    return zr_raise(vm, "cannot read %s: the byte 0x%02X at line %.0f, column %u is not UTF-8; save the text as UTF-8",
                    name, (uint8_t)bytes.bytes[valid], (double)(lines_before + place.line), (unsigned)place.column);
}
