// Each refusal of the verifier, and what it works out for the modules that it accepts.
#include "fixture.h"

#define MAIN ".function main\n"
#define V1 ".format v1\n"
#define CLASSES ".format v1-classes\n"
#define CLOSURE ".function closure parameters=1 captures=1\n"

static const struct {
    const char *text, *words;
} refusals[] = {
    {"", "no function to start with"},
    {".constant \"a\\xFF\"\n" MAIN, "constant 0: the string is not UTF-8 at its byte 1"},
    {".file \"\\xC0\"\n" MAIN, "the name of a source file is not UTF-8"},

    {MAIN "Return\nPushConst #1", "function 0 (main), instruction 1 (PushConst): constant 1 does not exist"},
    {MAIN "GetProperty 1", "serves as a name but is no string"},
    {MAIN "Jump 2", "the jump to 2 leaves the code, which ends at 1"},
    {".function main locals=1\nGetLocal 1", "local 1 does not exist; the last is 0"},
    {".function main locals=2\nForNext 0, 1, 0", "local 2 does not exist"},
    {".function main locals=2\nForNext 0, 0, 2", "local 2 does not exist"},
    {MAIN "GetGlobal 0", "global 0 does not exist; there are none"},
    {MAIN "GetCapture 0", "capture 0 does not exist"},
    {MAIN "Call 1", "function 1 does not exist"},
    {MAIN "NewClosure 1", "function 1 does not exist"},
    {MAIN "PushClass 0", "class 0 does not exist"},
    {MAIN "PushImport 0", "import 0 does not exist"},
    {MAIN "MakeObject 0", "key list 0 does not exist"},
    {MAIN "Return\nMakeArray 16777217", "the count is 16777217, above the limit"},
    {MAIN "CallValue 4294967294", "above the limit"},
    {MAIN "NewInstance 0", "layout v2 cannot hold this instruction"},
    {MAIN "Call closure\n" CLOSURE, "function 1 has captures"},
    {MAIN "PushFunction closure\n" CLOSURE, "function 1 has captures"},
    {".global g constant\n" MAIN "AssignGlobal g", "global 0 is constant"},
    {".class A\n" MAIN "CallSuper \"f\", 0, A", "class 0 has no parent"},
    {".class A\n" MAIN "GetSuper \"f\", A", "class 0 has no parent"},

    {MAIN "PushNil\nAdd", "instruction 1 (Add): stack underflow: it takes 2 values, but the stack holds 1"},
    {MAIN "Call f\n.function f parameters=1", "stack underflow"},
    {MAIN "PushNil\nCallValue 1", "stack underflow"},
    {MAIN "PushNil\nCallMethod \"f\", 1", "stack underflow"},
    {MAIN "NewClosure closure\n" CLOSURE, "stack underflow"},
    {".keys k \"a\"\n" MAIN "MakeObject k", "stack underflow"},
    {CLASSES MAIN "NewInstance A\n.function f parameters=2\n.class A constructor=f", "stack underflow"},
    {MAIN "PushConst true\nJumpIfTrue end\nPushNil\nend: Return", "instruction 3 (Return): paths meet here"},
    {MAIN "again: PushNil\nJump again", "paths meet here with 0 and with 1 values"},
    {V1 MAIN "PushConst true\nJumpIfTrue use\nPushNil\nuse: Pop", "instruction 3 (Pop): stack underflow"},
    {V1 MAIN "PushNil\nPushNil\nPushNil\ndrain: Pop\nJump drain", "stack underflow"},

    {".function main parameters=1", "the entry can have neither"},
    {".function main captures=1", "the entry can have neither"},
    {".function main name=1", "serves as a name"},
    {MAIN ".function f parameters=16777217", "the number of parameters is"},
    {MAIN ".function f captures=16777217", "the number of captures is"},
    {MAIN ".function f locals=16777217", "the number of locals is"},
    {MAIN ".function f parameters=1 optional=2", "the number of optional parameters is 2"},
    {MAIN ".function f parameters=2 locals=1", "its parameters need 2 locals, but it has 1"},
    {MAIN ".function f parameters=2 optional=1 locals=2", "its parameters need 3 locals"},

    {MAIN ".handler 0, 0, 1\nReturn\nReturn", "handler 0 covers no instruction"},
    {MAIN ".handler 0, 3, 1\nReturn\nReturn", "handler 0 reaches beyond the code"},
    {MAIN ".handler 0, 1, 2\nReturn\nReturn", "the target of handler 0 is no instruction"},
    {MAIN ".handler 0, 2, 1\n.handler 1, 2, 1\nReturn\nReturn", "handler 1 starts before the previous one ends"},
    {MAIN ".handler 0, 1, 0\nReturn", "paths meet here"},
    {MAIN ".handler 0, 1, 1\nReturn\nAdd", "stack underflow"},

    {".function main file=0\nReturn", "file 0 does not exist"},
    {MAIN ".variable \"\\xFF\" local 0, 0, 0", "the name of a variable is not UTF-8"},
    {MAIN ".variable \"v\" local 0, 0, 1", "which is no part of the code"},
    {MAIN ".variable \"v\" local 0, 1, 0\nReturn", "which is no part of the code"},
    {MAIN ".variable \"v\" local 0, 0, 0", "a variable's local 0 does not exist"},
    {MAIN ".variable \"v\" capture 0, 0, 0", "a variable's capture 0 does not exist"},
    {MAIN ".variable \"v\" global 0, 0, 0", "a variable's global 0 does not exist"},

    {MAIN ".class A name=1", "class 0: constant 1 serves as a name"},
    {MAIN ".class A extends=A", "its parent, class 0, must come before it"},
    {MAIN ".class A extends_import=0", "import 0 does not exist"},
    {MAIN ".class A constructor=main", "cannot hold a constructor"},
    {MAIN ".class A\n.method 1 main static", "serves as a name"},
    {MAIN ".class A\n.method \"m\" 1", "function 1 does not exist"},
    {MAIN ".class A\n.method \"m\" main", "function 0 has no required parameter for the instance"},
    {MAIN ".function m parameters=1 optional=1\n.class A\n.method \"m\" m", "no required parameter"},
    {MAIN CLOSURE ".class A\n.method \"m\" closure", "function 1 has captures"},
    {CLASSES MAIN ".class A constructor=main", "no required parameter"},
    {CLASSES MAIN ".class A constructor=7", "function 7 does not exist"},

    {MAIN ".import i from=1", "import 0 (i): constant 2 serves as a name"},
    {MAIN ".import i name=1 from=\"core\"", "serves as a name"},
    {MAIN ".global g name=true", "global 0: constant 1 serves as a name"},
    {MAIN ".keys k \"a\" 2", "key list 0: constant 2 serves as a name"},
    {MAIN ".export 1 function main", "export 0: constant 1 serves as a name"},
    {MAIN ".export \"e\" class 0", "class 0 does not exist"},
    {MAIN ".export \"e\" global 0", "global 0 does not exist"},
    {MAIN CLOSURE ".export \"e\" function closure", "function 1 has captures"},

    {V1 MAIN "Throw", "layout v1 cannot hold this instruction"},
    {CLASSES MAIN "PushNil", "layout v1-classes cannot hold this instruction"},
    {".format v1-early\n" MAIN "Dup", "layout v1-early cannot hold this instruction"},
    {V1 MAIN "GetLocal 65536", "an operand is 65536, above the limit of 65535"},
    {CLASSES MAIN "CallMethod \"m\", 256", "above the limit of 255"},
    {V1 MAIN CLOSURE, "cannot hold captures"},
    {V1 ".function main parameters=1 optional=1", "cannot hold optional parameters"},
    {V1 MAIN ".handler 0, 1, 1\nReturn\nReturn", "cannot hold handlers"},
    {V1 MAIN ".class A", "cannot hold classes"},
    {V1 MAIN ".import i from=\"core\"", "cannot hold imports"},
    {V1 MAIN ".keys k", "cannot hold key lists"},
    {V1 MAIN ".export \"e\" function main", "cannot hold exports"},
    {V1 MAIN ".section 200 \"\"", "cannot hold sections"},
    {CLASSES MAIN ".class A\n.class B extends=A", "cannot hold a class with a parent"},
    {CLASSES MAIN ".class A\n.method \"m\" main static", "cannot hold static methods"},
};

