// Limits, refused memory, and long use: the machine stays usable, and gives back all that it took.
#include "module.h"

static const char varied_program[] =
    IMPORT_HOST "import 'shapes.qz' as shapes;\n"
                "class Odd extends Error {}\n"
                "deep(n) { return n == 0 ? 0 : 1 + deep(n - 1); }\n"
                "main() {\n"
                "  const table = Map(), words = {};\n"
                "  for (i in range(600)) { table[[i]] = shapes.Square(i); words[\"w${i}\"] = 'é'.repeat(i % 150); }\n"
                "  const areas = values(table).map(s => s.area()).sort((a, b) => b - a);\n"
                "  const copy = json.parse(json.stringify(words, 2));\n"
                "  var total = deep(2000) + len(copy) + areas[0] + len(str(values(table)));\n"
                "  for (n in Fiber(() => { yield(1); yield(host.wait() ?? 2); })) total += n;\n"
                "  try { throw Odd('odd'); } catch (e) { total += len(e.message); } finally { total++; }\n"
                "  try { re.findAll('(a+)b', 'aab ab'); } catch (e) {}\n"
                "  try { host.evaluate('oops'); } catch (e) { total++; }\n"
                "  for (i in range(20000)) total += i % 3;\n"
                "  total += host.attempt(() => len(host.Holder(host.echo('a b c')).get().upper().split()));\n"
                "  print(total);\n"
                "}";

// Native code that allocates, calls, throws and yields, and is left with objects that it had not made yet.
static const char hot_program[] =
    IMPORT_HOST "pair(a, b) { return {a: a, b: b}; }\n"
                "sum(x, n) { const p = pair(x, [n]); return n == 0 ? 0 : sum(x, n - 1) + len(str(p.a + p.a)); }\n"
                "check(i) { if (i == 70) throw Error(str(i)); return () => i; }\n"
                "main() {\n"
                "  var total = sum(1, 300) + sum(1.25, 3) + sum('ab', 3);\n"
                "  const kept = [];\n"
                "  try { for (i in range(99)) kept.push(check(i), array(99)); } catch (e) { total += len(kept); }\n"
                "  for (n in Fiber(() => { for (i in range(9)) yield(host.sum(i, 1)); })) total += n;\n"
                "  print(total + (host.wait() ?? 1));\n"
                "}";

typedef struct {
    const char *source, *output;
    bool is_hot;
} Sample;

static const char *import_shapes(void *context, const char *path, size_t *size) {
    static const char source[] = "export class Square {\n"
                                 "  init(side) { this.side = side; }\n"
                                 "  area() { return this.side * this.side; }\n"
                                 "  toString() { return 'S'; }\n"
                                 "}";
    (void)context, (void)path;
    *size = strlen(source);
    return source;
}

static ZrStatus run_sample(World *world, const Sample *sample) {
    ZrVm *vm = world->vm;
    world->output_size = 0;
    ZrStatus status = define_test_module(vm);
    if (!status) status = run(vm, 0, sample->source);
    if (status == ZR_SUSPENDED) status = zr_resume(vm, 0, 0, ZR_NONE);
    if (!status) CHECK_TEXT(take_output(world), sample->output);
    return status;
}

// Refuses the first request for memory, then the second, and so on: each alone, and each with all that follow.
static void test_refused_memory(const Sample *sample, long run_of_refusals) {
    bool was_refused = true;
    for (long first = 1; was_refused; first++) {
        World world = {.first_refused = first, .last_refused = first + run_of_refusals - 1};
        ZrVm *vm = open_world(&world, (ZrOptions){.import = import_shapes});
        if (sample->is_hot) compile_at_once(vm);
        ZrStatus status = run_sample(&world, sample);
        if (status) CHECK_STATUS(status, ZR_OUT_OF_MEMORY, "out of memory");
        was_refused = world.requests >= first;
        world.last_refused = 0;
        if (vm && status) CHECK_OK(run_sample(&world, sample));
        if (sample->is_hot && !was_refused) CHECK(has_compiled(vm));
        CHECK_CLOSED(&world);
    }
}

static void check_usable(World *world, ZrVm *vm) {
    zr_set_fuel(vm, ZR_UNLIMITED);
    zr_set_timeout(vm, 0);
    CHECK_PRINTS("print(array(1000, 'ab').join('').indexOf('ba'));", "1\n");
}

