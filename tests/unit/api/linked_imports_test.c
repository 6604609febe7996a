// ZR_GRANT_IMPORT follows symbolic links as the commands do, and a host's hook sees nothing of them.
#include "fixture.h"

#ifdef _WIN32
int main(void) { return skip_checks("it needs the symbolic links of POSIX"); }
#else
#include "base/scratch.h"

static const char *import_hook(void *context, const char *path, size_t *size) {
    (void)context;
    CHECK_TEXT(text_of(path), "util.qz");
    Text source = TEXT("export fail() { throw 'hook'; }");
    *size = source.size;
    return source.bytes;
}

static void test_links(void) {
    const char *source = "import '../util.qz' as util; util.fail();";
    CHECK(mkdir("real", 0777) == 0 && mkdir("real/package", 0777) == 0 && symlink("real/package", "link") == 0);
    CHECK(make_file("real/util.qz", "export fail() { throw 'real'; }", 0644));
    CHECK(make_file("util.qz", "export fail() { throw 'beside the link'; }", 0644));

    ZrVm *vm = zr_open(&(ZrOptions){.grants = ZR_GRANT_IMPORT});
    CHECK_ERROR(qz_run(vm, 0, "link/main.qz", source), "real");
    CHECK(text_has_suffix(text_of(zr_failure(vm)->path), TEXT("/real/util.qz")));
    zr_close(vm);

    vm = zr_open(&(ZrOptions){.grants = ZR_GRANT_IMPORT, .import = import_hook});
    CHECK_ERROR(qz_run(vm, 0, "link/main.qz", source), "hook");
    zr_close(vm);
}

int main(void) {
    run_in_scratch_folder(test_links);
    return finish_checks();
}
#endif
