// A full disk leaves a file as it was, and a file with a mount of its own can be written.
#define _GNU_SOURCE // for unshare
#include "check.h"

#ifndef __linux__
int main(void) { return skip_checks("it needs the private mounts of Linux"); }
#else
#include "scratch.h"

#include <sched.h>
#include <sys/mount.h>

static void test_bound_file(void) {
    CHECK(make_file("source", "old", 0644) && make_file("bound", "hidden", 0644));
    if (!CHECK(mount("source", "bound", "none", MS_BIND, NULL) == 0)) return;
    CHECK(rewrite("bound", "new") == IN_PLACE && holds("source", "new") && !has_draft("."));
    CHECK(umount("bound") == 0);
}

static void test_full_disk(void) {
    static char too_much[1 << 20];
    memset(too_much, 'x', sizeof too_much);
    if (!CHECK(mkdir("disk", 0777) == 0 && mount("none", "disk", "tmpfs", 0, "size=256k") == 0)) return;
    CHECK(make_file("disk/alone", "old", 0644) && make_file("disk/linked", "old", 0644));
    CHECK(link("disk/linked", "disk/other") == 0);
    CHECK(zr_write_file("disk/alone", (Text){too_much, sizeof too_much}) == ENOSPC && holds("disk/alone", "old"));
    CHECK(zr_write_file("disk/linked", (Text){too_much, sizeof too_much}) == ENOSPC && holds("disk/linked", "old"));

    CHECK(truncate("disk/linked", sizeof too_much) == 0); // all but its start is a hole
    CHECK(zr_write_file("disk/linked", (Text){too_much, sizeof too_much}) == ENOSPC);
    CHECK(truncate("disk/linked", 3) == 0 && holds("disk/linked", "old"));
    CHECK(!has_draft("disk") && umount("disk") == 0);
}

int main(void) {
    if (unshare(CLONE_NEWNS) != 0 || mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL) != 0)
        return skip_checks("this process may not have mounts of its own");
    run_in_scratch_folder(test_bound_file);
    run_in_scratch_folder(test_full_disk);
    return finish_checks();
}
#endif
