#include "base/files/file_attributes.h"

#include "base/core/portable.h"

// ---- Owner and mode

#if defined(__wasi__) // which can neither see nor set them
bool zr_give_owner(MAYBE_UNUSED int draft, MAYBE_UNUSED const struct stat *original) { return false; }
bool zr_give_mode(MAYBE_UNUSED int draft, MAYBE_UNUSED const struct stat *original) { return false; }
#elif !defined(_WIN32)
#include <unistd.h>

// Some file systems refuse any change, and some pretend to make it, so only the outcome counts.
static bool has_owner(int draft, const struct stat *original) {
    struct stat status;
    return fstat(draft, &status) == 0 && status.st_uid == original->st_uid && status.st_gid == original->st_gid;
}

bool zr_give_owner(int draft, const struct stat *original) {
    return has_owner(draft, original) ||
           (fchown(draft, original->st_uid, original->st_gid) == 0 && has_owner(draft, original));
}

bool zr_give_mode(int draft, const struct stat *original) {
    struct stat status;
    fchmod(draft, original->st_mode & 07777);
    return fstat(draft, &status) == 0 && status.st_mode == original->st_mode;
}
#endif

// ---- Extended attributes and access control lists

#if defined(__linux__) // where such a list is one more attribute
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>

enum { LARGEST_ATTRIBUTE = 64 * 1024 }; // the kernel's limit, on a value and on all names together

typedef struct {
    char names[LARGEST_ATTRIBUTE]; // each ends in a zero byte
    char value[LARGEST_ATTRIBUTE];
} Attributes;

static bool remove_inherited(int draft, const char *original, Attributes *room) {
    ssize_t size = flistxattr(draft, room->names, sizeof room->names);
    for (const char *name = room->names; name - room->names < size; name += strlen(name) + 1)
        if (getxattr(original, name, NULL, 0) < 0 && fremovexattr(draft, name) != 0) return false;
    return size >= 0 || errno == ENOTSUP;
}

static bool copy_attributes(int draft, const char *original, Attributes *room) {
    ssize_t size = listxattr(original, room->names, sizeof room->names);
    for (const char *name = room->names; name - room->names < size; name += strlen(name) + 1) {
        ssize_t value_size = getxattr(original, name, room->value, sizeof room->value);
        if (value_size < 0 || fsetxattr(draft, name, room->value, (size_t)value_size, 0) != 0) return false;
    }
    return size >= 0 || errno == ENOTSUP;
}

bool zr_give_attributes(int draft, const char *original) {
    Attributes *room = malloc(sizeof *room);
    bool is_given = room && remove_inherited(draft, original, room) && copy_attributes(draft, original, room);
    free(room);
    return is_given;
}
#elif defined(__APPLE__)
#include <copyfile.h>
#include <fcntl.h>
#include <sys/acl.h>

static bool is_plain(acl_t list) {
    if (list) acl_free(list);
    return !list;
}

// A list is not copied, as the system would merge it with the inherited one.
bool zr_give_attributes(int draft, const char *original) {
    if (!is_plain(acl_get_fd(draft)) || !is_plain(acl_get_file(original, ACL_TYPE_EXTENDED))) return false;
    int source = open(original, O_RDONLY | O_CLOEXEC);
    if (source < 0) return false;
    bool is_given = fcopyfile(source, draft, NULL, COPYFILE_XATTR) == 0;
    close(source);
    return is_given;
}
#elif defined(__FreeBSD__) || defined(__NetBSD__)
#include <sys/types.h>

#include <sys/extattr.h>

#ifdef _PC_ACL_NFS4
#include <sys/acl.h>

// Whether it says no more than the mode does.
static bool is_plain(acl_t list) {
    int is_trivial = !list;
    if (list && acl_is_trivial_np(list, &is_trivial) != 0) is_trivial = false;
    if (list) acl_free(list);
    return is_trivial;
}

static bool have_plain_lists(int draft, const char *original) {
    acl_type_t type = fpathconf(draft, _PC_ACL_NFS4) > 0 ? ACL_TYPE_NFS4 : ACL_TYPE_ACCESS;
    return is_plain(acl_get_fd_np(draft, type)) && is_plain(acl_get_file(original, type));
}
#else
static bool have_plain_lists(MAYBE_UNUSED int draft, MAYBE_UNUSED const char *original) { return true; }
#endif

// Nothing is copied, so there must be nothing to give.
bool zr_give_attributes(int draft, const char *original) {
    return have_plain_lists(draft, original) && extattr_list_file(original, EXTATTR_NAMESPACE_USER, NULL, 0) <= 0 &&
           extattr_list_file(original, EXTATTR_NAMESPACE_SYSTEM, NULL, 0) <= 0;
}
#elif !defined(_WIN32) // POSIX knows of neither
bool zr_give_attributes(MAYBE_UNUSED int draft, MAYBE_UNUSED const char *original) { return true; }
#endif
