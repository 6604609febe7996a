// The table of rows.h as data: the names and argument counts on which compiler and machine agree.
//
// It is the same in every build, so a program compiles to the same bytecode whichever modules the machine has.
#ifndef ZR_STDLIB_TABLE_LIBRARY_H
#define ZR_STDLIB_TABLE_LIBRARY_H

#include "base/text/text.h"
#include "stdlib/table/rows.h"

enum { ANY_COUNT = 0xFFFFFF }; // as the most arguments

// A member's owner is a module or, for a method, a type. The modules come first.
#define NAME_OWNER(name, ...) OWNER_##name,
#define COUNT_ROW(...) +1
typedef enum { LIBRARY_MODULES(NAME_OWNER) LIBRARY_TYPES(NAME_OWNER) OWNER_COUNT } OwnerNumber;
enum { MODULE_COUNT = 0 LIBRARY_MODULES(COUNT_ROW) };

// Where the rows of each owner lie among all.
#define PLACE_ROWS(name, ...) FIRST_OF_##name, LAST_OF_##name = FIRST_OF_##name MEMBERS_OF_##name(COUNT_ROW, name) - 1,
enum { LIBRARY_MODULES(PLACE_ROWS) LIBRARY_TYPES(PLACE_ROWS) LIBRARY_MEMBER_COUNT };
#undef NAME_OWNER
#undef COUNT_ROW
#undef PLACE_ROWS

typedef enum { MEMBER_IN_C, MEMBER_IN_BYTECODE, MEMBER_CLASS, MEMBER_NUMBER } MemberForm;

// It holds no pointer, so that the table needs no relocating when a process starts.
typedef struct {
    char full_name[29];   // with its owner: "core.len", "math.floor", "string.slice"
    uint8_t name_start;   // in `full_name`
    uint8_t owner;        // an OwnerNumber
    uint8_t form;         // a MemberForm
    uint32_t least, most; // arguments, without the receiver
    double number;        // of a MEMBER_NUMBER
} LibraryMember;

// FOR_EACH walks its members.
typedef struct {
    const char *name;
    const LibraryMember *items;
    uint32_t count;
} LibraryOwner;

extern const LibraryMember zr_library_members[LIBRARY_MEMBER_COUNT];
extern const LibraryOwner zr_library_owners[OWNER_COUNT];

static inline const char *member_name(const LibraryMember *member) { return member->full_name + member->name_start; }

static inline bool member_is_method(const LibraryMember *member) { return member->owner >= MODULE_COUNT; }

// As programs and messages write it: "len", "math.floor", "string.slice".
static inline const char *member_title(const LibraryMember *member) {
    return member->owner == OWNER_core ? member_name(member) : member->full_name;
}

// Each gives NULL if there is none.
const LibraryOwner *zr_find_library_module(Text name);
const LibraryMember *zr_find_library_member(const LibraryOwner *owner, Text name);

#endif
