// A file keeps its extended attributes and its access control list, and gains none.
#include "check.h"

#ifndef __linux__
int main(void) { return skip_checks("it needs the extended attributes of Linux"); }
#else
#include "scratch.h"

#include <sys/xattr.h>

#define OWN_LIST "system.posix_acl_access"
#define INHERITED_LIST "system.posix_acl_default"

// As the kernel takes it: a version, and then entries of a kind, rights and a user.
#define LIST_WITH_READER(user)                                                                    \
    TEXT("\2\0\0\0"                                                                               \
         "\x01\0\6\0\xFF\xFF\xFF\xFF" /* the owner */ "\x02\0\4\0" user "\0\0\0"                  \
         "\x04\0\0\0\xFF\xFF\xFF\xFF" /* the group */ "\x10\0\4\0\xFF\xFF\xFF\xFF" /* the mask */ \
         "\x20\0\0\0\xFF\xFF\xFF\xFF" /* all others */)

static bool is_supported;

static bool set(const char *path, const char *name, Text value) {
    return setxattr(path, name, value.bytes, value.size, 0) == 0;
}

static bool has(const char *path, const char *name, Text value) {
    char bytes[64];
    ssize_t size = getxattr(path, name, bytes, sizeof bytes);
    return size >= 0 && text_equals((Text){bytes, (size_t)size}, value);
}

static void test_attributes(void) {
    CHECK(make_file("plain", "old", 0640) && make_file("marked", "old", 0640));
    is_supported = set("marked", "user.colour", TEXT("a\0b")) && set("marked", "user.empty", TEXT("")) &&
                   set("marked", OWN_LIST, LIST_WITH_READER("\x41")) &&
                   set(".", INHERITED_LIST, LIST_WITH_READER("\x42"));
    if (!is_supported) return;

    CHECK(rewrite("marked", "new") == BY_DRAFT);
    CHECK(has("marked", "user.colour", TEXT("a\0b")) && has("marked", "user.empty", TEXT("")));
    CHECK(has("marked", OWN_LIST, LIST_WITH_READER("\x41")));

    CHECK(rewrite("plain", "new") == BY_DRAFT);
    CHECK(getxattr("plain", OWN_LIST, NULL, 0) < 0 && errno == ENODATA);

    CHECK(zr_write_file("fresh", TEXT("new")) == 0 && has("fresh", OWN_LIST, LIST_WITH_READER("\x42")));
}

int main(void) {
    run_in_scratch_folder(test_attributes);
    return is_supported ? finish_checks() : skip_checks("/tmp takes no extended attributes or access control lists");
}
#endif
