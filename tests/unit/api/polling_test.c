// No work runs on unseen past a deadline.
//
// Every operation and library function is tried on every pair of large and awkward operands. The deadline passes, and
// the script then repeats the work, in a way that offers no poll but those of the work itself. Either it is stopped
// after a few iterations, or the work must be as light as it is on small operands.
#include "fixture.h"

#ifdef _WIN32
int main(void) { return skip_checks("it needs the scratch folders of POSIX"); }
#else
#include "base/scratch.h"
#include "quartz/driver/compile.h"
#include "stdlib/table/library.h"
#include "vm/runtime/call.h"

#include <ctype.h>
#include <time.h>

enum {
    LARGE = 1 << 20, // bytes in a large string, and eight times the elements of a large collection
    SMALL = 16,
    ITERATIONS = 200,
    MOST_ITERATIONS = 40, // of heavy work may end after the deadline: a few milliseconds, on the large operands
    MEASUREMENTS = 4,     // of which the quickest counts
};

static const char operands_source[] =
    "class Base { method() {} }\n"
    "main() { return size => {\n"
    "  const text = 'a'.repeat(size), count = size / 8, table = Map(), record = {}, instance = Base();\n"
    "  for (i in range(count)) record[str(i)] = table[i] = i;\n"
    "  table[text] = instance[text] = 0;\n"
    "  return [text, 'a'.repeat(size), 'é'.repeat(size / 2), ' '.repeat(size), '1'.repeat(size), 'a',\n"
    "          array(count, 1), array(8, text), table, record, instance, count, x => false];\n"
    "}; }";

enum { POOL_SIZE = 13, TEXT_COUNT = 6, ARRAY_COUNT = 2, NUMBER_OPERAND = 11 };

// Each is a statement on `a` and `b`. Together they hold every opcode that the compiler writes.
static const char *const operations[] = {
    "a + b",  "a - b",  "a * b",   "a / b",  "a % b",  "-a",     "a & b",  "a | b",       "a ^ b", "~a",
    "a << b", "a >> b", "a >>> b", "!a",     "a == b", "a != b", "a < b",  "a <= b",      "a > b", "a >= b",
    "a is b", "a ?? b", "a[b]",    "a.name", "a(b)",   "[a, b]", "{k: a}", "a.method(b)",
};

static const char *const statements[] = {
    "sink = \"${a}${b}\";",
    "if (a == b) sink = 0;",
    "if (a < b) sink = 0;",
    "if (a || b) sink = 0;",
    "switch (a) { case b: sink = 0; }",
    "a[b] = 1;",
    "a[b] += 1;",
    "a.name = b;",
    "a.name++;",
    "for (x in a) break;",
    "throw a;",
    "throw Error(a);",
    "try { throw a; } finally { sink = b; }",
    "var x = a; sink = () => x = x ?? b;",
    "sink = () => later; var later = a;",
    "sink = Derived(a).method();",
    "sink = [sink == nil, copy];",
};

// Each way adds a function `work`, which passes the deadline and then repeats the statement that stands for %s.
static const char prelude[] = "class Plain { method() {} }\n"
                              "class Derived extends Plain { init(x) { super.method(); sink = super.method; } }\n"
                              "var sink;\n"
                              "copy(x) { return type(x) == 'array' ? x.slice() : x; }\n"
                              "main() { return (a, b, tally) => work(copy(a), copy(b), tally, %d); }\n";

#define ITERATION "try { %s } catch (e) {} tally[0]++;"
#define DESCENT "work(a, b, tally, n) { if (n == 0) { io.error(); "

static const struct {
    const char *name, *source;
} ways[] = {
    {"returning", DESCENT "return; } work(a, b, tally, n - 1); " ITERATION " }"},
    {"unwinding", DESCENT "throw 0; } try { work(a, b, tally, n - 1); } finally { " ITERATION " } }"},
    {"looping", "work(a, b, tally, n) { io.error(); for (i in range(n)) { " ITERATION " } }"},
};

