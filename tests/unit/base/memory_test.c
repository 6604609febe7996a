// Arenas and what lives in them: vectors, text and tables.
#include "base/text/table.h"
#include "check.h"

enum { KEY_COUNT = 2000 };

typedef struct {
    long allowed; // how many more requests succeed
    size_t in_use;
} Ration;

static void *resize_rationed(void *context, void *block, size_t old_size, size_t new_size) {
    Ration *ration = context;
    if (new_size && ration->allowed-- <= 0) return NULL;
    ration->in_use += new_size - old_size;
    return zr_system_allocator().resize(NULL, block, old_size, new_size);
}

static void fill_and_check(void *context) {
    Arena *arena = context, *child = zr_arena_child(arena);
    VECTOR(Text) keys = {0};
    Table table = {0};
    CHECK(zr_table_get(&table, TEXT("")) == NO_INDEX);
    for (uint32_t i = 0; i < KEY_COUNT; i++) {
        PUSH(arena, &keys, i ? zr_text_format(arena, "key %u", i) : TEXT(""));
        uint32_t *entry = zr_table_entry(child, &table, LAST(&keys));
        if (*entry == NO_INDEX) *entry = i;
    }
    uint32_t found = 0;
    for (uint32_t i = 0; i < KEY_COUNT; i++) found += zr_table_get(&table, keys.items[i]) == i;
    CHECK(found == KEY_COUNT && table.count == KEY_COUNT);
    CHECK(*zr_table_entry(child, &table, TEXT("key 7")) == 7 && zr_table_get(&table, TEXT("key 7\0")) == NO_INDEX);
}

static void ask_too_much(void *context) { zr_arena_allocate(context, SIZE_MAX / 2, 4); }

int main(void) {
    bool is_done = false;
    for (long allowed = 0; !is_done; allowed++) {
        Ration ration = {allowed, 0};
        Arena arena = zr_arena((Allocator){resize_rationed, &ration});
        is_done = zr_arena_protect(&arena, fill_and_check, &arena);
        CHECK(is_done == (ration.allowed >= 0));
        CHECK(!zr_arena_protect(&arena, ask_too_much, &arena));
        zr_arena_free(&arena);
        CHECK(ration.in_use == 0);
    }
    return finish_checks();
}
