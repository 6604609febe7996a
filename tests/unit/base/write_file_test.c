// A file that is written keeps its mode and its links, and a write that fails keeps its contents too.
#include "check.h"

#ifdef _WIN32
int main(void) { return skip_checks("it needs the modes and links of POSIX"); }
#else
#include "scratch.h"

#include <fcntl.h>
#include <sys/resource.h>

static void test_modes(void) {
    static const mode_t modes[] = {0600, 0640, 0666, 04755, 02750, 01644};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        CHECK(make_file("file", "old", modes[i]));
        CHECK(rewrite("file", "new") == BY_DRAFT);
    }
    umask(027);
    CHECK(zr_write_file("fresh", TEXT("")) == 0 && (status_of("fresh").st_mode & 07777) == 0640);
    CHECK(zr_write_file(".", TEXT("")) == EISDIR && zr_write_file("absent/file", TEXT("")) == ENOENT);
    CHECK(!has_draft("."));
}

static void test_symbolic_links(void) {
    CHECK(mkdir("folder", 0777) == 0 && symlink("folder/inner", "outer") == 0 && symlink("end", "folder/inner") == 0);
    CHECK(zr_write_file("outer", TEXT("made")) == 0 && holds("folder/end", "made"));
    CHECK(zr_write_file("outer", TEXT("replaced")) == 0 && holds("folder/end", "replaced"));
    CHECK(S_ISLNK(status_of("outer").st_mode) && S_ISLNK(status_of("folder/inner").st_mode));
    CHECK(symlink("circle", "circle") == 0 && zr_write_file("circle", TEXT("")) == ELOOP);
}

static void test_hard_links(void) {
    CHECK(make_file("first", "old", 04750) && link("first", "second") == 0);
    static const char *const contents[] = {"longer than before", "shorter", "as long", ""};
    for (size_t i = 0; i < COUNT_OF(contents); i++)
        CHECK(rewrite("first", contents[i]) == IN_PLACE && holds("second", contents[i]));
}

static void test_open_file(void) {
    char path[32];
    int file = open("open", O_WRONLY | O_CREAT | O_APPEND, 0600);
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    CHECK(zr_write_file(path, TEXT("one ")) == 0 && write(file, "two", 3) == 3 && holds("open", "one two"));
    close(file);
}

// SIGXFSZ is left as it is, and so would end the process.
static void write_beyond_the_limit(void) {
    struct rlimit before;
    CHECK(getrlimit(RLIMIT_FSIZE, &before) == 0 && setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max}) == 0);
    int alone = zr_write_file("alone", TEXT("12345")), linked = zr_write_file("linked", TEXT("12345"));
    int appended = zr_append_to_file("alone", TEXT("12345"));
    CHECK(setrlimit(RLIMIT_FSIZE, &before) == 0 && alone == EFBIG && linked == EFBIG && appended == EFBIG);
}

static void test_failures(void) {
    CHECK(make_file("alone", "old text", 0600) && make_file("linked", "old text", 0600) &&
          link("linked", "other") == 0);
    CHECK(passes_in_child(write_beyond_the_limit));
    CHECK(holds("alone", "old text") && holds("linked", "old text") && !has_draft("."));
}

int main(void) {
    void (*const tests[])(void) = {test_modes, test_symbolic_links, test_hard_links, test_open_file, test_failures};
    for (size_t i = 0; i < COUNT_OF(tests); i++) run_in_scratch_folder(tests[i]);
    return finish_checks();
}
#endif
