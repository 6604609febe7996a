// Options, grants and hooks; loading and calling; what a failure tells.
#include "fixture.h"

static void test_options(void) {
    struct {
        ZrOptions known;
        size_t later;
    } newer = {{.max_depth = 10}, 0};
    ZrVm *vm = zr_open_sized(&newer.known, sizeof newer);
    CHECK(vm && zr_failure(vm)->status == ZR_OK && !*zr_failure(vm)->report && zr_fuel(vm) == ZR_UNLIMITED);
    CHECK_ERROR(run(vm, 0, "f(n) { if (n > 0) f(n - 1); } f(20);"), "stack overflow");
    zr_close(vm);
    newer.later = 1;
    CHECK(!zr_open_sized(&newer.known, sizeof newer));
    vm = zr_open_sized(&newer.known, offsetof(ZrOptions, max_depth));
    CHECK_OK(run(vm, 0, "f(n) { if (n > 0) f(n - 1); } f(20); print('dropped');"));
    zr_close(vm);
    CHECK(!zr_open(&(ZrOptions){.grants = 1 << 20}) && !zr_open(&(ZrOptions){.max_memory = 100}));
    CHECK_TEXT(text_of(zr_version()), QUARTZ_VERSION);
}

static void test_grants(void) {
    World world = {0};
    const char *const arguments[] = {"one", "two", NULL};
    const char *import = "import 'tests/language/check.qz' as check;";
    ZrVm *vm = open_world(&world, (ZrOptions){.arguments = arguments, .no_jit = true});
    CHECK(zr_context(vm) == &world && zr_memory(vm) > 0 && zr_memory(vm) <= world.bytes);
    CHECK_ERROR(run(vm, 0, "fs.exists('LICENSE');"), "fs.exists");
    CHECK_ERROR(run(vm, 0, "os.env('PATH');"), "os.env");
    CHECK_ERROR(run(vm, 0, "io.readLine();"), "io.readLine");
    CHECK_STATUS(run(vm, 0, import), ZR_REJECTED, "allows no imports");
    CHECK_OK(run(vm, 0, "main(args) { print(args); }"));
    CHECK_TEXT(take_output(&world), "[\"one\", \"two\"]\n");
    CHECK_STATUS(run(vm, 0, "while (true) try { print('full'); } catch (e) {}"), ZR_EXITED, "");
    CHECK_CLOSED(&world);

    vm = open_world(&world, (ZrOptions){.grants = ZR_GRANT_FILES | ZR_GRANT_ENVIRONMENT});
    CHECK_OK(run(vm, 0, "assert(fs.exists('LICENSE')); os.env('PATH');"));
    CHECK_STATUS(run(vm, 0, import), ZR_REJECTED, "allows no imports");
    CHECK_CLOSED(&world);
    vm = open_world(&world, (ZrOptions){.grants = ZR_GRANT_IMPORT});
    CHECK_OK(run(vm, 0, import));
    CHECK_CLOSED(&world);
}

static const char *import_hook(void *context, const char *path, size_t *size) {
    ZrVm *vm = ((World *)context)->vm;
    CHECK(zr_set_nil(vm, 0) == ZR_ERROR && zr_close(vm) == ZR_ERROR && zr_catch(vm, 0) == ZR_ERROR);
    const char *source = strcmp(path, "mods/util.qz") == 0 ? "export fail() {\n  throw Error('inner');\n}" : NULL;
    *size = source ? strlen(source) : 0;
    return source;
}

static void test_failures(World *world) {
    ZrVm *vm = world->vm;
    CHECK_STATUS(run(vm, 0, "import 'other.qz' as other;"), ZR_REJECTED, "no such module");
    CHECK_ERROR(qz_run(vm, 0, "mods/main.qz", "import 'util.qz' as util;\nutil.fail();"), "inner");
    const ZrFailure *failure = zr_failure(vm);
    CHECK(strcmp(failure->path, "mods/util.qz") == 0 && failure->line == 2 && failure->column > 0);
    CHECK(strstr(failure->trace, "at fail (mods/util.qz:2:") && strstr(failure->report, "(mods/main.qz:2:"));
    CHECK(!zr_catch(vm, 0) && zr_type(vm, 0) == ZR_INSTANCE);
    CHECK_ERROR(zr_catch(vm, 0), "no error to catch");

    char path[] = "short-lived.qz";
    CHECK_STATUS(qz_run(vm, 0, path, "\nprint(first);\nprint(second);"), ZR_REJECTED, "first");
    memset(path, 0, sizeof path);
    failure = zr_failure(vm);
    CHECK(strcmp(failure->path, "short-lived.qz") == 0 && failure->line == 2 && failure->column == 7);
    CHECK(strstr(failure->report, "print(second);") && zr_type(vm, 0) == ZR_EMPTY);
    CHECK_STATUS(run(vm, 0, IMPORT_HOST "host.missing();"), ZR_REJECTED, "`missing`");
    CHECK_STATUS(qz_load(vm, 0, "a.qz", "\xFF\xFE\x00", 3), ZR_REJECTED, "");
    CHECK_STATUS(run(vm, 0, "os.exit(7);"), ZR_EXITED, "");
    CHECK(zr_failure(vm)->exit_status == 7);
    CHECK(run(vm, 0, "throw [42];") == ZR_ERROR && !zr_collect(vm) && !zr_catch(vm, 0));
    CHECK_TEXT(text_in(vm, 0), "[42]");
}

