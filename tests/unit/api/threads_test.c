// Machines on several threads, interrupts from outside, and a thread with a small stack.
#include "module.h"

#if defined(__unix__) || defined(__APPLE__)
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

// Frames are several times as large without the optimiser, or with a sanitizer.
#if defined(__OPTIMIZE__) && !defined(IS_SANITIZED)
enum { THREADS = 8, SMALL_STACK = 256 * 1024 };
#else
enum { THREADS = 8, SMALL_STACK = 2048 * 1024 };
#endif

static void *work_alone(void *context) {
    World *world = context;
    ZrVm *vm = open_world(world, (ZrOptions){0});
    define_test_module(vm);
    compile_at_once(vm);
    run(vm, 0,
        IMPORT_HOST "var total = 0;\n"
                    "for (i in range(20000)) total += host.Holder({n: i}).get().n + math.floor(math.random());\n"
                    "try { re.test('a+', 'aa'); } catch (e) {}\n"
                    "print(total, json.parse('[1.5]'), time.format(0, '%Y'), [2, 1].sort((a, b) => a - b));");
    bool is_compiled = has_compiled(vm);
    zr_close(vm);
    return is_compiled ? world : NULL;
}

static void test_threads(void) {
    World worlds[THREADS] = {0};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) CHECK(pthread_create(&threads[i], NULL, work_alone, &worlds[i]) == 0);
    for (int i = 0; i < THREADS; i++) {
        void *outcome;
        CHECK(pthread_join(threads[i], &outcome) == 0 && outcome && worlds[i].bytes == 0 &&
              worlds[i].finalised == 20000);
        CHECK_TEXT(take_output(&worlds[i]), "199990000 [1.5] 1970 [1, 2]\n");
    }
}

static void *interrupt_soon(void *vm) {
    nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    zr_interrupt(vm);
    return NULL;
}

static _Atomic(ZrVm *) signalled_machine;

static void on_alarm(int number) {
    (void)number;
    zr_interrupt(signalled_machine); // NOLINT(bugprone-signal-handler,cert-sig30-c): it is made for this
}

static void test_interrupts(World *world, ZrVm *vm) {
    static const char *const endless[] = {"while (true) {}", "time.sleep(1000);",
                                          IMPORT_HOST "host.attempt(() => { while (true) {} });"};
    signalled_machine = vm;
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL) == 0);
    for (size_t i = 0; i < COUNT_OF(endless); i++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, interrupt_soon, vm) == 0);
        CHECK_STATUS(run(vm, 0, endless[i]), ZR_INTERRUPTED, "interrupted");
        pthread_join(thread, NULL);
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 10000}, NULL);
        CHECK_STATUS(run(vm, 0, endless[i]), ZR_INTERRUPTED, "interrupted");
        CHECK_PRINTS("print(1);", "1\n");
    }
}

// The file "1" imports "2", and so on up to "2000".
static const char *import_chain(void *context, const char *path, size_t *size) {
    char *source = ((World *)context)->output;
    long number = strtol(path, NULL, 10);
    *size = (size_t)(number < 2000 ? snprintf(source, 100, "import '%ld' as next; export const depth = next.depth + 1;",
                                              number + 1)
                                   : snprintf(source, 100, "export const depth = 1;"));
    return source;
}

static void *go_deep(void *context) {
    World *world = context;
    ZrVm *vm = world->vm;
    CHECK_PRINTS("f(n) { return n == 0 ? 0 : 1 + f(n - 1); } print(f(200000));", "200000\n");
    CHECK_THROWS("f() { f(); } f();", "stack overflow");
    CHECK_THROWS("f(a, b) { return [1, 2].sort(f); } f(1, 2);", "stack overflow");
    CHECK_THROWS("class A { toString() { return \"${[this]}\"; } } print(A());", "stack overflow");
    CHECK_THROWS("f() { host.careless(f); } f();", "stack overflow");
    CHECK_THROWS("f() { Fiber(f).resume(); } f();", "stack overflow");
    CHECK_PRINTS("var a = []; for (i in range(100000)) a = [a]; print(str(a).startsWith('[[['));", "true\n");
    CHECK_THROWS("var a = []; for (i in range(100000)) a = [a]; json.stringify(a);", "");
    CHECK_THROWS("json.parse('['.repeat(100000));", "");
    CHECK_THROWS("host.evaluate('('.repeat(100000));", "nest");
    // The compiler and PCRE2 recurse too, and may be called at any depth.
    CHECK_PRINTS("const sources = [['(', '1', ')'], ['[', '1', ']'], ['{a: ', '1', '}'], ['() => {', '', '};']]\n"
                 "  .map(p => 'const x = ' + p[0].repeat(200) + p[1] + p[2].repeat(200) + ';');\n"
                 "for (open in ['(', '[', 'f({a: ', 'f(', '() => {', 'if (a) {']) sources.push(open.repeat(9999));\n"
                 "f() {\n"
                 "  host.attempt(f);\n"
                 "  for (source in sources) try { host.evaluate(source); } catch (e) {}\n"
                 "  try { re.test('('.repeat(240) + ')'.repeat(240), ''); } catch (e) {}\n"
                 "}\n"
                 "f();\n"
                 "print(host.evaluate(sources[0]));",
                 "nil\n");
    CHECK_PRINTS("print(host.evaluate('import \"1\" as next; main() { return next.depth; }'));", "2000\n");
    // So do the compiler to native code and the loader of the library's own bytecode.
    compile_at_once(vm);
    CHECK_PRINTS("var source = 'g0(x) { return x + 1; }', sums = 0;\n"
                 "for (i in range(12)) source += \"g${i + 1}(x) { return x > 0 ? g${i}(x) : g${i}(-x) * 1; }\";\n"
                 "source += 'main() { return x => { var t = 0;' + 'for (i in range(1))'.repeat(10) +\n"
                 "  't += ' + '[{a: 1 * '.repeat(30) + 'g12(x)' + '}][0].a'.repeat(30) + '; return t; }; }';\n"
                 "const hot = host.evaluate(source);\n"
                 "f() {\n"
                 "  host.attempt(f);\n"
                 "  if ([hot].every(g => g(1) == 2)) sums++;\n"
                 "}\n"
                 "f();\n"
                 "print(sums > 0);",
                 "true\n");
    CHECK(has_compiled(vm));
    CHECK_THROWS("f(n) { return 1 + f(n + 1); } f(0);", "stack overflow");
    CHECK_THROWS("f(a, b) { return [1, 2].sort(f); } f(1, 2);", "stack overflow");
    CHECK_THROWS("f(x) { return [x].map(f); } f(1);", "stack overflow");
    CHECK_THROWS("f() { for (x in Fiber(f)) {} } f();", "stack overflow");
    return NULL;
}

int main(void) {
    test_threads();
    World world = {0};
    ZrVm *vm = open_world(&world, (ZrOptions){.import = import_chain});
    CHECK_OK(define_test_module(vm));
    test_interrupts(&world, vm);
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, SMALL_STACK) &&
          !pthread_create(&thread, &attributes, go_deep, &world) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&attributes);
    CHECK_CLOSED(&world);
    return finish_checks();
}
#else
int main(void) { return skip_checks("this test needs POSIX threads and signals"); }
#endif
