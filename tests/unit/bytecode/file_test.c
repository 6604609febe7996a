// Reading and writing: the frozen samples, each refusal of the reader, and files that are cut or damaged.
#include "base/files/read_file.h"
#include "fixture.h"

#include <stdlib.h>

#define V1 "5A52434E 01 "
#define EMPTY_V1 V1 "00000000 01000000 00000000 00000000 "
#define FUNCTIONS "05 08000000 01 00 00 00 00 00 00 00 " // a version 2 section with one empty function

static Text from_hexadecimal(const char *digits) {
    TextBuilder out = {.arena = &arena};
    for (; *digits; digits++) {
        if (*digits == ' ') continue;
        const char pair[] = {digits[0], digits[1], 0};
        zr_append_byte(&out, (uint8_t)strtoul(pair, NULL, 16));
        digits++;
    }
    return zr_built_text(&out);
}

static Text version_2(const char *sections) {
    return from_hexadecimal(
        zr_text_format(&arena, "5A52434E 02 %02X000000 %s", (unsigned)from_hexadecimal(sections).size, sections).bytes);
}

typedef struct {
    const char *bytes, *words;
} Case;

static const Case faulty_files[] = {
    {"", "the file is empty"},
    {"5A52434E", "ends inside its header"},
    {"5A52434F 01", "not Zircon bytecode"},
    {"5A52434E 03", "has version 3"},
    {"5A52434E 02 01000000", "the file is cut short: it has 9 bytes, but its header says 10"},
    {"5A52434E 02 00000000 00", "the file is too long"},
    {V1 "FFFFFFFF", "constant 0: the file ends too early"},
    {V1 "01000000 04", "constant 0: 4 is no type of constant"},
    {V1 "01000000 03 FFFF 41", "ends too early"},
    {V1 "00000000 FFFFFFFF", "function 0: the file ends too early"},
    {V1 "00000000 01000000 FFFFFFFF FFFFFFFF", "it claims -1 parameters"},
    {V1 "00000000 01000000 00000000 FFFFFFFF 81", "function 0, instruction 1: the file ends too early"},
    {V1 "00000000 01000000 00000000 02000000 81 EE", "function 0, instruction 1: 0xEE is no opcode (layout v1)"},
    {V1 "00000000 01000000 00000000 01000000 02", "instruction 0 (Pop): stack underflow"},
    {V1 "00000000 01000000 00000000 01000000 51 00000000", "(ArrayGet): stack underflow"},
    {V1 "00000000 01000000 01000000 00000000 60", "holds 0 (layout v1-early)"},
    {EMPTY_V1 "00000000 00", "should end after byte 25, but goes on to 26 (layout v1-classes)"},
    {EMPTY_V1 "FFFFFFFF", "class 0: the file ends too early"},
};

static const Case faulty_sections[] = {
    {"", "no function to start with"},
    {"05 FF000000", "the file ends too early"},
    {"05 01000000 01", "function 0: the section ends too early"},
    {"05 09000000 01 00 00 00 00 00 00 00 00", "the section should end"},
    {"01 01000000 00 " FUNCTIONS, "section 1 is empty"},
    {FUNCTIONS "80 03000000 00 00 00", "section 128 is empty"},
    {FUNCTIONS "80 04000000 01 00 01 00", "a function without code has positions"},
    {FUNCTIONS "80 06000000 01 00 00 01 00 03", "3 is no valid place of a variable"},
    {FUNCTIONS FUNCTIONS, "section 5 is out of order"},
    {"00 00000000", "section 0 is out of order"},
    {FUNCTIONS "08 00000000", "section 8 is unknown"},
    {"01 02000000 81 00", "is padded or above 32 bits"},
    {"01 05000000 FF FF FF FF 10", "is padded or above 32 bits"},
    {"01 06000000 80 80 80 80 80 01", "is padded or above 32 bits"},
    {"03 03000000 01 00 02", "global 0: 2 is no valid flag"},
    {"06 03000000 01 00 03", "3 is no valid kind of parent"},
    {"07 03000000 01 00 03", "3 is no valid kind of export"},
};