static Text repeated(const char *head, const char *piece, uint32_t count, const char *tail) {
    TextBuilder out = {.arena = &arena};
    zr_append(&out, text_of(head));
    for (uint32_t i = 0; i < count; i++) zr_append(&out, text_of(piece));
    zr_append(&out, text_of(tail));
    return zr_built_text(&out);
}

static Text lineage(uint32_t ancestors) {
    TextBuilder out = {.arena = &arena};
    zr_append(&out, TEXT(MAIN ".import Error from=\"core\"\n.class c1 extends_import=Error\n"));
    for (uint32_t i = 2; i <= ancestors; i++) zr_append_format(&out, ".class c%u extends=c%u\n", i, i - 1);
    return zr_built_text(&out);
}

static void test_large_modules(void) {
    CHECK(assemble(lineage(MOST_ANCESTORS)));
    check_refused(assemble(lineage(MOST_ANCESTORS + 1)), "the number of ancestors is 256");
    CHECK(assemble(repeated(V1 MAIN ".constant \"", "a", 65535, "\"")));
    check_refused(assemble(repeated(V1 MAIN ".constant \"", "a", 65536, "\"")), "the size of the string is 65536");
    check_refused(assemble(repeated(CLASSES MAIN, ".constant 1\n", 65536, ".class A")), "the index of a name is 65536");
    check_refused(assemble(repeated(CLASSES MAIN ".class A\n", ".method #0 0\n", 65536, "")), "the number of methods");
    check_refused(assemble(repeated(V1 MAIN, "PushNil\n", 60000, "drain: Pop\nJump drain")), "does not settle");
}

