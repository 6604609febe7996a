// Reading a pipe waits only as long as it is told to.
#include "base/files/filesystem.h"
#include "check.h"

#include <errno.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#define pipe(ends) _pipe(ends, 4096, _O_BINARY)
#define write _write
#else
#include <unistd.h>
#endif

int main(void) {
    int ends[2];
    if (!CHECK(pipe(ends) == 0)) return finish_checks();
    char bytes[16];
    size_t size = sizeof bytes;
    CHECK(zr_read_descriptor(ends[0], 0, bytes, &size) == EAGAIN);
    CHECK(zr_read_descriptor(ends[0], 20, bytes, &size) == EAGAIN);

    CHECK(write(ends[1], "a\r\n\x1A", 4) == 4);
    CHECK(zr_read_descriptor(ends[0], 0, bytes, &size) == 0);
    CHECK_TEXT(((Text){bytes, size}), "a\r\n\x1A");

    zr_close_descriptor(ends[1]);
    CHECK(zr_read_descriptor(ends[0], 0, bytes, &size) == 0 && size == 0);
    zr_close_descriptor(ends[0]);
    return finish_checks();
}
