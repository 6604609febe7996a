#include "vm/objects/map.h"

#include "vm/core/upcalls.h"
#include "vm/gc/identity_hash.h"

// The index has twice as many places as there can be entries. A place is 0, or an entry's number plus one in its
// low bits; the bits above those are from the key's hash, and spare most probes a look at the entry.
enum { FIRST_CAPACITY = 4, MOST_ENTRIES = 1 << 27, ENTRY_VALUES = sizeof(MapEntry) / sizeof(Value) };

static MapEntry *entries_of(const Map *map) { return (MapEntry *)slots_of(map->entries); }
static uint32_t index_mask(const Map *map) { return map->capacity * 2 - 1; }

// Equal numbers must be equal words.
static Value normal_key(Value key) {
    int32_t integer;
    return is_double(key) && double_is_integer(as_double(key), &integer) ? integer_value(integer) : key;
}

static ALWAYS_INLINE uint32_t hash_key(const ZrVm *vm, Value key) {
    if (!is_reference(key)) return mix_bits(key, vm->hash_seed);
    return is_string(key) ? string_hash(vm, as_string(key)) : zr_identity_hash(vm, key);
}

static ALWAYS_INLINE MapEntry *find_entry(ZrVm *vm, const Map *map, Value key) {
    bool by_content = is_string(key);
    if (by_content) owe_for_key(vm, as_string(key), false);
    if (map->count == 0) return NULL;
    const uint32_t *index = words_of(map->index);
    uint32_t hash = hash_key(vm, key), mask = index_mask(map);
    for (uint32_t at = hash & mask; index[at]; at = (at + 1) & mask) {
        uint32_t number = index[at] ^ (hash & ~mask);
        if (number > mask) continue;
        MapEntry *entry = &entries_of(map)[number - 1];
        if (entry->key == key) return entry;
        if (!by_content || !is_string(entry->key) || !text_equals(string_text(key), string_text(entry->key))) continue;
        owe_for_key(vm, as_string(key), true);
        return entry;
    }
    return NULL;
}

// A place that leads to a removed entry is taken over, so that adding and removing one key builds no long chain.
static void index_entry(const ZrVm *vm, const Map *map, uint32_t number, bool may_have_gaps) {
    uint32_t *index = words_of(map->index);
    const MapEntry *entries = entries_of(map);
    uint32_t hash = hash_key(vm, entries[number].key), mask = index_mask(map), at = hash & mask;
    while (index[at] && !(may_have_gaps && entries[(index[at] & mask) - 1].key == VALUE_ABSENT)) at = (at + 1) & mask;
    index[at] = (hash & ~mask) | (number + 1);
}

Value zr_new_map(ZrVm *vm) {
    Map *map = allocate(vm, KIND_MAP, sizeof(Map), NULL, 0);
    if (!map) return VALUE_FAILED;
    map->count = map->used = map->capacity = map->first = map->last_visited = 0;
    map->next_serial = 0;
    initialise_slot(vm, &map->entries, VALUE_NIL);
    initialise_slot(vm, &map->index, VALUE_NIL);
    return reference_value(map);
}

Value zr_map_get(ZrVm *vm, const Map *map, Value key) {
    const MapEntry *entry = find_entry(vm, map, normal_key(key));
    return entry ? entry->value : VALUE_ABSENT;
}

static void copy_live_entries(ZrVm *vm, const Map *map, Slot *to) {
    for (uint32_t i = map->first; i < map->used; i++) {
        const MapEntry *entry = &entries_of(map)[i];
        if (entry->key == VALUE_ABSENT) continue;
        store(vm, to++, entry->key);
        store(vm, to++, entry->value);
        store_scalar(vm, to++, entry->serial);
    }
}

// Moves the live entries of the rooted map to a row with room for at least half as many again.
static bool rebuild(ZrVm *vm, const Value *rooted) {
    uint32_t count = as_map(*rooted)->count, capacity = FIRST_CAPACITY;
    while (capacity < count + count / 2 + 1) capacity *= 2;
    if (capacity > MOST_ENTRIES) {
        zr_raise(vm, "a map or an object cannot have more than %u keys", (unsigned)count);
        return false;
    }
    size_t index_size = (size_t)capacity * 2 * sizeof(uint32_t);
    Bytes *bytes = allocate(vm, KIND_BYTES, sizeof(Bytes) + index_size, NULL, 0);
    if (!bytes) return false;
    memset(bytes->words, 0, index_size);
    Value index = reference_value(bytes);
    bool is_whole = count == as_map(*rooted)->used;
    Value entries = zr_grow_slots(vm, as_map(*rooted)->entries, is_whole ? (size_t)count * ENTRY_VALUES : 0,
                                  (size_t)capacity * ENTRY_VALUES, &index, 1);
    if (entries == VALUE_FAILED) return false;
    Map *map = as_map(*rooted);
    if (!is_whole) copy_live_entries(vm, map, slots_of(entries));
    store(vm, &map->entries, entries);
    store(vm, &map->index, index);
    map->capacity = capacity;
    map->used = count;
    map->first = map->last_visited = 0;
    for (uint32_t i = 0; i < count; i++) index_entry(vm, map, i, false);
    return true;
}