enum { SLOT_LARGE, SLOT_SMALL, SLOT_WORK, SLOT_CALLEE, SLOT_A, SLOT_B, SLOT_TALLY, SLOT_SPARE };

typedef struct {
    const char *statement;
    int a, b;
} Trial;

typedef struct {
    int iterations;
    double seconds;
} Overrun;

static Arena arena;
static ZrVm *interpreter, *compiler;
static double expiry, allowed_seconds; // for all iterations of light work, beyond what small operands take
static bool has_opcode[OPCODE_COUNT];
static unsigned trials, heavy_trials;

static double seconds_of_work(void) { return (double)clock() / CLOCKS_PER_SEC; }

// The clock has just been read, and no return or catch will have it read again.
static void pass_deadline(ZrVm *vm) {
    vm->watchdog.unwatched_fuel = 0;
    vm->watchdog.transfers_to_poll = INT32_MAX;
    zr_vm_set_timeout(vm, 1e-12);
    expiry = seconds_of_work();
}

static void make_a_pass(void) {
    static char bytes[2][LARGE];
    static volatile int difference;
    if (!bytes[0][0]) memset(bytes, 'a', sizeof bytes);
    difference = memcmp(bytes[0], bytes[1] + difference, LARGE) != 0;
}

// A script passes the deadline by writing to standard error, since the clock is read after any host function.
static bool take_output_of(void *vm, bool is_error, const char *text, size_t size) {
    if (is_error && expiry == 0) pass_deadline(*(ZrVm **)vm);
    if (size == 4 && memcmp(text, "leak", size) == 0) make_a_pass();
    return !memchr(text, 0, size);
}

// The least that can be done to a large operand.
static double time_a_pass(void) {
    make_a_pass();
    double start = seconds_of_work();
    for (int i = 0; i < ITERATIONS; i++) make_a_pass();
    return (seconds_of_work() - start) / ITERATIONS;
}

static void open_machine(ZrVm **machine) {
    ZrVm *vm = *machine = zr_open(&(ZrOptions){.write = take_output_of,
                                               .context = machine,
                                               .grants = ZR_GRANT_FILES | ZR_GRANT_ENVIRONMENT | ZR_GRANT_INPUT,
                                               .max_memory = 256 << 20,
                                               .no_jit = machine == &interpreter});
    CHECK_OK(run(vm, SLOT_CALLEE, operands_source));
    CHECK(!zr_set_number(vm, SLOT_A, LARGE) && !zr_call(vm, SLOT_LARGE, SLOT_CALLEE, 1));
    CHECK(!zr_set_number(vm, SLOT_A, SMALL) && !zr_call(vm, SLOT_SMALL, SLOT_CALLEE, 1));
    CHECK_OK(run(vm, SLOT_TALLY, "main() { return [0]; }"));
}

static const char *source_of(size_t way, const char *statement) {
    Text start = zr_text_format(&arena, prelude, ITERATIONS);
    const char *source = ways[way].source, *gap = strstr(source, "%s");
    return zr_text_format(&arena, "%s%.*s%s%s", start.bytes, (int)(gap - source), source, statement, gap + 2).bytes;
}

static void get_element(ZrVm *vm, int into, int array, int index) {
    zr_set_number(vm, SLOT_SPARE, index);
    zr_read_item(vm, into, array, SLOT_SPARE);
}

static Overrun overrun(ZrVm *vm, const Trial *trial, int operands) {
    get_element(vm, SLOT_A, operands, trial->a);
    get_element(vm, SLOT_B, operands, trial->b);
    zr_set_number(vm, SLOT_SPARE, 0);
    zr_write_item(vm, SLOT_TALLY, SLOT_SPARE, SLOT_SPARE);
    zr_copy(vm, SLOT_CALLEE, SLOT_WORK);
    expiry = 0;
    zr_call(vm, ZR_NONE, SLOT_CALLEE, 3);
    double seconds = seconds_of_work() - expiry;
    zr_set_timeout(vm, 0);
    if (expiry == 0) CHECK_TEXT(text_of(zr_failure(vm)->report), "the deadline is reached");
    get_element(vm, SLOT_SPARE, SLOT_TALLY, 0);
    return (Overrun){(int)number_in(vm, SLOT_SPARE), seconds};
}

