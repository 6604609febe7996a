// The library from the host's side: its tables, and what it does when memory fails or it is interrupted.
#include "check.h"

#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "quartz/driver/compile.h"
#include "stdlib/standard.h"
#include "stdlib/support/arguments.h"

typedef struct {
    long requests_left; // all that come later fail
    size_t in_use;
    ZrVm *vm;
} Host;

static void *resize(void *context, void *block, size_t old_size, size_t new_size) {
    Host *host = context;
    if (new_size > old_size && host->requests_left-- <= 0) return NULL;
    host->in_use += new_size - old_size;
    return zr_system_allocator().resize(NULL, block, old_size, new_size);
}

// A script asks to be interrupted by writing something.
static bool interrupt_on_output(void *context, bool is_error, Text text) {
    (void)is_error, (void)text;
    zr_vm_interrupt(((Host *)context)->vm);
    return true;
}

static ZrVm *new_machine(Host *host) {
    return host->vm = zr_vm_new(&(VmOptions){.allocator = {resize, host},
                                             .library = zr_standard_library(),
                                             .write = interrupt_on_output,
                                             .write_context = host,
                                             .grants = GRANT_FILES | GRANT_ENVIRONMENT});
}

static Text compile(Arena *arena, const char *source) {
    Diagnostics diagnostics = {.arena = arena};
    SourceFile file = {.path = TEXT("test.qz"), .bytes = text_of(source)};
    Module *module = qz_compile(arena, file, &(CompileOptions){0}, &diagnostics).module;
    return CHECK(module && zr_verify_module(arena, module, file.path, &diagnostics)) ? zr_write_module(arena, module)
                                                                                     : TEXT("");
}

static Status run(ZrVm *vm, Text bytecode) {
    Program *program;
    Value result;
    Status status = zr_vm_load(vm, TEXT("test.zirc"), TEXT(""), bytecode, NULL, &program);
    return status == STATUS_OK ? zr_vm_run(vm, program, &result) : status;
}

static void test_tables(void) {
    Host host = {.requests_left = 1000000};
    ZrVm *vm = new_machine(&host);
    Library library = zr_standard_library();
#define CHECK_FUNCTION(module, function, name, ...)                     \
    CHECK(is_function(library.import(vm, TEXT(#module), TEXT(name))) && \
          library.import(vm, TEXT(#module), TEXT(name)) == library.import(vm, TEXT(#module), TEXT(name)));
    LIBRARY(CHECK_FUNCTION, SKIP_ROW, SKIP_ROW)
    CHECK(library.import(vm, TEXT("math"), TEXT("print")) == VALUE_ABSENT);
    CHECK(library.import(vm, TEXT(""), TEXT("")) == VALUE_ABSENT);
    int method_count = 0;
    for (Kind kind = 0; kind < KIND_COUNT; kind++) {
        for (uint32_t i = 0; library.method_name(kind, i); i++, method_count++)
            CHECK(is_function(library.method(vm, kind, text_of(library.method_name(kind, i)))));
        CHECK(library.method(vm, kind, TEXT("absent")) == VALUE_ABSENT);
    }
    CHECK(method_count == 40);
    zr_vm_free(vm);
}

// Memory fails from the first request on, then from the second, and so on until the program gets through.
static void fail_each_request(Text bytecode) {
    Status status = STATUS_OUT_OF_MEMORY;
    for (long allowed = 0; status == STATUS_OUT_OF_MEMORY; allowed++) {
        Host host = {.requests_left = allowed};
        ZrVm *vm = new_machine(&host);
        if (vm) {
            status = run(vm, bytecode);
            host.requests_left = 1000000;
            if (!CHECK(run(vm, bytecode) == STATUS_OK)) printf("  %.*s\n", SHOW(zr_vm_failure(vm)->message));
            zr_vm_free(vm);
        }
        CHECK(host.in_use == 0);
    }
    CHECK(status == STATUS_OK);
}

static void test_failing_memory(Arena *arena) {
    static const char *const programs[] = {
        "const words = 'zéro un deux '.repeat(300).upper().replace('UN', 'one').split();"
        "assert(words.sort((a, b) => len(a) - len(b)).sort().map(len).filter(n => n > 3).join().padEnd(3000) != '');"
        "assert(num('.' + '1'.repeat(300)) < 1 && len(words.concat(words).slice(1)) == 1799);",

        "const text = '[' + '{\"a\":[1,\"\\\\n\"]},'.repeat(400) + '1]';"
        "assert(json.stringify(json.parse(text)) == text);"
        "assert(len(json.parse('\"' + '\\\\t'.repeat(3000) + '\"')) == 3000);",

        "assert(fs.read('CMakeLists.txt').contains('project') && len(fs.list('src/stdlib')) > 5);"
        "assert(len(fs.read('tests/language/fs/data/big.txt')) == 6 && os.env('QUARTZ_IS_NOT_SET') == nil);"
        "assert(len(time.format(0, '%F'.repeat(100))) == 1000);",

        "var has_re = true;"
        "try { re.test('', ''); } catch (e) { has_re = !e.message.contains('PCRE2'); }"
        "if (has_re) assert(len(re.replace('(?<x>a|b)+', 'ab'.repeat(500) + ' a', m => m.text + m.named.x)) == 1004);"
        "if (has_re) assert(len(re.split(',', ','.repeat(400)).concat(re.findAll('.', 'abc'))) == 404);",
    };
    for (size_t i = 0; i < COUNT_OF(programs); i++) fail_each_request(compile(arena, programs[i]));
}

// Each of these would run for ever, with no loop of its own in which to notice.
static void test_interrupts(Arena *arena) {
    static const char *const programs[] = {
        "time.sleep(math.inf);",
        "var tree = []; for (i in range(60)) tree = [tree, tree]; print(); json.stringify(tree);",
        "const s = 'x'.repeat(1e6); const t = s + 'b'; const xs = array(1e6, s + 'a'); print(); xs.indexOf(t);",
        "const s = 'x'.repeat(1e6); const xs = array(1e6, s + 'a'); print(); xs.sort();",
    };
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        Host host = {.requests_left = 1000000};
        ZrVm *vm = new_machine(&host);
        CHECK(run(vm, compile(arena, programs[i])) == STATUS_INTERRUPTED);
        zr_vm_free(vm);
        CHECK(host.in_use == 0);
    }
}

static void run_tests(void *arena) {
    test_tables();
    test_failing_memory(arena);
    test_interrupts(arena);
}

int main(void) {
    Arena arena = zr_arena(zr_system_allocator());
    CHECK(zr_arena_protect(&arena, run_tests, &arena));
    zr_arena_free(&arena);
    return finish_checks();
}
