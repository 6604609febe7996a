// What the library does when memory fails or it is interrupted.
#include "fixture.h"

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

typedef struct {
    const char *module, *source; // it is left out if the module is
} Sample;

static void test_failing_memory(Arena *arena) {
    static const Sample samples[] = {
        {"core",
         "const words = 'zéro un deux '.repeat(300).upper().replace('UN', 'one').split();"
         "assert(words.sort((a, b) => len(a) - len(b)).sort().map(len).filter(n => n > 3).join().padEnd(3000) != '');"
         "assert(num('.' + '1'.repeat(300)) < 1 && len(words.concat(words).slice(1)) == 1799);"},
        {"json", "const text = '[' + '{\"a\":[1,\"\\\\n\"]},'.repeat(400) + '1]';"
                 "assert(json.stringify(json.parse(text)) == text);"
                 "assert(len(json.parse('\"' + '\\\\t'.repeat(3000) + '\"')) == 3000);"},
        {"fs", "assert(fs.read('CMakeLists.txt').contains('project') && len(fs.list('src/stdlib')) > 5);"
               "assert(len(fs.read('tests/language/fs/data/big.txt')) == 6);"},
        {"os", "assert(os.env('QUARTZ_IS_NOT_SET') == nil);"},
        {"time", "assert(len(time.format(0, '%F'.repeat(100))) == 1000);"},
        {"re", "assert(len(re.replace('(?<x>a|b)+', 'ab'.repeat(500) + ' a', m => m.text + m.named.x)) == 1004);"
               "assert(len(re.split(',', ','.repeat(400)).concat(re.findAll('.', 'abc'))) == 404);"},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        if (zr_has_library_module(samples[i].module)) fail_each_request(compile(arena, samples[i].source));
}

// Each of these would run for ever, with no loop of its own in which to notice.
static void test_interrupts(Arena *arena) {
    static const Sample samples[] = {
        {"time", "time.sleep(math.inf);"},
        {"json", "var tree = []; for (i in range(60)) tree = [tree, tree]; print(); json.stringify(tree);"},
        {"core", "const s = 'x'.repeat(1e6), t = s + 'b', xs = array(1e6, s + 'a'); print(); xs.indexOf(t);"},
        {"core", "const s = 'x'.repeat(1e6), xs = array(1e6, s + 'a'); print(); xs.sort();"},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        if (!zr_has_library_module(samples[i].module)) continue;
        Host host = {.requests_left = 1000000};
        ZrVm *vm = new_machine(&host);
        CHECK(run(vm, compile(arena, samples[i].source)) == STATUS_INTERRUPTED);
        zr_vm_free(vm);
        CHECK(host.in_use == 0);
    }
}

static void run_tests(void *arena) {
    test_failing_memory(arena);
    test_interrupts(arena);
}

int main(void) {
    Arena arena = zr_arena(zr_system_allocator());
    CHECK(zr_arena_protect(&arena, run_tests, &arena));
    zr_arena_free(&arena);
    return finish_checks();
}