typedef enum { WORK_IS_STOPPED, WORK_IS_LIGHT, WORK_LEAKS } Verdict;

// The time is that of the processor, and is only ever compared with another.
static Verdict judge(ZrVm *vm, const Trial *trial) {
    for (int i = 0; i < MEASUREMENTS; i++) {
        Overrun large = overrun(vm, trial, SLOT_LARGE);
        if (large.iterations <= MOST_ITERATIONS) return WORK_IS_STOPPED;
        if (large.seconds <= allowed_seconds) return WORK_IS_LIGHT;
        if (large.seconds <= allowed_seconds + 3 * overrun(vm, trial, SLOT_SMALL).seconds) return WORK_IS_LIGHT;
    }
    return WORK_LEAKS;
}

static Verdict check_trial(ZrVm *vm, const Trial *trial, size_t way) {
    Verdict verdict = judge(vm, trial);
    if (!CHECK(verdict != WORK_LEAKS)) {
        printf("  %s on operands %d and %d, %s, %s\n", trial->statement, trial->a, trial->b, ways[way].name,
               vm == compiler ? "compiled" : "interpreted");
    }
    return verdict;
}

// Light work is at its dearest when it fails, which it may do on large operands only.
static double time_errors(void) {
    ZrVm *vm = interpreter;
    double least = INFINITY;
    CHECK_OK(run(vm, SLOT_WORK, source_of(0, "sink = Plain().absent;")));
    for (int i = 0; i < MEASUREMENTS; i++) least = fmin(least, overrun(vm, &(Trial){0}, SLOT_SMALL).seconds);
    return least;
}

static void check_the_method(void) {
    static const char *const samples[] = {[WORK_IS_STOPPED] = "sink = a.upper();",
                                          [WORK_IS_LIGHT] = "sink = len(a);",
                                          [WORK_LEAKS] = "if (len(a) > 99) io.write('leak');"};
    ZrVm *vm = interpreter;
    for (size_t way = 0; way < COUNT_OF(ways); way++) {
        for (Verdict verdict = 0; verdict < COUNT_OF(samples); verdict++) {
            CHECK_OK(run(vm, SLOT_WORK, source_of(way, samples[verdict])));
            CHECK(judge(vm, &(Trial){0}) == verdict);
        }
    }
}

// The first run shows the compiler what to expect.
static void check_in_every_way(const Trial *trial) {
    for (size_t way = 0; way < COUNT_OF(ways); way++) {
        ZrVm *vm = compiler;
        CHECK_OK(run(vm, SLOT_WORK, source_of(way, trial->statement)));
        check_trial(vm, trial, way);
        check_trial(vm, trial, way);
    }
}

static void note_opcodes(const char *source) {
    SourceFile file = {.path = TEXT("test.qz"), .bytes = text_of(source)};
    const Module *module = qz_compile(&arena, file, &(CompileOptions){0}, &(Diagnostics){.arena = &arena}).module;
    if (!module) return;
    FOR_EACH(const ModuleFunction, function, &module->functions) {
        FOR_EACH(const Bytecode, instruction, &function->code) has_opcode[instruction->opcode] = true;
    }
}

static bool uses_b(const char *statement) {
    for (const char *b = statement; (b = strchr(b + 1, 'b'));)
        if (!isalpha(b[-1]) && !isalpha(b[1])) return true;
    return false;
}

// `a` is one of the `count` operands from `first` on. `b` is any, if the statement uses it.
static void check_statement(const char *statement, int first, int count) {
    ZrVm *vm = interpreter;
    const char *source = source_of(0, statement);
    note_opcodes(source);
    if (!CHECK_OK(run(vm, SLOT_WORK, source))) return;
    int b_count = uses_b(statement) ? POOL_SIZE : 1;
    for (int a = first; a < first + count; a++) {
        bool is_tried_further = false;
        for (int b = 0; b < b_count; b++, trials++) {
            Trial trial = {statement, a, b};
            if (check_trial(vm, &trial, 0) != WORK_IS_STOPPED) continue;
            heavy_trials++;
            if (!is_tried_further) check_in_every_way(&trial);
            is_tried_further = true;
        }
    }
    zr_arena_free(&arena);
}