static void test_calls(World *world) {
    enum { MODULE, FIRST, SECOND, RESULT };
    ZrVm *vm = world->vm;
    const char *source = "export var count = 0; hidden() {}\n"
                         "export add(a, b) { count++; return a + b; }\n"
                         "export class Box { init(x) { this.x = x; } plus(y) { return this.x + y; } }";
    CHECK(!qz_load(vm, MODULE, "box.qz", source, strlen(source)) && zr_type(vm, MODULE) == ZR_MODULE);
    CHECK_ERROR(zr_read_member(vm, RESULT, MODULE, "count"), "has not run");
    CHECK(!zr_run(vm, RESULT, MODULE) && zr_type(vm, RESULT) == ZR_NIL);
    CHECK_ERROR(zr_run(vm, RESULT, MODULE), "run already");
    CHECK(!zr_set_number(vm, FIRST, 2) && !zr_set_number(vm, SECOND, 3));
    CHECK(!zr_call_method(vm, RESULT, MODULE, "add", 2) && number_in(vm, RESULT) == 5);
    CHECK(!zr_read_member(vm, RESULT, MODULE, "count") && number_in(vm, RESULT) == 1);
    CHECK(!zr_call_method(vm, FIRST, MODULE, "Box", 1) && !zr_call_method(vm, RESULT, FIRST, "plus", 1));
    CHECK(number_in(vm, RESULT) == 5 && !zr_set_string(vm, RESULT, "abc"));
    CHECK_OK(zr_call_method(vm, RESULT, RESULT, "upper", 0));
    CHECK_TEXT(text_in(vm, RESULT), "ABC");

    CHECK_ERROR(zr_call_method(vm, RESULT, MODULE, "hidden", 0), "does not export `hidden`");
    CHECK_ERROR(zr_call_method(vm, RESULT, MODULE, "add", 1), "takes 2 arguments");
    CHECK_ERROR(zr_call_method(vm, RESULT, MODULE, "add", 3), "slot 3 must hold a value");
    CHECK_ERROR(zr_call_method(vm, RESULT, FIRST, "minus", 1), "no field or method");
    CHECK_ERROR(zr_call(vm, RESULT, SECOND, 0), "not a function");
    CHECK_ERROR(zr_call(vm, RESULT, SECOND, -1), "-1 arguments");
    CHECK_ERROR(zr_call(vm, RESULT, ZR_NONE, 1), "cannot call");
    CHECK_ERROR(zr_run(vm, RESULT, FIRST), "must hold a module");
    CHECK_ERROR(zr_write_member(vm, FIRST, "x", MODULE), "holds a module");
    CHECK_ERROR(zr_write_member(vm, MODULE, "count", SECOND), "holds a module");
}

static void test_bytecode(World *world) {
    ZrVm *vm = world->vm;
    char bytes[4096];
    FILE *file = fopen("tests/samples/v2.zirc", "rb");
    if (!CHECK(file)) return;
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    CHECK(!zr_load(vm, 0, "v2.zirc", bytes, size) && !zr_run(vm, ZR_NONE, 0) && take_output(world).size);
    for (size_t cut = 0; cut < size; cut++) CHECK_STATUS(zr_load(vm, 0, "cut.zirc", bytes, cut), ZR_REJECTED, "");
    CHECK(strcmp(zr_failure(vm)->path, "cut.zirc") == 0);
}

int main(void) {
    test_options();
    test_grants();
    void (*const tests[])(World *) = {test_failures, test_calls, test_bytecode};
    for (size_t i = 0; i < COUNT_OF(tests) * 2; i++) {
        World world = {0};
        (i % 2 ? open_stressed : open_world)(&world, (ZrOptions){.import = import_hook});
        tests[i / 2](&world);
        CHECK_CLOSED(&world);
    }
    return finish_checks();
}
