#include "guests/atlas/heap.h"

#include "base/os/platform.h"

#include <stdlib.h>

enum { FIRST_COLLECTION = 1 << 20, MALLOC_OVERHEAD = 16 };

static void unlink_object(AtlasObject *object) {
    ASSERT(object->previous->next == object && object->next->previous == object);
    object->previous->next = object->next;
    object->next->previous = object->previous;
}

static void link_last(AtlasObject *ring, AtlasObject *object) {
    object->next = ring;
    object->previous = ring->previous;
    ring->previous = ring->previous->next = object;
}

static uint64_t word_count(const AtlasType *type, uint64_t length) { return (length * type->element_size + 7) / 8; }
static uint64_t block_size(uint64_t words) { return sizeof(AtlasObject) + words * 8 + MALLOC_OVERHEAD; }

// The object that a member refers to, or NULL.
static AtlasObject *child_at(const AtlasObject *object, uint32_t index) {
    return is_reference(member_type(object->type, index)) ? as_object(object_words(object)[index]) : NULL;
}

static uint32_t members_to_scan(const AtlasObject *object) {
    return object->type->holds_references ? object->length : 0;
}

// ---- Freeing

static void free_block(AtlasMachine *machine, AtlasObject *object, uint64_t words) {
    ASSERT(block_size(words) <= machine->heap_size && machine->heap_size <= machine->run->memory);
    machine->heap_size -= block_size(words);
    machine->run->memory -= block_size(words);
    free(object);
}

static void discard(AtlasMachine *machine, AtlasObject *object) {
    uint64_t words = word_count(object->type, object->length);
    machine->run->statistics.objects_alive--;
    if (words > ATLAS_LARGEST_SPARE || machine->run->options.collects_always) {
        free_block(machine, object, words);
        return;
    }
    object->next = machine->spares[words];
    machine->spares[words] = object;
}

// Frees the objects of a ring, whatever their counts, and the spares.
static void free_ring(AtlasMachine *machine, AtlasObject *ring) {
    for (AtlasObject *object = ring->next, *next; object != ring; object = next) {
        next = object->next;
        discard(machine, object);
    }
    for (uint64_t words = 0; words <= ATLAS_LARGEST_SPARE; words++) {
        for (AtlasObject *spare; (spare = machine->spares[words]) != NULL; free_block(machine, spare, words))
            machine->spares[words] = spare->next;
    }
}

void zr_atlas_destroy(GuestRun *run, AtlasObject *object) {
    ASSERT(object->references == 0);
    unlink_object(object);
    object->next = NULL;
    for (AtlasObject *waiting; object; object = waiting) {
        waiting = object->next;
        for (uint32_t i = members_to_scan(object); i-- > 0;) {
            AtlasObject *child = child_at(object, i);
            if (!child || --child->references) continue;
            unlink_object(child);
            child->next = waiting;
            waiting = child;
        }
        discard(run->machine, object);
    }
}

void zr_atlas_start_heap(AtlasMachine *machine) {
    machine->ring.next = machine->ring.previous = &machine->ring;
    machine->next_collection = FIRST_COLLECTION;
}

void zr_atlas_free_heap(AtlasMachine *machine) {
    uint64_t alive = machine->run->statistics.objects_alive;
    free_ring(machine, &machine->ring);
    machine->run->statistics.objects_alive = alive;
}

// ---- Cycles

static void move_unreachable(AtlasObject *ring, AtlasObject *garbage) {
    for (AtlasObject *object = ring->next; object != ring; object = object->next) {
        for (uint32_t i = members_to_scan(object); i-- > 0;) {
            AtlasObject *child = child_at(object, i);
            if (!child) continue;
            ASSERT_SAYING(child->references > 0, "a reference has not been counted");
            child->references--;
        }
    }
    for (AtlasObject *object = ring->next, *next; object != ring; object = next) {
        next = object->next;
        if (object->references) continue;
        unlink_object(object);
        link_last(garbage, object);
    }
    // The ring is its own queue: an object that is found to be alive goes back in at the end.
    for (AtlasObject *object = ring->next; object != ring; object = object->next) {
        for (uint32_t i = members_to_scan(object); i-- > 0;) {
            AtlasObject *child = child_at(object, i);
            if (!child || child->references++) continue;
            unlink_object(child);
            link_last(ring, child);
        }
    }
}

void zr_atlas_collect_cycles(AtlasMachine *machine) {
    double start = zr_monotonic_seconds();
    AtlasObject garbage = {.next = &garbage, .previous = &garbage};
    move_unreachable(&machine->ring, &garbage);
    free_ring(machine, &garbage);
    machine->next_collection = MAX(FIRST_COLLECTION, 3 * machine->heap_size);

    GuestStatistics *statistics = &machine->run->statistics;
    double pause = zr_monotonic_seconds() - start;
    statistics->collections++;
    statistics->collection_seconds += pause;
    statistics->longest_pause = MAX(statistics->longest_pause, pause);
}

// ---- Allocating

// A heap that stays almost full would be collected over and over, so that counts as full.
static bool make_room(AtlasMachine *machine, uint64_t size) {
    GuestRun *run = machine->run;
    bool is_full = !guest_has_room(run, size);
    if (!is_full && machine->heap_size < machine->next_collection && !run->options.collects_always) return true;
    zr_atlas_collect_cycles(machine);
    if (is_full && !guest_has_room(run, size + machine->heap_size / 32)) return zr_guest_out_of_memory(run);
    return zr_guest_check_clock(run);
}

void *zr_atlas_grow(AtlasMachine *machine, void *block, size_t *size, uint64_t wanted) {
    if (!guest_has_room(machine->run, 2 * wanted - *size)) zr_atlas_collect_cycles(machine);
    return zr_guest_grow(machine->run, block, size, wanted);
}

static NEVER_INLINE AtlasObject *allocate_block(AtlasMachine *machine, uint64_t words) {
    uint64_t size = block_size(words);
    if (!make_room(machine, size) || !guest_claim(machine->run, size)) return NULL;
    machine->heap_size += size;
    AtlasObject *object = calloc(1, (size_t)(size - MALLOC_OVERHEAD));
    if (!object) zr_guest_out_of_memory(machine->run);
    return object;
}

AtlasObject *zr_atlas_allocate(AtlasMachine *machine, const AtlasType *type, uint64_t length) {
    GuestRun *run = machine->run;
    if (length > UINT32_MAX) {
        zr_guest_out_of_memory(run);
        return NULL;
    }
    uint64_t words = word_count(type, length);
    if (!guest_spend(run, (int64_t)words)) return NULL;
    AtlasObject *object = words <= ATLAS_LARGEST_SPARE ? machine->spares[words] : NULL;
    if (object) {
        machine->spares[words] = object->next;
        for (uint64_t i = 0; i < words; i++) object_words(object)[i] = 0;
    } else if ((object = allocate_block(machine, words)) == NULL) {
        return NULL;
    }
    *object = (AtlasObject){.type = type, .references = 1, .length = (uint32_t)length};
    link_last(&machine->ring, object);
    run->statistics.objects_made++;
    run->statistics.objects_alive++;
    return object;
}