// What no text can say, but a compiler could.
static void test_modules_made_in_memory(void) {
    Module *module = assemble(TEXT(".file \"a\"\n.function main file=0\nReturn\nReturn"));
    ModuleFunction *function = &module->functions.items[0];
    function->positions.count = 1;
    check_refused(zr_verify_module(&arena, module, TEXT(""), &diagnostics) ? module : NULL, "1 positions for 2");
    function->code.count = MOST_INSTRUCTIONS + 1;
    check_refused(zr_verify_module(&arena, module, TEXT(""), &diagnostics) ? module : NULL, "number of instructions");
}

static void check_depths(const char *text, const char *expected) {
    const Module *module = assemble(text_of(text));
    if (!CHECK(module)) return;
    const ModuleFunction *function = &module->functions.items[0];
    TextBuilder out = {.arena = &arena};
    for (uint32_t i = 0; i <= function->code.count; i++) {
        if (function->depths[i] == UNREACHABLE_DEPTH)
            zr_append(&out, TEXT("- "));
        else
            zr_append_format(&out, "%u ", function->depths[i]);
    }
    zr_append_format(&out, "max %u", function->max_depth);
    CHECK_TEXT(zr_built_text(&out), expected);
}

static void test_depths(void) {
    check_depths(MAIN, "0 max 0");
    check_depths(MAIN "Return\nAdd", "0 - - max 0");
    check_depths(MAIN "PushConst true\nJumpIfTrue end\nPushNil\nDup\nend:", "0 1 0 1 0 max 2");
    check_depths(MAIN ".handler 0, 1, 1\nReturn\nDup", "0 1 2 max 2");
    check_depths(V1 MAIN "again: PushNil\nPushNil\nJump again", "0 1 2 - max 2");
    check_depths(V1 MAIN "PushConst true\nJumpIfTrue meet\nPushNil\nmeet: PushNil", "0 1 0 0 1 max 1");
    // A loop with two entries, the shallower of which is found last.
    check_depths(V1 MAIN "PushConst true\nJumpIfFalse b\nPushNil\na: PushNil\nPop\nb: Jump a", "0 1 0 0 1 0 - max 1");
    check_depths(V1 MAIN "PushNil\nPushConst true\nJumpIfFalse a\nPop\nJump b\na: PushNil\nPop\nb: Jump a",
                 "0 1 2 1 0 0 1 0 - max 2");
}

static void test_what_version_1_leaves_out(void) {
    Module *module =
        assemble(TEXT(V1 ".function main parameters=2\nGetGlobal 9\nSetLocal 4\n.function f parameters=3"));
    module = read_module(zr_write_module(&arena, module), NULL);
    CHECK(module->globals.count == 10);
    CHECK(module->functions.items[0].local_count == 5);
    CHECK(module->functions.items[1].local_count == 3);
}

int main(void) {
    start_afresh();
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        check_refused(assemble(text_of(refusals[i].text)), refusals[i].words);
    test_large_modules();
    test_modules_made_in_memory();
    test_depths();
    test_what_version_1_leaves_out();
    return finish_and_free();
}
