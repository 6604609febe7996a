// The text form: what the assembler says about faulty lines, and what the disassembler writes.
#include "fixture.h"

#define MAIN ".function main\n"

static const char *const faults[][2] = {
    {".formats v2", "unknown directive `.formats`"},
    {".format v3", "unknown format"},
    {".format v2\n.format v2", "the format is already given"},
    {"Return", "must follow a `.function`"},
    {"early:", "must follow a `.function`"},
    {".handler 0, 1, 1", "must follow a `.function`"},
    {".method \"m\" 0", "must follow a `.class`"},
    {".function", "expected a name"},
    {".function 1st", "cannot start with a digit"},
    {".function caf\xE9", "not UTF-8"},
    {".function f locals", "expected `=`"},
    {".function f colour=1", "expected the end of the line"},
    {MAIN MAIN "Return", "the function `main` is already defined"},
    {MAIN "a:\na:", "the label `a` is already defined"},
    {MAIN "a:\n.function other\nJump a", "unknown label `a`"},
    {MAIN "Call nobody", "unknown function `nobody`"},
    {MAIN "Pop 1", "expected the end of the line"},
    {MAIN "GetLocal", "expected a whole number"},
    {MAIN "GetLocal 1.5", "expected a whole number from 0"},
    {MAIN "GetLocal 4294967296", "expected a whole number from 0"},
    {MAIN "PushConst nil", "expected a constant"},
    {MAIN "PushConst -", "expected a constant"},
    {MAIN "PushConst \"open", "no closing quote"},
    {MAIN "PushConst \"\\q\"", "unknown escape"},
    {MAIN "PushConst \"\\u{D800}\"", "unknown escape"},
    {MAIN "PushConst \"caf\xE9\"", "not UTF-8"},
    {MAIN "Return at 1:1", "a position needs `file=`"},
    {MAIN ".variable \"v\" register 0, 0, 0", "expected `local`, `capture` or `global`"},
    {".file main", "expected a string"},
    {".import print", "an import needs its module"},
    {".export \"e\" label 0", "expected `function`, `class` or `global`"},
    {".section 128 \"\"", "expected a tag above 128"},
    {".format v1\n.global g constant", "version 1 has no constant globals"},
};

static void test_faults(void) {
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const Module *module = assemble(text_of(faults[i][0]));
        CHECK(diagnostics.error_count == 1);
        check_refused(module, faults[i][1]);
    }
    CHECK(!assemble(TEXT(MAIN "Retrun\nloop: Jump lop\n.oops")) && diagnostics.error_count == 3);
    CHECK_TEXT(diagnostics.list.items[1].help, "did you mean `Return`?");
    CHECK_TEXT(diagnostics.list.items[2].help, "did you mean `loop`?");
    start_afresh();
    CHECK(!assemble(TEXT(MAIN "  PushNil\n  Add")) && diagnostics.list.items[0].span.start == 27);
    start_afresh();
}

static void test_listing(void) {
    const Module *module = assemble(TEXT("\xEF\xBB\xBF.format v1-classes ; CRLF\r\n.global g\r\n" MAIN
                                         "\tagain: PushConst 0x10\rMakeArray 1\nSetGlobal g\nJump again"));
    if (!CHECK(module)) return;
    CHECK_TEXT(disassemble(module), ".format v1-classes\n\n"
                                    ".constant 16                                ; #0\n\n"
                                    ".function @0\n"
                                    "L0:\n"
                                    "    PushConst 16\n"
                                    "    NewArray 1\n"
                                    "    SetGlobal 0\n"
                                    "    Jump L0\n");
}

static void check_instruction(const char *written, const char *printed) {
    const Module *module = assemble(zr_text_format(&arena, MAIN "Return\n%s", written));
    TextBuilder out = {.arena = &arena};
    if (module) zr_print_instruction(&out, module, &module->functions.items[0].code.items[1]);
    CHECK_TEXT(zr_built_text(&out), printed ? printed : written);
}

static void test_instructions(void) {
    check_instruction("PushConst -0", NULL);
    check_instruction("PushConst -inf", NULL);
    check_instruction("PushConst nan", NULL);
    check_instruction("PushConst 1e+21", NULL);
    check_instruction("PushConst \"a;\\\"\\\\\\t\\x00é\\u{202E}\"", NULL);
    check_instruction("PushConst \"\\u{41}\\r\"", "PushConst \"A\\x0D\"");
    check_instruction(zr_text_format(&arena, "PushConst \"%61s\"", "").bytes, "PushConst #1");
    check_instruction("CallMethod \"push\" 1", "CallMethod \"push\", 1");
    check_instruction("Call 0", "Call main");
}

int main(void) {
    start_afresh();
    test_faults();
    test_listing();
    test_instructions();
    return finish_and_free();
}
