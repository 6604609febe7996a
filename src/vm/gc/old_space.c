#include "vm/gc/old_space.h"

#include "vm/core/accounting.h"

enum { SWEEP_AHEAD = 2048 }; // bytes that are fetched early, as each step of a sweep must wait for a size

static void add_free_run(OldSpace *old, char *start, size_t size) {
    if (size == 0) return;
    FreeRun *run = (FreeRun *)start;
    write_header(run, object_header(KIND_FREE, size));
    size_t words = size / sizeof(Value);
    if (words == 1) return;
    FreeRun **list = words <= EXACT_FIT_WORDS      ? &old->exact_runs[words]
                     : size < LARGEST_PAGED_OBJECT ? &old->medium_runs
                                                   : &old->long_runs;
    run->next = *list;
    *list = run;
}

static void close_run(OldSpace *old) {
    if (old->next) add_free_run(old, old->next, (size_t)(old->end - old->next));
    old->next = old->end = NULL;
}

static Page *take_spare_page(OldSpace *old) {
    Page *page = old->first_spare;
    ASSERT_SAYING(page && old->spare_count, "enough pages were set aside");
    old->first_spare = page->next;
    if (--old->spare_count == 0) old->last_spare = NULL;
    return page;
}

// Pages that were in use go to the front and fresh ones to the back, where the system need not back them yet.
static void add_spare_page(OldSpace *old, Page *page, bool was_used) {
    page->next = was_used ? old->first_spare : NULL;
    if (!was_used && old->last_spare) old->last_spare->next = page;
    if (was_used || !old->first_spare) old->first_spare = page;
    if (!page->next) old->last_spare = page;
    old->spare_count++;
}

bool zr_keep_spare_pages(ZrVm *vm, size_t count) {
    OldSpace *old = &vm->heap.old;
    while (old->spare_count > count) zr_resize_block(vm, take_spare_page(old), sizeof(Page), 0);
    while (old->spare_count < count) {
        Page *page = zr_resize_block(vm, NULL, 0, sizeof(Page));
        if (!page) return false;
        add_spare_page(old, page, false);
    }
    return true;
}

bool zr_open_run(OldSpace *old, size_t size, bool may_use_spare) {
    close_run(old);
    FreeRun **list = size <= EXACT_FIT_WORDS * sizeof(Value) && old->medium_runs ? &old->medium_runs : &old->long_runs;
    if (*list) {
        old->next = (char *)*list;
        old->end = old->next + object_size(&(*list)->header);
        *list = (*list)->next;
        return true;
    }
    if (!may_use_spare) return false;
    Page *page = take_spare_page(old);
    page->next = old->pages;
    old->pages = page;
    old->next = page->bytes;
    old->end = page->bytes + PAGE_BYTES;
    return true;
}

Object *zr_resize_large(ZrVm *vm, Object *object, size_t size) {
    OldSpace *old = &vm->heap.old;
    LargeObject *large = object ? (LargeObject *)object - 1 : NULL;
    LargeObject before = large ? *large : (LargeObject){.next = old->large_objects};
    large = zr_resize_memory(vm, large, large ? sizeof *large + before.size : 0, sizeof *large + size);
    if (!large) return NULL;
    *large = (LargeObject){.next = before.next, .previous = before.previous, .size = size};
    if (large->next) large->next->previous = large;
    *(large->previous ? &large->previous->next : &old->large_objects) = large;
    memset((char *)(large + 1) + before.size, 0, size - before.size);
    return (Object *)(large + 1);
}

static void visit_pages(ZrVm *vm, Page *page, unsigned needed_flags, ObjectVisitor *visit) {
    const OldSpace *old = &vm->heap.old;
    for (; page; page = page->next) {
        for (char *at = page->bytes; at < page->bytes + PAGE_BYTES;) {
            if (at == old->next && at != old->end) {
                at = old->end; // the open run has no header
                continue;
            }
            Object *object = (Object *)at;
            ASSERT(object->words > 0);
            at += object_size(object);
            if (object->kind != KIND_FREE && (object->flags & needed_flags) == needed_flags) visit(vm, object);
        }
    }
}

void zr_visit_old_objects(ZrVm *vm, ObjectVisitor *visit) {
    OldSpace *old = &vm->heap.old;
    visit_pages(vm, old->pages, 0, visit);
    visit_pages(vm, old->unswept, FLAG_MARKED, visit);
    for (LargeObject *large = old->large_objects; large; large = large->next) visit(vm, (Object *)(large + 1));
}

static ALWAYS_INLINE void finalise(ZrVm *vm, Object *object) {
    if (LIKELY(!kind_is_pinned(object->kind))) return;
    const KindHooks *hooks = zr_kinds[object->kind].hooks;
    if (hooks && hooks->finalise) hooks->finalise(vm, object);
}

static void free_stretch(ZrVm *vm, char *start, const char *end) {
    if (vm->options.stress & STRESS_COLLECT) memset(start, 0xDB, (size_t)(end - start));
    add_free_run(&vm->heap.old, start, (size_t)(end - start));
}

// Returns whether anything in the page lives.
static bool sweep_page(ZrVm *vm, Page *page) {
    char *end = page->bytes + PAGE_BYTES, *dead = page->bytes;
    size_t freed = 0;
    for (char *at = page->bytes; at < end;) {
        Object *object = (Object *)at;
        size_t size = object->words * sizeof(Value);
        ASSERT(size > 0 && at + size <= end);
        PREFETCH(MIN(end - at, SWEEP_AHEAD) + at);
        if (object->flags & FLAG_MARKED) {
            object->flags &= (uint8_t)~FLAG_MARKED;
            if (dead != at) free_stretch(vm, dead, at);
            dead = at + size;
        } else if (object->kind != KIND_FREE) {
            finalise(vm, object);
            freed += size;
        }
        at += size;
    }
    ASSERT(freed <= vm->heap.used);
    vm->heap.used -= freed;
    if (dead == page->bytes) return false;
    free_stretch(vm, dead, end);
    return true;
}

static void sweep_large_objects(ZrVm *vm) {
    for (LargeObject *large = vm->heap.old.large_objects, *next; large; large = next) {
        Object *object = (Object *)(large + 1);
        next = large->next;
        if (object->flags & FLAG_MARKED) {
            object->flags &= (uint8_t)~FLAG_MARKED;
            continue;
        }
        finalise(vm, object);
        if (next) next->previous = large->previous;
        *(large->previous ? &large->previous->next : &vm->heap.old.large_objects) = next;
        free_memory(vm, large, sizeof *large + large->size);
    }
}

void zr_start_sweep(ZrVm *vm) {
    OldSpace *old = &vm->heap.old;
    ASSERT(!old->unswept);
    close_run(old);
    memset((void *)old->exact_runs, 0, sizeof old->exact_runs);
    old->medium_runs = old->long_runs = NULL;
    old->unswept = old->pages;
    old->pages = NULL;
    sweep_large_objects(vm);
}

void zr_sweep_pages(ZrVm *vm, size_t count) {
    OldSpace *old = &vm->heap.old;
    for (; old->unswept && count > 0; count--) {
        Page *page = old->unswept;
        old->unswept = page->next;
        if (sweep_page(vm, page)) {
            page->next = old->pages;
            old->pages = page;
        } else {
            add_spare_page(old, page, true);
        }
    }
}
