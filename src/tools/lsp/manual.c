#include "tools/lsp/manual.h"

#include "stdlib/table/rows.h"

#define MEMBER_ENTRY(owner, name, least, most, implementation, purity, intrinsic, grant, parameters, summary) \
    {owner, name parameters, summary},
#define MODULE_ENTRIES(name, presence, summary) {"core", #name, summary}, MEMBERS_OF_##name(MEMBER_ENTRY, #name)
#define TYPE_ENTRIES(name, title, kind) MEMBERS_OF_##name(MEMBER_ENTRY, title)

const ManualEntry qz_manual[] = {LIBRARY_MODULES(MODULE_ENTRIES) LIBRARY_TYPES(TYPE_ENTRIES){NULL, NULL, NULL}};

const ManualEntry *qz_find_in_manual(const char *owner, Text name) {
    for (const ManualEntry *entry = qz_manual; entry->owner; entry++)
        if (strcmp(entry->owner, owner) == 0 && text_equals(entry_name(entry), name)) return entry;
    return NULL;
}
