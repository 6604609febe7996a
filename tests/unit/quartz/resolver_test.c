// What names mean, where variables live, and how files are found.
#include "fixture.h"
#include "quartz/driver/import_path.h"
#include "quartz/driver/loader.h"

// The last node that holds a symbol of this name.
static const Node *find_name(const Node *node, const char *name) {
    bool is_name = node->kind == NODE_NAME && text_equals(node->atom->text, text_of(name));
    const Node *found = is_name ? node : NULL;
    FOR_EACH_CHILD(child, node) {
        const Node *inner = find_name(child, name);
        if (inner) found = inner;
    }
    return found;
}

static const Symbol *last_x(const char *source) {
    static const CompileOptions options;
    const ResolvedProgram *program = qz_load_program(&arena, &arena, main_file(source), &options, &diagnostics);
    return find_name(program->units.items[0]->tree, "x")->symbol;
}

static void test_uses_lead_to_declarations(void) {
    CHECK(last_x("var x; { var x; } x = 1;")->declaration.start == 4);
    CHECK(last_x("var x; f(x) { return x; }")->declaration.start == 9);
    CHECK(last_x("var x; for (x in x) ;")->declaration.start == 4);
    CHECK(last_x("var x = (; print(x.")->declaration.start == 4);
}

static void test_storage(void) {
    static const struct {
        const char *source;
        Storage storage;
        bool is_captured_early;
    } cases[] = {
        {"var x = 1; x++;", STORAGE_LOCAL, false},
        {"export var x;", STORAGE_GLOBAL, false},
        {"var x; f() { return x; }", STORAGE_GLOBAL, false},
        {"f(x) { return () => x; }", STORAGE_LOCAL, false},
        {"f(x) { return () => { x++; }; }", STORAGE_CELL, false},
        {"f() { const x = () => x; }", STORAGE_CELL, true},
        {"f() { g() { return x; } const x = []; return g(); }", STORAGE_LOCAL, false},
        {"f() { h(); const x = []; h() { g(); } g() { return x; } }", STORAGE_CELL, true},
        {"for (var x = 0; x < 3; x++) print(() => x);", STORAGE_LOCAL, false},
        {"for (var x = 0; x < 3; x++, print(() => x)) ;", STORAGE_CELL, false},
        {"f() { x() { return y(); } y() { return x(); } }", STORAGE_NONE, false},
        {"f(n) { x() { return n; } y() { return x(); } y(); }", STORAGE_LOCAL, false},
        {"f(n) { x() { return n + x(); } return x; }", STORAGE_CELL, true},
        {"f(a = () => x, x = 1) {}", STORAGE_CELL, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Symbol *x = last_x(cases[i].source);
        if (!CHECK(!diagnostics.error_count && x->storage == cases[i].storage &&
                   x->is_captured_early == cases[i].is_captured_early))
            printf("  in %s\n", cases[i].source);
    }
}

static void test_paths(void) {
    CHECK_TEXT(qz_path_join(&arena, TEXT("app/main.qz"), TEXT("./lib//a.qz")), "app/lib/a.qz");
    CHECK_TEXT(qz_path_join(&arena, TEXT("app/main.qz"), TEXT("../../a.qz")), "../a.qz");
    CHECK_TEXT(qz_path_join(&arena, TEXT("../main.qz"), TEXT("../a.qz")), "../../a.qz");
    CHECK_TEXT(qz_path_join(&arena, TEXT("/app/main.qz"), TEXT("../a.qz")), "/a.qz");
    CHECK_TEXT(qz_path_join(&arena, TEXT("app/main.qz"), TEXT("/lib/a.qz")), "/lib/a.qz");
}

// `N.qz` imports `N-1.qz`, down to `0.qz`; any other name is another way to `0.qz`, except for `secret.qz`.
static const char *read_numbered(void *context, Arena *scratch, SourceFile *file) {
    (void)context;
    Text name = path_file_name(file->path);
    if (text_equals(name, TEXT("secret.qz"))) return "the host says no";
    unsigned number = 0;
    for (const char *digit = name.bytes; *digit >= '0' && *digit <= '9'; digit++) number = number * 10 + *digit - '0';
    file->identity = zr_text_format(scratch, "%u", number);
    file->bytes = number ? zr_text_format(scratch, "import '%u.qz' as next;", number - 1) : TEXT("export f() {}");
    return NULL;
}

static void test_imports(void) {
    CompileOptions options = {.importer = {.read = read_numbered}};
    SourceFile entry = main_file("import 'lib/1.qz' as a; import 'alias.qz' as b; b.f();");
    entry.path = TEXT("/somewhere/app/main.qz");
    Compilation compilation = qz_compile(&arena, entry, &options, &diagnostics);
    CHECK(compilation.module->files.count == 3 && compilation.sources.count == 3);
    CHECK_TEXT(compilation.module->files.items[0], "main.qz");
    CHECK_TEXT(compilation.module->files.items[2], "lib/0.qz");
    CHECK_TEXT(compilation.sources.items[2]->path, "/somewhere/app/lib/0.qz");

    CHECK_TEXT(compile_with(options, "import '/somewhere/0.qz' as a;")->files.items[1], "0.qz");
    CHECK(compile_with(options, "import '5000.qz' as chain;")->files.count == 5002);
    CHECK(!compile_with(options, "import 'secret.qz' as a;") && error_says("`secret.qz`: the host says no"));
    CHECK(!compile_with(options, "import 'main.qz\\0' as a;") && error_says("zero byte"));
    CHECK(!compile("import '0.qz' as a;") && error_says("not allowed"));
}

static void tests(void *context) {
    (void)context;
    test_uses_lead_to_declarations();
    test_storage();
    test_paths();
    test_imports();
}

int main(void) { return run_tests(tests); }
