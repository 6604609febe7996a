// The layouts `v1` and `v1-classes`: a program means the same in them as in version 2, or is refused.
#include "bytecode/binary/file.h"
#include "fixture.h"
#include "stdlib/standard.h"
#include "vm/vm.h"

enum { V1 = 1 << LAYOUT_V1, CLASSES = 1 << LAYOUT_V1_CLASSES, BOTH = V1 | CLASSES };

static bool collect_output(void *context, bool is_error, Text text) {
    if (!is_error) zr_append(context, text);
    return true;
}

// What the module prints, with the word "fails" after it if it ends in an error.
static Text run(const Module *module) {
    TextBuilder out = {.arena = &arena};
    ZrVm *vm = zr_vm_new(&(VmOptions){.allocator = zr_system_allocator(),
                                      .library = zr_standard_library(),
                                      .write = collect_output,
                                      .write_context = &out});
    Program *program;
    Value result;
    if (CHECK(zr_vm_load(vm, TEXT("main.zirc"), TEXT(""), zr_write_module(&arena, module), NULL, &program) ==
              STATUS_OK)) {
        Status status = zr_vm_run(vm, program, &result);
        if (status == STATUS_OK && result != VALUE_NIL) zr_vm_print(vm, result);
        if (status == STATUS_ERROR) zr_append(&out, TEXT("fails"));
    }
    zr_vm_free(vm);
    return zr_built_text(&out);
}

// The verifier has checked the opcodes but for these two, which run although no specification has them.
static bool keeps_to_specification(const Module *module) {
    FOR_EACH(ModuleFunction, function, &module->functions) {
        FOR_EACH(Bytecode, instruction, &function->code) {
            if (instruction->opcode == OP_LESS_EQUAL || instruction->opcode == OP_GREATER_EQUAL) return false;
        }
    }
    return true;
}

static const struct {
    unsigned layouts;
    const char *source, *output;
} programs[] = {
    {BOTH, "fib(n) { if (n <= 1) return n; return fib(n - 1) + fib(n - 2); } main() { return fib(10); }", "55\n"},
    {BOTH, "f(a, b) { print([a <= b, a >= b, a != b]); } f(0 / 0, 1); f(1, 1); f('a', 'b');",
     "[false, false, true]\n[true, true, false]\n[true, false, true]\n"},
    {BOTH, "f() {} main() { var x; print(x ?? f() ?? 1); print(); return print(nil); }", "1\n\nnil\n"},
    {BOTH, "var xs = [1, [2]]; xs[0]++; print(xs[1][0] *= xs[0]); print(xs);", "4\n[2, [4]]\n"},
    {BOTH, "print([array(2), array(2, 'a'), len(array(0)), len('añb'), math.pi > 3]);",
     "[[nil, nil], [\"a\", \"a\"], 0, 3, true]\n"},
    {BOTH, "for (i in range(2)) print(i); for (i in range(5, 0, -2)) { if (i == 3) continue; print(i); i = 0; }",
     "0\n1\n5\n1\n"},
    {BOTH, "for (x in range(0.7, 1, 0.1)) print(x);", "0.7\n0.7999999999999999\n0.8999999999999999\n"},
    {BOTH, "for (x in range('a', 'b')) print(x);", "fails"},
    {BOTH, "f(xs) { for (x in xs) switch (x) { case 1, 'b': break; default: print(x); } } f([1, 2]); f('ab');",
     "2\na\n"},
    {BOTH, "f(a, b = a + 1) { return b; } print([f(1), f(1, nil)]);", "[2, nil]\n"},
    {BOTH, "var n = 0; bump() { n++; } bump(); print(n); early(); var m; early() { m = 1; }", "1\nfails"},
    {BOTH, "main() { return even(4); even(n) { return n == 0 || !even(n - 1); } }", "true\n"},
    {V1, "var o = {a: 1, 'b c': {}}; o.a += 1; o['d'] = o.e; print(o); const xs = [7]; for (x in xs) print(x);",
     "{a: 2, \"b c\": {}, d: nil}\n7\n"},
    {V1, "f(n) { return array(n, n); } print(f(2));", "[2, 2]\n"},
    {CLASSES,
     "class C extends B { name() { return super.name() + 'C'; } } class B extends A {}"
     "class A { init(x) { this.x = x; } name() { return 'A'; } show() { print(this.name()); } "
     "static make(x = 5) { return C(x); } } C.make().show(); print(B(1));",
     "AC\nB {x: 1}\n"},
    {CLASSES, "class A {} class B extends A { init() { super.init(); return 1; } } print([A(), B()]);",
     "[A {}, B {}]\n"},
};

