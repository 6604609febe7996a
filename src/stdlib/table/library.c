#include "stdlib/table/library.h"

#include <math.h>

#define FORM_IN_C(function) .form = MEMBER_IN_C
#define FORM_LIBM(function, real) .form = MEMBER_IN_C
#define FORM_IN_BYTECODE .form = MEMBER_IN_BYTECODE
#define FORM_CLASS(function) .form = MEMBER_CLASS
#define FORM_NUMBER(value) .form = MEMBER_NUMBER, .number = value

#define MEMBER_ROW(of, name, fewest, greatest, implementation, ...) \
    {#of "." name, sizeof #of, OWNER_##of, .least = fewest, .most = greatest, FORM_##implementation},
#define MEMBER_ROWS(name, ...) MEMBERS_OF_##name(MEMBER_ROW, name)
const LibraryMember zr_library_members[] = {LIBRARY_MODULES(MEMBER_ROWS) LIBRARY_TYPES(MEMBER_ROWS)};

#define OWNER_ROW(name, ...) {#name, zr_library_members + FIRST_OF_##name, LAST_OF_##name + 1 - FIRST_OF_##name},
const LibraryOwner zr_library_owners[] = {LIBRARY_MODULES(OWNER_ROW) LIBRARY_TYPES(OWNER_ROW)};

// C would silently drop the zero byte of a name that just fills its array.
#define CHECK_ROW(owner, name, least, most, ...)                                                          \
    _Static_assert(sizeof(#owner "." name) <= sizeof zr_library_members->full_name, name " is too long"); \
    _Static_assert(least <= most, name " accepts no count of arguments");
#define CHECK_ROWS(name, ...) MEMBERS_OF_##name(CHECK_ROW, name)
LIBRARY_MODULES(CHECK_ROWS)
LIBRARY_TYPES(CHECK_ROWS)

// The first letter rules out most names without measuring them.
static bool is_spelt(const char *name, Text text) {
    return text.size && name[0] == text.bytes[0] && text_equals(text_of(name), text);
}

const LibraryOwner *zr_find_library_module(Text name) {
    for (const LibraryOwner *module = zr_library_owners; module < zr_library_owners + MODULE_COUNT; module++)
        if (is_spelt(module->name, name)) return module;
    return NULL;
}

const LibraryMember *zr_find_library_member(const LibraryOwner *owner, Text name) {
    FOR_EACH(const LibraryMember, member, owner) {
        if (is_spelt(member_name(member), name)) return member;
    }
    return NULL;
}
