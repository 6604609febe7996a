// The bytes of a .atlasc file, which must be read for ever, and what the reader says about wrong ones.
#include "load.h"

static const char text[] = "section .data\n7 = [int16 : -2]\nsection .structs\nS @1\nsection .functions\nf @2 args=3\n"
                           "section .text\nf: CHAR_NOT_EQUAL\nmain: LOAD_CONST &7\nHALT\nJMP f\n";

// clang-format off
static const char bytes[] =
    "AT77\1\0\0\0"
    "\4\0\0\0" "\x3F\0\0\0" "\2\7\0\0" "\1\0\0\0" "\x0D\xFC\xFF\xFF" // the code, from byte 8
    "\1\0\0\0"                                                       // the entry, at 28
    "\1\0\0\0" "\2\0\0\0" "\1\0\0\0" "f" "\3\0\0\0" "\0\0\0\0"       // the functions, from 32
    "\1\0\0\0" "\1\0\0\0" "\1\0\0\0" "S" "\xFF\xFF\xFF\xFF"          // the structs, from 53
    "\1\0\0\0" "\7\0\0\0" "\x10" "\1\0\0\0" "\x0A" "\xFE\xFF\xFF\xFF\xFF\xFF\xFF\xFF"; // the constants, from 70
// clang-format on

static Text refusal_of(Arena *arena, Text file) {
    Diagnostics diagnostics = {.arena = arena};
    return zr_atlas_read(arena, TEXT("test"), file, &diagnostics) ? TEXT("") : diagnostics.list.items->message;
}

static void check_change(Arena *arena, size_t at, char byte, const char *expected) {
    char changed[sizeof bytes];
    memcpy(changed, bytes, sizeof bytes);
    changed[at] = byte;
    CHECK_TEXT(refusal_of(arena, (Text){changed, sizeof bytes - 1}), expected);
}

int main(void) {
    Arena arena = zr_arena(zr_system_allocator());
    TextBuilder out = {.arena = &arena};
    zr_atlas_write(&out, load(&arena, text_of(text), &(Diagnostics){.arena = &arena})->program);
    CHECK(text_equals(zr_built_text(&out), (Text){bytes, sizeof bytes - 1}));

    for (size_t size = 0; size < sizeof bytes - 1; size++)
        CHECK(text_has_suffix(refusal_of(&arena, (Text){bytes, size}), TEXT("the file ends too early")));
    CHECK_TEXT(refusal_of(&arena, (Text){bytes, sizeof bytes}), "byte 92: the file goes on after its end");
    check_change(&arena, 4, 2, "byte 4: this release reads only version 1");
    check_change(&arena, 12, 0x40, "byte 12: an instruction has an unknown opcode");
    check_change(&arena, 13, 1, "byte 12: an operand should be zero");
    check_change(&arena, 28, 5, "byte 28: the entry is outside the code");
    check_change(&arena, 44, ';', "byte 44: a name is not valid");
    check_change(&arena, 49, 5, "byte 49: a function starts outside the code");
    check_change(&arena, 83, 0, "byte 83: a constant has an unknown type");
    check_change(&arena, 91, 0, "byte 84: a constant is out of range for its type");
    zr_arena_free(&arena);
    return finish_checks();
}