static void test_refusals(void) {
    for (size_t i = 0; i < COUNT_OF(faulty_files); i++)
        check_refused(read_module(from_hexadecimal(faulty_files[i].bytes), NULL), faulty_files[i].words);
    for (size_t i = 0; i < COUNT_OF(faulty_sections); i++)
        check_refused(read_module(version_2(faulty_sections[i].bytes), NULL), faulty_sections[i].words);
    CHECK(read_module(version_2(FUNCTIONS), NULL));
    check_refused(read_module(version_2(FUNCTIONS), &(Layout){LAYOUT_V1}), "has version 2, so its layout is not v1");
    check_refused(read_module(from_hexadecimal(EMPTY_V1), &(Layout){LAYOUT_V2}), "its layout is not v2");
}

static void test_layouts_that_both_fit(void) {
    const Module *same = read_module(from_hexadecimal(V1 "00000000 01000000 01000000 01000000 81"), NULL);
    CHECK(same && same->layout == LAYOUT_V1);

    // The first function has two parameters or two instructions, and what follows makes sense either way.
    Text bytes = from_hexadecimal(V1 "00000000 02000000 02000000 00000000 81700000 00000000 00000000");
    check_refused(read_module(bytes, NULL), "ambiguous: v1-classes and v1-early both fit");
    const Module *classes = read_module(bytes, &(Layout){LAYOUT_V1_CLASSES});
    const Module *early = read_module(bytes, &(Layout){LAYOUT_V1_EARLY});
    CHECK(classes && classes->functions.items[0].parameter_count == 2);
    CHECK(early && early->functions.items[0].code.count == 2);
}

static Text sample(Layout layout, const char *ending) {
    Text bytes = TEXT("");
    CHECK(zr_read_file(&arena, zr_text_format(&arena, "tests/samples/%s.%s", zr_layout_name(layout), ending).bytes,
                       &bytes) == 0);
    return bytes;
}

static void test_sample(Layout layout) {
    Text bytes = sample(layout, "zirc");
    const Module *read = read_module(bytes, NULL), *assembled = assemble(sample(layout, "zasm"));
    CHECK(read && read->layout == layout && round_trips(read, bytes));
    CHECK(assembled && text_equals(zr_write_module(&arena, assembled), bytes));
    // A copy of exactly that size lets AddressSanitizer see a read beyond it.
    for (size_t size = 1; size < bytes.size; size++) {
        char *cut = memcpy(malloc(size), bytes.bytes, size);
        CHECK(!read_module((Text){cut, size}, NULL));
        free(cut);
    }
}

// With any one bit flipped, a file is refused or is another module that round-trips.
static void test_damage(Layout layout) {
    uint32_t accepted = 0;
    for (size_t bit = 0;; bit++) {
        start_afresh();
        Text bytes = sample(layout, "zirc");
        if (bit == bytes.size * 8) break;
        ((uint8_t *)bytes.bytes)[bit / 8] ^= (uint8_t)(1 << bit % 8);
        const Module *module = read_module(bytes, NULL);
        accepted += module != NULL;
        if (!CHECK(module ? round_trips(module, bytes) : diagnostics.error_count == 1))
            printf("  %s, bit %u\n", zr_layout_name(layout), (unsigned)bit);
    }
    CHECK(accepted > 0);
}

static void test_stripping(void) {
    Text bytes = sample(LAYOUT_V2, "zirc");
    Module *module = read_module(bytes, NULL);
    if (!CHECK(module)) return;
    zr_strip_module(module);
    Text stripped = zr_write_module(&arena, module);
    CHECK(stripped.size < bytes.size && text_has_prefix(text_from(bytes, 9), text_from(stripped, 9)));
    module = read_module(stripped, NULL);
    CHECK(module && module->files.count == 0 && round_trips(module, stripped));
}

int main(void) {
    start_afresh();
    test_refusals();
    test_layouts_that_both_fit();
    test_stripping();
    for (Layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        test_sample(layout);
        test_damage(layout);
    }
    return finish_and_free();
}