static Value add_entry(ZrVm *vm, Value map_value, Value key, Value value) {
    if (is_double(key) && isnan(as_double(key))) return zr_raise(vm, "NaN cannot be a key of a map");
    Value kept[] = {map_value, key, value};
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    bool is_ready = (!is_reference(key) || is_string(key) || zr_prepare_identity_hash(vm, &kept[1])) &&
                    (as_map(kept[0])->used < as_map(kept[0])->capacity || rebuild(vm, &kept[0]));
    remove_roots(vm, &roots);
    if (!is_ready) return VALUE_FAILED;
    Map *map = as_map(kept[0]);
    ASSERT(map->used < map->capacity);
    MapEntry *entry = &entries_of(map)[map->used];
    store(vm, &entry->key, kept[1]);
    store(vm, &entry->value, kept[2]);
    store_scalar(vm, &entry->serial, map->next_serial++);
    index_entry(vm, map, map->used, map->used != map->count);
    map->used++;
    map->count++;
    return kept[0];
}

Value zr_map_set(ZrVm *vm, Value map, Value key, Value value) {
    ASSERT(key != VALUE_ABSENT && key != VALUE_FAILED && value != VALUE_ABSENT && value != VALUE_FAILED);
    key = normal_key(key);
    MapEntry *entry = find_entry(vm, as_map(map), key);
    if (!entry) return add_entry(vm, map, key, value);
    store(vm, &entry->value, value);
    return map;
}

Value zr_map_set_lazily(ZrVm *vm, Value map, Value key, Value value) {
    Value kept[] = {key, value};
    if (!is_reference(map)) {
        Roots roots;
        add_roots(vm, &roots, kept, COUNT_OF(kept));
        map = zr_new_map(vm);
        remove_roots(vm, &roots);
    }
    return map == VALUE_FAILED ? map : zr_map_set(vm, map, kept[0], kept[1]);
}

Value zr_map_remove(ZrVm *vm, Map *map, Value key) {
    MapEntry *entry = find_entry(vm, map, normal_key(key));
    if (!entry) return VALUE_ABSENT;
    Value value = entry->value;
    store_scalar(vm, &entry->key, VALUE_ABSENT);
    store_scalar(vm, &entry->value, VALUE_ABSENT);
    map->count--;
    while (map->first < map->used && entries_of(map)[map->first].key == VALUE_ABSENT) map->first++;
    return value;
}

// The first entry whose serial is not below the cursor.
static uint32_t find_cursor(const Map *map, uint64_t cursor) {
    const MapEntry *entries = entries_of(map);
    if (map->next_serial == map->used) return (uint32_t)MIN(cursor, map->used); // no gap was ever closed
    if (entries[map->last_visited].serial + 1 == cursor) return map->last_visited + 1;
    uint32_t low = 0, high = map->used;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (entries[middle].serial < cursor) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const MapEntry *zr_map_next(ZrVm *vm, Map *map, uint64_t *cursor) {
    if (map->count == 0) return NULL;
    const MapEntry *entries = entries_of(map);
    uint32_t at = find_cursor(map, *cursor), start = at = MAX(at, map->first);
    while (at < map->used && entries[at].key == VALUE_ABSENT) at++;
    owe(vm, at - start);
    if (at == map->used) return NULL;
    map->last_visited = at;
    *cursor = entries[at].serial + 1;
    return &entries[at];
}

static const char *find_map_fault(MAYBE_UNUSED const ZrVm *vm, const Object *object) {
    const Map *map = (const Map *)object;
    size_t room = is_kind(map->entries, KIND_SLOTS) ? slot_count(map->entries) / ENTRY_VALUES : 0;
    if (map->used > map->capacity || map->capacity > room) return "it uses more entries than it has";
    if (map->capacity & (map->capacity - 1)) return "its capacity is no power of two";
    uint32_t live = 0;
    for (uint32_t i = map->first; i < map->used; i++) live += entries_of(map)[i].key != VALUE_ABSENT;
    return live == map->count ? NULL : "its count is not that of its entries";
}

const KindHooks zr_map_hooks = {.find_fault = find_map_fault};
