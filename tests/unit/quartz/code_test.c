// The code that comes out: its shape, what the passes do to it, and the tables beside it.
#include "fixture.h"

// The instructions of the function `f`, on one line.
static Text code_with(CompileOptions options, const char *source) {
    const Module *module = compile_with(options, source);
    TextBuilder out = {.arena = &arena};
    if (!module) return TEXT("no module");
    FOR_EACH(Bytecode, instruction, &function_named(module, "f")->code) {
        if (out.bytes.count) zr_append(&out, TEXT("; "));
        zr_print_instruction(&out, module, instruction);
    }
    return zr_built_text(&out);
}

static Text code(const char *source) { return code_with((CompileOptions){0}, source); }

static void test_shapes(void) {
    CHECK_TEXT(code("f(a, b) { return a * b + f(b, a); }"),
               "GetLocal 0; GetLocal 1; Multiply; GetLocal 1; GetLocal 0; Call f; Add; Return");
    CHECK_TEXT(code("f(i, n) { while (i < n) i++; return i; }"),
               "Jump L5; GetLocal 0; PushConst 1; Add; SetLocal 0; "
               "GetLocal 0; GetLocal 1; LessThan; JumpIfTrue L1; GetLocal 0; Return");
    CHECK_TEXT(code("f(a, b) { if (!(a < b)) return a; return b; }"),
               "GetLocal 0; GetLocal 1; LessThan; JumpIfTrue L6; GetLocal 0; Return; GetLocal 1; Return");
    CHECK_TEXT(code("f(s, i) { return \"${s}x${i}\"; }"),
               "GetLocal 0; PushConst \"x\"; GetLocal 1; Interpolate 3; Return");
    CHECK_TEXT(code("f(s) { return \"${s}${s.pop()}\"; }"),
               "GetLocal 0; Interpolate 1; GetLocal 0; CallMethod \"pop\", 0; Interpolate 2; Return");
    const Module *module = compile("f(a) { { var b = a(); b(); } { var c = a(); c(); } }");
    CHECK(function_named(module, "f")->local_count == 2);
}

static void test_constants(void) {
    CHECK_TEXT(code("f() { const a = 2; var b = a * 3; b += 1; return \"${b << 1}\" + 'x'; }"),
               "PushConst \"14x\"; Return");
    CHECK_TEXT(code("f() { return (nil ?? 1 < 2) && 'a' < 'b' ? 1 : 2; }"), "PushConst 1; Return");
    CHECK_TEXT(code("const N = 2 * 5; f() { return N; } f();"), "PushConst 10; Return");
    CHECK_TEXT(code("g() { const n = 3; const f = () => n; }"), "PushConst 3; Return");
    CHECK_TEXT(code_with((CompileOptions){.skip_passes = true}, "f() { return 1 + 2; }"),
               "PushConst 1; PushConst 2; Add; Return");
}

static void test_errors_stay(void) {
    CHECK_TEXT(code("f() { 1 + 'a'; }"), "PushConst 1; PushConst \"a\"; Add; Pop; PushNil; Return");
    CHECK_TEXT(code("f() { if (1) {} }"), "PushConst 1; JumpIfFalse L2; PushNil; Return");
    CHECK_TEXT(code("f(o) { var unused = o.x; }"), "GetLocal 0; GetProperty \"x\"; Pop; PushNil; Return");
    CHECK_TEXT(code("g(); const N = 1; g() { f(); } f() { return N; }"), "GetGlobal N; Return");
}

static void test_dead_code_and_jumps(void) {
    CHECK_TEXT(code("f(a) { if (false) print(a); var b = a; return a; print(1); }"), "GetLocal 0; Return");
    CHECK_TEXT(code("f(a) { while (true) { if (a()) continue; break; } }"),
               "GetLocal 0; CallValue 0; JumpIfTrue L0; PushNil; Return");
    CHECK_TEXT(code("f(a) { return a ? 1 : 2; }"),
               "GetLocal 0; JumpIfFalse L4; PushConst 1; Return; PushConst 2; Return");
    CHECK_TEXT(code("f() { for (;;) {} }"), "Jump L0");
}

static void test_ir_dump(void) {
    TextBuilder out = {.arena = &arena};
    CHECK(qz_dump(&out, STAGE_IR, main_file("for (x in 'ab') print(x);"), &(CompileOptions){0}, &diagnostics));
    CHECK_TEXT(zr_built_text(&out), "function <top level>#1 of main.qz\n"
                                    "  b0:\n    PushConst \"ab\"\n    SetLocal %0\n    PushConst 0\n    SetLocal %1\n"
                                    "    Jump -> b2\n"
                                    "  b1:\n    PushImport core.print\n    GetLocal x%2\n    CallValue 1\n    Pop\n"
                                    "    Jump -> b2\n"
                                    "  b2:\n    ForNext %0 x%2 -> b1 else b3\n"
                                    "  b3:\n    PushConst nil\n    Return\n");
}

static void test_debug_tables(void) {
    const Module *module = compile_with((CompileOptions){.skip_passes = true},
                                        "f(a) {\n  { var b = 'é' + a; b; }\n  return () => { a++; };\n}");
    const ModuleFunction *f = function_named(module, "f");
    const VariableInfo *a = &f->variables.items[0], *b = &f->variables.items[1];
    CHECK(f->variables.count == 2 && f->positions.count == f->code.count);
    CHECK(a->in_cell && a->index == 0 && f->code.items[a->start - 2].opcode == OP_NEW_CELL && a->end == f->code.count);
    for (uint32_t i = 0; i < f->code.count; i++)
        if (f->code.items[i].opcode == OP_ADD)
            CHECK(f->positions.items[i].line == 2 && f->positions.items[i].column == 17);
    CHECK(!b->in_cell && b->index == 1 && f->code.items[b->start - 1].opcode == OP_SET_LOCAL);
    CHECK(LAST(&module->functions).variables.items[0].place == PLACE_CAPTURE);
}

static void test_module_tables(void) {
    const char *source = "export var a = 1; var b = 2, c = 3; export f() { b++; } class B extends A {} class A {}";
    const Module *module = compile(source);
    CHECK(module->exports.count == 2 && module->globals.count == 2);
    CHECK(module->globals.items[0].is_constant && !module->globals.items[1].is_constant);
    CHECK(module->classes.items[1].parent_kind == PARENT_CLASS && module->classes.items[1].parent == 0);
    CHECK(compile_with((CompileOptions){.export_all = true}, source)->exports.count == 6);

    module = compile("class P { init() {} } const o = {key: () => 1}; var name = () => 2;");
    CHECK(function_named(module, "P.init") && function_named(module, "key") && function_named(module, "name"));

    // Loading must be able to refuse a host's member that only dead code names.
    module = compile("import 'host:game' as game; if (false) game.spawn();");
    CHECK_TEXT(module->constants.items[module->imports.items[0].module].string, "host:game");
}

static void tests(void *context) {
    (void)context;
    test_shapes();
    test_constants();
    test_errors_stay();
    test_dead_code_and_jumps();
    test_ir_dump();
    test_debug_tables();
    test_module_tables();
}

int main(void) { return run_tests(tests); }
