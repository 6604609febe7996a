// A file keeps its owner and its group, whoever writes it.
#include "check.h"

#ifdef _WIN32
int main(void) { return skip_checks("it needs the users of POSIX"); }
#else
#include "scratch.h"

#include <grp.h>

enum { USER = 1234, OTHER = 4321 }; // each is the number of a group too

static bool make_owned(const char *path, uid_t owner, gid_t group, mode_t mode) {
    return make_file(path, "old", 0600) && chown(path, owner, group) == 0 && chmod(path, mode) == 0;
}

static void write_as_user(void) {
    if (!CHECK(setgroups(0, NULL) == 0 && setgid(USER) == 0 && setuid(USER) == 0)) return;
    CHECK(rewrite("own", "new") == BY_DRAFT);
    CHECK(rewrite("of another", "new") == IN_PLACE);
    CHECK(rewrite("of another group", "new") == IN_PLACE);
    CHECK(rewrite("closed/own", "new") == IN_PLACE);
    CHECK(zr_write_file("closed/fresh", TEXT("new")) == EACCES);
    CHECK(zr_write_file("read-only", TEXT("new")) == EACCES && holds("read-only", "old"));
}

static void test_owners(void) {
    CHECK(make_owned("by root", USER, OTHER, 06750) && rewrite("by root", "new") == BY_DRAFT);

    CHECK(chmod(".", 0777) == 0 && mkdir("closed", 0700) == 0 && chmod("closed", 0755) == 0);
    CHECK(make_owned("own", USER, USER, 06755) && make_owned("closed/own", USER, USER, 04755));
    CHECK(make_owned("of another", OTHER, USER, 0660) && make_owned("of another group", USER, OTHER, 0640));
    CHECK(make_owned("read-only", USER, USER, 0444));
    CHECK(passes_in_child(write_as_user) && !has_draft("."));
}

static bool may_give_files_away(void) {
    FILE *file = tmpfile();
    bool may = file && fchown(fileno(file), USER, OTHER) == 0;
    if (file) fclose(file);
    return may;
}

int main(void) {
    if (!may_give_files_away()) return skip_checks("only root can act for other users");
    run_in_scratch_folder(test_owners);
    return finish_checks();
}
#endif
