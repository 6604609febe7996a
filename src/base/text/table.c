#include "base/text/table.h"

#include "base/core/random_seed.h"

// Colliding keys cannot slow a small table down, so only one that outgrows this capacity pays for a random seed.
enum { FIRST_CAPACITY = 8, LARGEST_UNSEEDED = 256 };

typedef struct TableEntry {
    Text key;
    uint32_t hash; // 0 marks a free entry
    uint32_t index;
} TableEntry;

static uint32_t hash_key(const Table *table, Text key) { return (uint32_t)zr_text_hash(key, table->seed) | 1U << 31; }

// The entry that holds `key`, or the free one where it belongs.
static TableEntry *find(const Table *table, Text key, uint32_t hash) {
    ASSERT_SAYING(table->count < table->capacity, "the probing would never meet a free entry");
    for (uint32_t at = hash;; at++) {
        TableEntry *entry = &table->entries[at & (table->capacity - 1)];
        if (!entry->hash || (entry->hash == hash && text_equals(entry->key, key))) return entry;
    }
}

static void grow(Arena *arena, Table *table) {
    const Table old = *table;
    if (old.capacity > UINT32_MAX / 2) zr_arena_exhausted(arena);
    uint32_t capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    table->entries = ARENA_ARRAY(arena, TableEntry, capacity);
    table->capacity = capacity;
    if (old.capacity == LARGEST_UNSEEDED) table->seed = zr_random_seed();
    for (uint32_t i = 0; i < old.capacity; i++) {
        TableEntry entry = old.entries[i];
        if (!entry.hash) continue;
        if (table->seed != old.seed) entry.hash = hash_key(table, entry.key);
        *find(table, entry.key, entry.hash) = entry;
    }
}

uint32_t zr_table_get(const Table *table, Text key) {
    if (!table->count) return NO_INDEX;
    const TableEntry *entry = find(table, key, hash_key(table, key));
    return entry->hash ? entry->index : NO_INDEX;
}

uint32_t *zr_table_entry(Arena *arena, Table *table, Text key) {
    if (table->count >= table->capacity / 4 * 3) grow(arena, table);
    uint32_t hash = hash_key(table, key);
    TableEntry *entry = find(table, key, hash);
    if (!entry->hash) {
        *entry = (TableEntry){key, hash, NO_INDEX};
        table->count++;
    }
    return &entry->index;
}
