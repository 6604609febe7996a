// Long, deep and starved: none of these may overflow the stack, take quadratic time or leak.
#include "fixture.h"
#include "quartz/parse/parser.h"

static void test_long_chains(void) {
    static const char *const chains[][3] = {
        {"f(x) { return x", " + x", "; }"},
        {"f(x) { return x", " && x", "; }"},
        {"f(x) { return x", " ?? x", "; }"},
        {"f(x) { return x", "(#).y[0]", "; }"},
        {"f(x) { return ", "x == # ? 1 : ", "0; }"},
        {"f(x) { return [", "#, ", "]; }"},
        {"f(x) { return \"", "${x(#)}", "\"; }"},
        {"f(x) { ", "if (x == #) return 1; else ", "; }"},
        {"f(x) { switch (x) { ", "case #: return 1; ", "} }"},
        {"f(x) { ", "var v# = x; x = v#; ", "}"},
        {"f(x) { start(); start() { ", "g#(); } g#() { ", "return x; } }"},
    };
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        if (!CHECK(compile(repeated(chains[i][0], chains[i][1], i ? 20000 : 100000, chains[i][2])) != NULL))
            printf("  in %s\n", chains[i][1]);
        zr_arena_free(&arena);
    }
    CHECK(!compile(repeated("", "var v# = w#; ", 20000, "")) && diagnostics.error_count == 20000);
    CHECK(!compile(repeated("class C extends ", "C# {} class C# extends ", 300, "Error {}")) &&
          error_says("ancestors"));
}

static const char *nested(const char *const parts[3], unsigned depth) {
    return repeated(repeated("f(x) { ", parts[0], depth, parts[1]), parts[2], depth, "; }");
}

static void test_nesting(void) {
    static const char *const nests[][3] = {
        {"(", "x", ")"},
        {"-(", "x", ")"},
        {"[{a: ", "x", "}]"},
        {"1 + x * (", "x", ")"},
        {"(", "x", ".y + 1 ?? 0)"},
        {"\"${", "x", "}\""},
        {"y => ", "x", ""},
        {"x = ", "1", ""},
        {"f(() => { ", "x", "; })"},
        {"(() => { return ", "x", "; })()"},
        {"g() { ", "x;", "}"},
        {"if (x) { ", "x;", "}"},
        {"for (y in x) ", "x", ""},
        {"switch (x) { case 1: ", "break;", "}"},
        {"try { ", "return x;", "} finally { x(); }"},
    };
    for (size_t i = 0; i < COUNT_OF(nests); i++) {
        if (!CHECK(compile(nested(nests[i], 200)) != NULL)) printf("  in %s\n", nests[i][0]);
        CHECK(!compile(nested(nests[i], MOST_NESTING)) && error_says("too deeply") && diagnostics.error_count == 1);
    }
    CHECK(!compile(nested((const char *[]){"(", "x", ".y + 1 && x || x ?? 0)"}, 600)) && error_says("too deeply"));
}

static void test_nothing_grows_exponentially(void) {
    const char *const finals[3] = {"while (x) try { if (x) break; if (x) continue; return 1; } finally { ", "", "}"};
    CHECK(function_named(compile(nested(finals, 100)), "f")->code.count < 100 * 60);
    const Module *module = compile(repeated("var s = 'ab'; ", "s = s + s; ", 60, "print(s);"));
    FOR_EACH(Constant, constant, &module->constants)
        CHECK(constant->kind != CONSTANT_STRING || constant->string.size < 1000);
}

typedef struct {
    size_t allowed, held;
    Arena arena;
    bool has_compiled;
} Ration;

static void *resize_rationed(void *context, void *block, size_t old_size, size_t new_size) {
    Ration *ration = context;
    if (new_size && ration->allowed-- == 0) return NULL;
    ration->held += new_size - old_size;
    Allocator system = zr_system_allocator();
    return system.resize(system.context, block, old_size, new_size);
}

static void compile_rationed(void *context) {
    Ration *ration = context;
    Diagnostics own = {.arena = &ration->arena};
    SourceFile file = main_file(repeated("", "class C# { m(a) { return () => \"${a}\"; } } ", 20, ""));
    ration->has_compiled = qz_compile(&ration->arena, file, &(CompileOptions){0}, &own).module != NULL;
}

static void test_running_out_of_memory(void) {
    Ration ration = {0};
    size_t allowed = 0;
    for (bool has_finished = false; !has_finished && !ration.held; allowed++) {
        ration.allowed = allowed;
        ration.arena = zr_arena((Allocator){resize_rationed, &ration});
        has_finished = zr_arena_protect(&ration.arena, compile_rationed, &ration);
        zr_arena_free(&ration.arena);
    }
    CHECK(allowed > 10 && ration.has_compiled && ration.held == 0);
}

static void tests(void *context) {
    (void)context;
    test_long_chains();
    test_nesting();
    test_nothing_grows_exponentially();
    test_running_out_of_memory();
}

int main(void) { return run_tests(tests); }
