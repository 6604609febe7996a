// Atlas77 programs that are too large or too deep to keep as files.
#include "load.h"

#define HEADING                                                                                         \
    "section .config\nUSE_STANDARD_LIB: true\nsection .data\n0 = string : \"println\"\n1 = int64 : 1\n" \
    "2 = int64 : 1000000\nsection .structs\nNode @0\nsection .functions\nf @0\nsection .text\n"

static Arena arena;
static Diagnostics diagnostics;

// In `repeated`, `$` stands for the number of the iteration and `+` for that of the next.
static const AtlasAnalysis *load_repeated(const char *before, const char *repeated, int count, const char *after) {
    zr_arena_free(&arena);
    diagnostics = (Diagnostics){.arena = &arena};
    TextBuilder text = {.arena = &arena};
    zr_append_format(&text, HEADING "%s", before);
    for (int iteration = 0; iteration < count; iteration++) {
        for (const char *at = repeated; *at; at++) {
            if (*at == '$' || *at == '+') zr_append_format(&text, "%d", iteration + (*at == '+'));
            if (*at != '$' && *at != '+') zr_append_byte(&text, (uint8_t)*at);
        }
    }
    zr_append(&text, text_of(after));
    return load(&arena, zr_built_text(&text), &diagnostics);
}

static const Outcome *check_output(const AtlasAnalysis *analysis, const char *expected) {
    if (!CHECK(analysis != NULL)) exit(finish_checks());
    GuestOptions options = {.fuel = UINT32_MAX, .max_c_stack = AMPLE_C_STACK};
    const Outcome *outcome = run_both_ways(&arena, run_atlas, analysis, options);
    CHECK_TEXT(outcome->output, expected);
    return outcome;
}

static void test_long_code_is_interpreted(void) {
    const Outcome *outcome = check_output(
        load_repeated("f:\nmain:\nLOAD_CONST &1\n", "LOAD_CONST &1\nINT_ADD\n", 100000, "EXTERN_CALL &0\n"),
        "100001\n");
    CHECK(outcome->run.statistics.compilations == 0);
}

static void test_deep_operand_stack(void) {
    check_output(load_repeated("f:\nmain:\n", "NEW_OBJ #0\n", 100000, "JMP 0\nLOAD_CONST &1\nEXTERN_CALL &0\n"), "1\n");
}

static void test_deep_types(void) {
    // Two chains of fields, each 50,000 long, are unified in the end.
    CHECK(load_repeated("f:\nmain:\nLOCAL_SPACE #2\nLOAD_VAR @0\nLOAD_VAR @1\n", "GET_FIELD #0\nSWAP\n", 100000,
                        "LOAD_VAR @0\nSTORE_VAR @1\n") != NULL);
}

static void test_jumps_backward_through_the_text(void) {
    check_output(
        load_repeated("f:\nL0:\nEXTERN_CALL &0\nHALT\n", "L+:\nJMP L$\n", 50000, "main:\nLOAD_CONST &1\nJMP L50000\n"),
        "1\n");
}

static void test_many_arguments(void) {
    check_output(load_repeated("f:\nLOAD_VAR @299\nRETURN\nmain:\n", "LOAD_CONST &1\n", 299,
                               "LOAD_CONST &2\nCALL @0\nEXTERN_CALL &0\n"),
                 "1000000\n");
}

// Each jump carries a deep stack, all of which is used in the end.
static void test_quadratic_work_is_refused(void) {
    CHECK(!load_repeated("f:\nLOAD_VAR @49999\nRETURN\nmain:\n", "LOAD_CONST &1\nDUP\nJMP_Z 0\n", 50000, "CALL @0\n"));
    CHECK(diagnostics.list.count == 1 && strstr(diagnostics.list.items[0].message.bytes, "would take too long"));
}

static void test_nested_lists(void) {
    for (int depth = ATLAS_DEEPEST_LIST; depth <= ATLAS_DEEPEST_LIST + 1; depth++) {
        TextBuilder closing = {.arena = &(Arena){.allocator = zr_system_allocator()}};
        for (int i = 0; i < depth; i++) zr_append_byte(&closing, ']');
        const AtlasAnalysis *analysis =
            load_repeated("f:\nmain:\nLOAD_CONST &3\nsection .data\n3 = ", "[", depth, zr_built_text(&closing).bytes);
        CHECK((analysis != NULL) == (depth == ATLAS_DEEPEST_LIST));
        zr_arena_free(closing.arena);
    }
}

static void test_overflow_is_at_the_same_depth(void) {
    const Outcome *outcome =
        check_output(load_repeated("f:\nLOCAL_SPACE #100\nCALL @0\nRETURN\nmain:\nCALL @0\n", "", 0, ""), "");
    CHECK(outcome->run.status == GUEST_FAILED && outcome->run.place_count > 100000);
}

int main(void) {
    arena = zr_arena(zr_system_allocator());
    test_long_code_is_interpreted();
    test_deep_operand_stack();
    test_deep_types();
    test_jumps_backward_through_the_text();
    test_many_arguments();
    test_quadratic_work_is_refused();
    test_nested_lists();
    test_overflow_is_at_the_same_depth();
    zr_arena_free(&arena);
    return finish_checks();
}