static void test_memory_limit(World *world, ZrVm *vm) {
    static const char *const greedy[] = {
        "var all = []; while (true) all = [all, {}];",
        "var s = 'ab'; while (true) s += s;",
        "f(n) { return f(n + 1) + 1; } f(0);",
        IMPORT_HOST "const all = []; host.attempt(() => { while (true) all.push(Fiber(len)); });",
        IMPORT_HOST "const all = []; while (true) all.push(host.Holder(0));",
        IMPORT_HOST "host.evaluate('print(1);'.repeat(50000));",
    };
    for (size_t i = 0; i < COUNT_OF(greedy); i++) {
        CHECK_STATUS(run(vm, 0, greedy[i]), ZR_OUT_OF_MEMORY, "out of memory");
        CHECK(zr_type(vm, 0) == ZR_EMPTY && zr_memory(vm) <= 2 << 20);
        check_usable(world, vm);
    }
}

// The second program or function has temporaries that it never writes, where the first one left its array.
static void test_leftovers(ZrVm *vm) {
    static const char first[] = "len([1, 2, 3, 4, 5, 6, 7, 8, array(150000)]);",
                      second[] = "if (len(array(150000)) == 0) print(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);";
    CHECK(!qz_load(vm, 0, "a.qz", first, strlen(first)) && !qz_load(vm, 1, "b.qz", second, strlen(second)));
    CHECK_OK(zr_run(vm, ZR_NONE, 0));
    CHECK_OK(zr_run(vm, ZR_NONE, 1));

    CHECK_OK(run(vm, 0, "main() { return () => [1, 2, 3, 4, 5, 6, 7, 8, array(150000), array(1e9)]; }"));
    CHECK_OK(run(vm, 1, "main() { return () => len(array(150000)) > 0 || [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]; }"));
    CHECK_OK(zr_call(vm, ZR_NONE, 1, 0));
    CHECK_STATUS(zr_call(vm, ZR_NONE, 0, 0), ZR_OUT_OF_MEMORY, "");
    CHECK_OK(zr_call(vm, ZR_NONE, 1, 0));
}

static void test_other_limits(World *world, ZrVm *vm) {
    static const char *const endless[] = {"while (true) {}", "while (true) array(1000, 1).sort((a, b) => 0);",
                                          IMPORT_HOST "host.attempt(() => { while (true) host.sum(); });"};
    for (size_t i = 0; i < COUNT_OF(endless); i++) {
        zr_set_fuel(vm, 100000);
        CHECK_STATUS(run(vm, 0, endless[i]), ZR_OUT_OF_FUEL, "out of fuel");
        int64_t left = zr_fuel(vm);
        CHECK(left < 0 && !zr_set_string(vm, 1, "the host's own work is free") && zr_fuel(vm) == left);
        check_usable(world, vm);
        zr_set_timeout(vm, 0.005);
        CHECK_STATUS(run(vm, 0, endless[i]), ZR_TIMED_OUT, "time");
        check_usable(world, vm);
    }
    zr_interrupt(vm);
    CHECK_STATUS(run(vm, 0, "print('later');"), ZR_INTERRUPTED, "interrupted");
    CHECK(take_output(world).size == 0 && !zr_resume(vm, 0, 0, ZR_NONE));
    CHECK_TEXT(take_output(world), "later\n");
}

static void test_limits_while_loading(void) {
    World world = {0};
    ZrVm *vm = open_world(&world, (ZrOptions){0});
    const char *source;
    CHECK_OK(define_test_module(vm));
    CHECK_OK(run(vm, 1, "main() { return 'if (len([])) print(1);'.repeat(5000); }"));
    CHECK_OK(zr_get_string(vm, 1, &source, NULL));
    zr_set_timeout(vm, 1e-9);
    CHECK_STATUS(qz_load(vm, 0, "long.qz", source, strlen(source)), ZR_TIMED_OUT, "time");
    zr_set_timeout(vm, 0);
    zr_interrupt(vm);
    CHECK_STATUS(qz_load(vm, 0, "long.qz", source, strlen(source)), ZR_INTERRUPTED, "interrupted");
    CHECK(zr_type(vm, 0) == ZR_EMPTY);
    zr_set_fuel(vm, 100000);
    CHECK_OK(qz_load(vm, 0, "long.qz", source, strlen(source)));
    CHECK(zr_fuel(vm) == 100000);
    CHECK_STATUS(run(vm, 0, IMPORT_HOST "for (i in range(9)) host.evaluate(' '.repeat(20000));"), ZR_OUT_OF_FUEL, "");
    CHECK_CLOSED(&world);
}