static void check_function(const LibraryMember *function) {
    static const char *const lists[] = {"", "a", "a, b", "a, b, b"};
    char statement[80];
    for (uint32_t count = function->least; count <= MIN(function->most, MAX(function->least, 2)); count++) {
        snprintf(statement, sizeof statement, "sink = %.40s(%s);", member_title(function), lists[count]);
        check_statement(statement, 0, count ? POOL_SIZE : 1);
    }
}

// The receiver is an expression, in which `a` is one of the `count` operands from `first` on.
static void check_method(const LibraryMember *method) {
    static const struct {
        const char *receiver;
        int first, count;
    } types[OWNER_COUNT] = {[OWNER_string] = {"a", 0, TEXT_COUNT},
                            [OWNER_array] = {"a", TEXT_COUNT, ARRAY_COUNT},
                            [OWNER_number] = {"a", NUMBER_OPERAND, 1},
                            [OWNER_fiber] = {"Fiber(x => x)", 0, 1}};
    static const char *const lists[] = {"", "b", "b, a", "a, b"};
    const char *receiver = types[method->owner].receiver;
    if (!CHECK(receiver != NULL)) {
        printf("  %s needs a receiver in the table `types` of this function\n", member_title(method));
        return;
    }
    char statement[80];
    for (uint32_t i = 0; i < COUNT_OF(lists); i++) {
        if (MIN(i, 2) < method->least || MIN(i, 2) > method->most) continue;
        snprintf(statement, sizeof statement, "sink = %s.%.40s(%s);", receiver, member_name(method), lists[i]);
        check_statement(statement, types[method->owner].first, types[method->owner].count);
    }
}

static void check_everything(void) {
    CHECK(make_file("input", "", 0644) && freopen("input", "r", stdin));
    char statement[80];
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        snprintf(statement, sizeof statement, "sink = %s;", operations[i]);
        check_statement(statement, 0, POOL_SIZE);
    }
    for (size_t i = 0; i < COUNT_OF(statements); i++) check_statement(statements[i], 0, POOL_SIZE);
    for (const LibraryMember *member = zr_library_members; member < zr_library_members + LIBRARY_MEMBER_COUNT;
         member++) {
        if (member_is_method(member))
            check_method(member);
        else if (member->form != MEMBER_NUMBER)
            check_function(member);
    }
}

static void close_machines(void) {
    CHECK(zr_close(compiler) == ZR_OK && zr_close(interpreter) == ZR_OK);
    zr_arena_free(&arena);
}

int main(void) {
    arena = zr_arena(zr_system_allocator());
    open_machine(&interpreter);
    open_machine(&compiler);
    compile_at_once(compiler);
    double pass = time_a_pass(), errors = time_errors();
    if (errors > MOST_ITERATIONS * pass / 2) {
        close_machines();
        return skip_checks("this build is so slow beside the C library that light work cannot be told from heavy");
    }
    allowed_seconds = MOST_ITERATIONS * pass + 2 * errors;
    check_the_method();
    run_in_scratch_folder(check_everything);
    // Only assembly has these. Those whose work can grow share their code with `array` and `print`.
    static const Opcode unwritten[] = {OP_AND, OP_OR, OP_PRINT, OP_NEW_ARRAY, OP_ARRAY_LENGTH, OP_NEW_OBJECT, OP_HALT};
    for (size_t i = 0; i < COUNT_OF(unwritten); i++) has_opcode[unwritten[i]] = true;
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        if (layout_has_opcode(LAYOUT_V2, opcode) && !CHECK(has_opcode[opcode]))
            printf("  %s needs an entry in `statements` or in `unwritten`\n", zr_opcodes[opcode].mnemonic);
    }
    printf("%u trials, of which %u were stopped\n", trials, heavy_trials);
    CHECK(has_compiled(compiler));
    close_machines();
    return finish_checks();
}
#endif
