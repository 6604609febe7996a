// Sources as people save them, and messages that point into them.
#include "base/diagnostics/diagnostic.h"
#include "check.h"

static Arena arena;

static Source *source_of(Text bytes) {
    Source *source = ARENA_NEW(&arena, Source);
    CHECK(!zr_source_decode(&arena, TEXT("a.qz"), bytes, source));
    return source;
}

static bool is_refused(Text bytes, const char *words) {
    Source source;
    const char *fault = zr_source_decode(&arena, TEXT("a.qz"), bytes, &source);
    return fault && strstr(fault, words) && source.text.size == 0;
}

static void test_decoding(void) {
    CHECK_TEXT(source_of(TEXT("\xEF\xBB\xBFx\r\ny\rz\n\r\r\n"))->text, "x\ny\nz\n\n\n");
    CHECK_TEXT(source_of(TEXT("\xFF\xFEx\0\r\0\n\0\xE9\0\x3D\xD8\x00\xDE"))->text, "x\né😀");
    CHECK_TEXT(source_of(TEXT("\xFE\xFF\0x\x20\xAC"))->text, "x€");
    CHECK_TEXT(source_of(TEXT("caf\xE9"))->text, "caf\xE9");
    CHECK(is_refused(TEXT("\xFF\xFEx"), "middle of a character"));
    CHECK(is_refused(TEXT("\xFF\xFE\x3D\xD8x\0"), "surrogate"));
    CHECK(is_refused(TEXT("\xFF\xFE\0\0x\0\0\0"), "UTF-32"));
    CHECK(is_refused(TEXT("x\0y\0z\0"), "without a byte-order mark"));
}

static Text rendered(const Diagnostics *diagnostics, bool colour) {
    TextBuilder out = {.arena = &arena};
    zr_render_diagnostics(&out, diagnostics, colour);
    return zr_built_text(&out);
}

static Text pointing_at(Text text, const char *word) {
    Diagnostics diagnostics = {.arena = &arena};
    uint32_t start = (uint32_t)(strstr(text.bytes, word) - text.bytes);
    zr_report_error(&diagnostics, source_of(text), (Span){start, start + (uint32_t)strlen(word)}, "no");
    return rendered(&diagnostics, false);
}

static void test_carets(void) {
    CHECK_TEXT(pointing_at(TEXT("x\n\tbad;"), "bad"), "a.qz:2:2: error: no\n   2 |     bad;\n     |     ^^^\n");
    CHECK_TEXT(pointing_at(TEXT("日本 e\xCC\x81 語"), "語"),
               "a.qz:1:7: error: no\n   1 | 日本 e\xCC\x81 語\n     |        ^^\n");
    CHECK_TEXT(pointing_at(TEXT("\xE9\033 x"), "x"), "a.qz:1:4: error: no\n   1 | �� x\n     |    ^\n");
    CHECK_TEXT(pointing_at(TEXT("ab\ncd"), "b\nc"), "a.qz:1:2: error: no\n   1 | ab\n     |  ^\n");
    CHECK_TEXT(pointing_at(TEXT(""), ""), "a.qz:1:1: error: no\n   1 | \n     | ^\n");
}

static void test_a_long_line(void) {
    TextBuilder text = {.arena = &arena};
    zr_append(&text, TEXT("é\n"));
    for (int i = 0; i < 500000; i++) zr_append(&text, i == 300000 ? TEXT("bad") : TEXT("é"));
    Text message = pointing_at(zr_built_text(&text), "bad");
    CHECK(text_has_prefix(message, TEXT("a.qz:2:300001: error: no\n   2 | ...éé")) && message.size < 400);
    CHECK(text_has_suffix(message, zr_text_format(&arena, "é...\n     | %63s^^^\n", "")));

    const Source *source = source_of(zr_built_text(&text));
    CHECK(zr_source_offset(source, (LineColumn){2, 300001}) == 600003);
    CHECK(zr_source_offset(source, (LineColumn){1, 9}) == 2);
    CHECK(zr_source_line(source, 3).size == 0 && zr_source_locate(source, UINT32_MAX).column == 500003);
}

static void test_order_and_limit(void) {
    Diagnostics diagnostics = {.arena = &arena};
    const Source *source = source_of(TEXT("a\nb"));
    zr_report_error(&diagnostics, source, (Span){2, 3}, "second");
    zr_report_file_error(&diagnostics, TEXT("b.zirc"), "third\033");
    zr_report_warning(&diagnostics, source, (Span){0, 1}, "first");
    zr_report_help(&diagnostics, "try %d", 1);
    CHECK_TEXT(rendered(&diagnostics, false), "a.qz:1:1: warning: first\n   1 | a\n     | ^\n     = help: try 1\n"
                                              "a.qz:2:1: error: second\n   2 | b\n     | ^\n"
                                              "b.zirc: error: third�\n");
    CHECK(strstr(rendered(&diagnostics, true).bytes, "\033[1;31merror:\033[0m"));

    for (int i = 0; i < MOST_DIAGNOSTICS; i++) zr_report_file_error(&diagnostics, TEXT("c"), "more");
    zr_report_help(&diagnostics, "for one that was dropped");
    CHECK(text_has_suffix(rendered(&diagnostics, false), TEXT("c: error: more\nand 2 more errors\n")));
}

int main(void) {
    arena = zr_arena(zr_system_allocator());
    test_decoding();
    test_carets();
    test_a_long_line();
    test_order_and_limit();
    zr_arena_free(&arena);
    return finish_checks();
}
