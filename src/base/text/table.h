// A hash table in an arena, from text (or any bytes) to an index. It probes linearly, and nothing can be removed from
// it. A zeroed table is empty.
#ifndef ZR_BASE_TEXT_TABLE_H
#define ZR_BASE_TEXT_TABLE_H

#include "base/text/text.h"

#define NO_INDEX UINT32_MAX

typedef struct {
    struct TableEntry *entries;
    uint32_t count, capacity;
    uint64_t seed;
} Table;

// The index stored for `key`, or NO_INDEX.
uint32_t zr_table_get(const Table *table, Text key);

// Where the index for `key` is stored, until the next call. A new key starts at NO_INDEX; its bytes are not copied.
uint32_t *zr_table_entry(Arena *arena, Table *table, Text key);

#endif