static void test_programs(void) {
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        for (Layout layout = LAYOUT_V2; layout <= LAYOUT_V1_CLASSES; layout++) {
            if (layout != LAYOUT_V2 && !(programs[i].layouts >> layout & 1)) continue;
            for (int skip_passes = 0; skip_passes < 2; skip_passes++) {
                const Module *module =
                    compile_with((CompileOptions){.layout = layout, .skip_passes = skip_passes}, programs[i].source);
                bool holds = CHECK(module && (layout == LAYOUT_V2 || keeps_to_specification(module))) &&
                             CHECK_TEXT(run(module), programs[i].output);
                if (!holds) printf("  in layout %d: %s\n", layout, programs[i].source);
            }
        }
    }
}

static const struct {
    unsigned layouts;
    const char *source, *construct;
} refusals[] = {
    {BOTH, "var f = x => x;", "an arrow function"},
    {BOTH, "f(n) { g() { return n; } }", "a closure"},
    {BOTH, "f() {} var g = f;", "a function as a value"},
    {BOTH, "f(g) { g(); }", "a call of a function value"},
    {BOTH, "if (false) print(1 & 2);", "a bitwise operator"},
    {BOTH, "print(\"${1}\");", "string interpolation"},
    {BOTH, "print(1, 2);", "`print` with several arguments"},
    {BOTH, "print(math.sqrt(2));", "`math.sqrt`"},
    {BOTH, "var r = range(2);", "`range`"},
    {BOTH, "f(s) { for (i in range(0, 9, s)) ; }", "a range whose step"},
    {BOTH, "try {} finally {}", "`try`"},
    {BOTH, "throw 1;", "`throw`"},
    {BOTH, "f(a) { return a is a; }", "`is`"},
    {BOTH, "main(args) {}", "the program's arguments"},
    {BOTH, "import 'host:game' as game; game.spawn();", "`host:game.spawn`"},
    {V1, "class A {}", "a class"},
    {V1, "[].push(1);", "a method call"},
    {V1, "for (key in {a: 1}) ;", "what may be an object"},
    {CLASSES, "var o = {};", "an object literal"},
    {CLASSES, "f(n) { return array(n); }", "`array(n)`"},
    {CLASSES, "class A {} var c = A;", "a class as a value"},
    {CLASSES, "class A extends Error { init() { super.init('a'); } }", "extends `Error`"},
    {CLASSES, "class A { m(a = 1) {} }", "a default"},
};

static void check_refusal(Layout layout, const char *source, const char *construct) {
    if (!CHECK(!compile_with((CompileOptions){.layout = layout}, repeated("\n", source, 1, "")) &&
               error_says(construct)))
        return;
    const Diagnostic *first = diagnostics.list.items;
    CHECK(zr_source_locate(first->source, first->span.start).line == 2);
}

static void test_refusals(void) {
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        for (Layout layout = LAYOUT_V1; layout <= LAYOUT_V1_CLASSES; layout++)
            if (refusals[i].layouts >> layout & 1) check_refusal(layout, refusals[i].source, refusals[i].construct);

    check_refusal(LAYOUT_V1, repeated("print('", "a", 65536, "');"), "65,535 bytes");
    check_refusal(LAYOUT_V1, repeated("", "print(#);", 65537, ""), "65,536 constants");
    check_refusal(LAYOUT_V1, repeated("f(x) { if (x) { ", "print(x);", 32768, "} }"), "65,535 instructions");
    check_refusal(LAYOUT_V1, repeated("", "f#() {}", 65535, "f65535();"), "65,536 functions");
    check_refusal(LAYOUT_V1_CLASSES, repeated("f(x) { x.m(", "x, ", 256, "); }"), "255 arguments");
    check_refusal(LAYOUT_V1_CLASSES, repeated("print([", "0, ", 65536, "]);"), "65,535 elements");
    CHECK(compile_with((CompileOptions){.layout = LAYOUT_V1}, repeated("print('", "a", 65535, "');")) != NULL);
}

static void tests(void *context) {
    (void)context;
    test_programs();
    test_refusals();
}

int main(void) { return run_tests(tests); }
