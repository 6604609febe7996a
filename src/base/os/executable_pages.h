// Pages for machine code. At any time each is either writable or executable, never both.
#ifndef ZR_BASE_OS_EXECUTABLE_PAGES_H
#define ZR_BASE_OS_EXECUTABLE_PAGES_H

#include "base/core/portable.h"

typedef enum { PAGES_OK, PAGES_EXHAUSTED, PAGES_REFUSED } PageStatus;

size_t zr_page_size(void);

// New pages are executable and hold zeros.
PageStatus zr_map_code_pages(size_t size, char **pages);
void zr_unmap_code_pages(char *pages, size_t size);

// Makes the pages concerned writable for as long as the copy takes. No other thread may be running code in them.
PageStatus zr_write_code(char *address, const void *bytes, size_t size);

#endif
