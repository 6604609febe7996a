// UTF-8, paths and spelling.
#include "base/text/path.h"
#include "base/text/spelling.h"
#include "base/text/utf8.h"
#include "check.h"

static void test_every_code_point(void) {
    uint32_t wrong = 0;
    for (uint32_t code = 0; code <= 0x10FFFF; code++) {
        char bytes[UTF8_MAX_SIZE];
        uint32_t decoded = 0, size = zr_utf8_encode(code, bytes), read = zr_utf8_decode((Text){bytes, size}, &decoded);
        wrong += is_code_point(code) ? read != size || decoded != code : read != 0;
        wrong += zr_utf8_decode((Text){bytes, size - 1}, &decoded) != 0;
    }
    CHECK(wrong == 0);
}

static void test_validation(void) {
    static const char *const malformed[] = {"\x80",  "\xC0\xAF", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80",
                                            "\xC3z", "\xFF"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) CHECK(zr_utf8_valid_size(text_of(malformed[i])) == 0);
    CHECK(zr_utf8_valid_size(TEXT("0123456789é\xE9 and more")) == 12);
    CHECK(zr_utf8_length(TEXT("")) == 0 && zr_utf8_length(TEXT("añb€😀 añb€😀")) == 11);
}

static void test_paths(void) {
    CHECK_TEXT(path_folder(TEXT("a/b.c/d.qz")), "a/b.c/");
    CHECK_TEXT(path_folder(TEXT("d.qz")), "");
    CHECK_TEXT(path_file_name(TEXT("a/d.qz")), "d.qz");
    CHECK_TEXT(path_extension(TEXT("a/d.test.qz")), ".qz");
    CHECK_TEXT(path_extension(TEXT("b.c/.profile")), "");
    CHECK_TEXT(path_extension(TEXT("b.c/")), "");
}

static Text nearest(const char *written) {
    static const char *const names[] = {"x", "len", "print", "Point", "point", "toString", "lastIndexOf"};
    Spelling spelling = {.written = text_of(written)};
    for (size_t i = 0; i < COUNT_OF(names); i++) zr_spelling_consider(&spelling, text_of(names[i]));
    return spelling.nearest;
}

static void test_spelling(void) {
    CHECK_TEXT(nearest("pirnt"), "print");
    CHECK_TEXT(nearest("prnt"), "print");
    CHECK_TEXT(nearest("Poin"), "Point");
    CHECK_TEXT(nearest("tostring"), "toString");
    CHECK_TEXT(nearest("last_index_of"), "lastIndexOf");
    CHECK_TEXT(nearest("X"), "x");
    CHECK_TEXT(nearest("y"), "");
    CHECK_TEXT(nearest("len"), "");
    CHECK_TEXT(nearest("banana"), "");
}

int main(void) {
    test_every_code_point();
    test_validation();
    test_paths();
    test_spelling();
    return finish_checks();
}