// An interrupt arrives while a function of thousands of variables and branches is compiled, once that has taken 4 MiB.
static void *allocate_and_interrupt(void *context, void *block, size_t old_size, size_t new_size) {
    World *world = context;
    if (world->bytes > 4 << 20 && new_size > 0 && world->vm->jit) zr_interrupt(world->vm);
    return allocate_in_world(context, block, old_size, new_size);
}

static void test_limits_while_compiling_hot_code(void) {
    if (!HAS_CODEGEN) return;
    World world = {0};
    ZrVm *vm = world.vm = zr_open(&(ZrOptions){.allocate = allocate_and_interrupt, .context = &world});
    CHECK_OK(define_test_module(vm));
    CHECK_STATUS(run(vm, 0,
                     IMPORT_HOST "var names = '', tests = '';\n"
                                 "for (i in range(900)) {\n"
                                 "  names += \"var v${i} = x + ${i};\";\n"
                                 "  tests += \"if (v${i} > x) v${i} = v${i * 7 % 900} % 9 + i;\";\n"
                                 "}\n"
                                 "host.evaluate(\"f(x) { ${names} for (i in range(1e9)) { ${tests} } } f(1);\");"),
                 ZR_INTERRUPTED, "interrupted");
    CHECK(vm->statistics.peak_memory < 32 << 20);
    CHECK_CLOSED(&world);
}

// The memory limit of the machine is what shows any growth.
static void test_many_runs(World *world, ZrVm *vm, long count) {
    char source[200];
    size_t early = 0;
    for (long i = 0; i < count; i++) {
        static const char *const endings[] = {"", "throw a;", "host.wait();", "while (true) {}", "oops"};
        static const ZrStatus statuses[] = {ZR_OK, ZR_ERROR, ZR_SUSPENDED, ZR_OUT_OF_FUEL, ZR_REJECTED};
        snprintf(source, sizeof source,
                 IMPORT_HOST "class A {} const a = A(); a.k%ld = host.Holder(host.echo('x')); %s", i, endings[i % 5]);
        zr_set_fuel(vm, 500);
        if (!CHECK_STATUS(run(vm, 0, source), statuses[i % 5], "")) break;
        if (i == count / 4 && !zr_collect(vm)) early = world->bytes;
    }
    CHECK(!zr_collect(vm) && world->bytes <= early + 128 * 1024);
}

static void test_many_compiled_runs(World *world, ZrVm *vm, long count) {
    compile_at_once(vm);
    size_t early = 0;
    for (long i = 0; i < count; i++) {
        if (!CHECK_OK(run(vm, 0, "f(x) { return [x + x]; } for (i in range(9)) f(i); f('a');"))) break;
        if (i == count / 4 && !zr_collect(vm)) early = zr_memory(vm);
    }
    CHECK(!HAS_CODEGEN || vm->statistics.compilations >= count);
    CHECK(!zr_collect(vm) && zr_memory(vm) <= early + 128 * 1024 && world->bytes <= zr_memory(vm));
}

static void test_many_machines(long count) {
    for (long i = 0; i < count; i++) {
        World world = {0};
        ZrVm *vm = open_world(&world, (ZrOptions){0});
        CHECK_OK(run(vm, 0, "print(1);"));
        CHECK_CLOSED(&world);
    }
}

// An argument gives the number of short runs.
int main(int word_count, char **words) {
    long count = word_count > 1 ? strtol(words[1], NULL, 10) : 10000;
    static const Sample samples[] = {{varied_program, "383211\n", false}, {hot_program, "507\n", true}};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        test_refused_memory(&samples[i], 1);
        test_refused_memory(&samples[i], 1000000);
    }
    for (int test = 0; test < 5; test++) {
        World world = {0};
        ZrVm *vm = open_world(&world, (ZrOptions){.max_memory = 2 << 20});
        CHECK_OK(define_test_module(vm));
        if (test == 0) test_memory_limit(&world, vm);
        if (test == 1) test_other_limits(&world, vm);
        if (test == 2) test_many_runs(&world, vm, count);
        if (test == 3) test_many_compiled_runs(&world, vm, count / 10);
        if (test == 4) test_leftovers(vm);
        CHECK_CLOSED(&world);
    }
    test_limits_while_loading();
    test_limits_while_compiling_hot_code();
    test_many_machines(count / 10);
    return finish_checks();
}
