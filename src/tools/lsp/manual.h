// A line on each name of the library, for an editor to show. Each comes from the name's row in stdlib/table/rows.h.
#ifndef QZ_TOOLS_LSP_MANUAL_H
#define QZ_TOOLS_LSP_MANUAL_H

#include "base/text/text.h"

typedef struct {
    const char *owner; // a module, or with a capital letter the type of a method
    const char *signature, *summary;
} ManualEntry;

// The last has no owner. The entry of a module is owned by "core".
extern const ManualEntry qz_manual[];

static inline bool is_method_entry(const ManualEntry *entry) { return entry->owner[0] < 'a'; }

static inline Text entry_name(const ManualEntry *entry) {
    return (Text){entry->signature, strcspn(entry->signature, "(")};
}

// NULL if there is none.
const ManualEntry *qz_find_in_manual(const char *owner, Text name);

#endif
