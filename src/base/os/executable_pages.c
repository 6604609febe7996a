#include "base/os/executable_pages.h"

#include "base/core/invariant.h"

#if !defined(_WIN32) && !defined(__wasm__) && !defined(ZR_NO_JIT)
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static PageStatus last_failure(void) { return errno == ENOMEM || errno == EAGAIN ? PAGES_EXHAUSTED : PAGES_REFUSED; }

size_t zr_page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

PageStatus zr_map_code_pages(size_t size, char **pages) {
    ASSERT(size && size % zr_page_size() == 0);
    *pages = mmap(NULL, size, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return *pages == MAP_FAILED ? last_failure() : PAGES_OK;
}

void zr_unmap_code_pages(char *pages, size_t size) {
    ASSERT((uintptr_t)pages % zr_page_size() == 0);
    munmap(pages, size);
}

PageStatus zr_write_code(char *address, const void *bytes, size_t size) {
    size_t lead = (uintptr_t)address % zr_page_size();
    if (mprotect(address - lead, lead + size, PROT_READ | PROT_WRITE) != 0) return last_failure();
    memcpy(address, bytes, size);
    return mprotect(address - lead, lead + size, PROT_READ | PROT_EXEC) == 0 ? PAGES_OK : PAGES_REFUSED;
}
#else
size_t zr_page_size(void) { return 4096; }

PageStatus zr_map_code_pages(size_t size, char **pages) {
    (void)size, (void)pages;
    return PAGES_REFUSED;
}

void zr_unmap_code_pages(char *pages, size_t size) { (void)pages, (void)size; }

PageStatus zr_write_code(char *address, const void *bytes, size_t size) {
    (void)address, (void)bytes, (void)size;
    return PAGES_REFUSED;
}
#endif
