// Touching a page for the first time costs more than filling it, above all in a virtual machine. So with the GNU C
// library, a heap that has grown large asks for huge pages, and no heap is quick to give memory back.
#include "base/process/heap.h"

#include "base/core/portable.h"

#include <stdlib.h>

#if defined(__GLIBC__) && defined(__linux__) && !defined(ZR_PORTABLE)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 * 1024 * 1024,
    LARGE_HEAP = 3 * HUGE_PAGE,  // below this, a huge page that is half used would be too much waste
    LARGE_BLOCK = 2 * HUGE_PAGE, // it is mapped by itself, where it can grow without being copied
    KEPT_FREE = 8 * HUGE_PAGE,
};

static struct {
    uintptr_t start, end; // of the memory that malloc has from sbrk, when it was last looked at
} heap;

// Advice that is not taken does no harm.
static void ask_for_huge_pages(uintptr_t start, uintptr_t end) {
    start -= start % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise((void *)start, end - start, MADV_HUGEPAGE);
}

// A huge page needs all its 2 MiB to be there before the first byte is touched, so the heap must grow by several.
static void follow_heap(void) {
    uintptr_t end = (uintptr_t)sbrk(0);
    if (end > heap.end && end - heap.start >= LARGE_HEAP) {
        mallopt(M_TOP_PAD, 4 * HUGE_PAGE);
        ask_for_huge_pages(heap.start, end);
    }
    heap.end = end;
}

static void *resize_and_advise(void *context, void *block, size_t old_size, size_t new_size) {
    void *resized = zr_system_allocator().resize(context, block, old_size, new_size);
    if (resized && new_size >= LARGE_BLOCK) ask_for_huge_pages((uintptr_t)resized, (uintptr_t)resized + new_size);
    follow_heap();
    return resized;
}

Allocator zr_process_allocator(void) {
    if (!heap.start) {
        heap.start = heap.end = (uintptr_t)sbrk(0);
        mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
        mallopt(M_TRIM_THRESHOLD, KEPT_FREE);
    }
    return (Allocator){resize_and_advise, NULL};
}
#else
Allocator zr_process_allocator(void) { return zr_system_allocator(); }
#endif
