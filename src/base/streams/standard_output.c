#include "base/streams/standard_output.h"

#include "base/streams/stdio_buffer.h"

#include <errno.h>

#if defined(_WIN32) || defined(__wasi__)
// Nothing interrupts a write here, so stdio can be left to itself. But it may buffer stderr.
int zr_write_to_stream(FILE *stream, Text text, WriteSignals signals) {
    (void)signals;
    if (!text.size || stream == stderr) return zr_write_by_stdio(stream, text);
    return fwrite(text.bytes, 1, text.size, stream) == text.size ? 0 : errno ? errno : EIO;
}
#else
enum {
    HEADROOM = 256,     // of the buffer is left to the host, so that its printf need not write our bytes
    MOST_UNSEEN = 4096, // bytes are left for stdio to write, since all signals are blocked meanwhile
};

static ALWAYS_INLINE bool add_if_it_can_wait(FILE *stream, Text text) {
    OutputBuffer buffer = output_buffer(stream);
    size_t capacity = buffer.text ? buffer.capacity : MIN(buffer.capacity, (size_t)MOST_UNSEEN);
    if (buffer.used + text.size + HEADROOM > capacity) return false;
    return !(buffer.is_by_line && memchr(text.bytes, '\n', text.size)) && add_to_output_buffer(stream, text);
}

// A stream may have no descriptor, and stdio settles how to buffer stdout only when it first writes to it.
static bool can_bypass_stdio(FILE *stream) {
    OutputBuffer buffer = output_buffer(stream);
    bool is_settled = buffer.text || (buffer.capacity && !buffer.is_by_line);
    return IS_STDIO_KNOWN && (is_settled || stream == stderr) && fileno(stream) >= 0;
}

// The text is all that the buffer holds, or else the buffer is empty.
static int bypass_stdio(FILE *stream, Text text, WriteSignals signals) {
    int error = zr_write_descriptor(fileno(stream), &text, signals);
    empty_output_buffer(stream);
    fflush(stream); // writes nothing, but has stdio forget its place in the file
    return error;
}

static int flush(FILE *stream, WriteSignals signals) {
    OutputBuffer buffer = output_buffer(stream);
    if (!buffer.used && IS_STDIO_KNOWN) return 0;
    return buffer.text && can_bypass_stdio(stream) ? bypass_stdio(stream, (Text){buffer.text, buffer.used}, signals)
                                                   : zr_write_by_stdio(stream, TEXT(""));
}

static NEVER_INLINE int flush_and_write(FILE *stream, Text text, WriteSignals signals) {
    int error = flush(stream, signals);
    if (!error && text.size && !add_if_it_can_wait(stream, text))
        error = can_bypass_stdio(stream) ? bypass_stdio(stream, text, signals) : zr_write_by_stdio(stream, text);
    if (error) {
        empty_output_buffer(stream);
        mark_stream_as_failed(stream);
    }
    return error;
}

int zr_write_to_stream(FILE *stream, Text text, WriteSignals signals) {
    lock_stream(stream);
    int error = text.size && add_if_it_can_wait(stream, text) ? 0 : flush_and_write(stream, text, signals);
    unlock_stream(stream);
    return error;
}
#endif

void zr_log_list(FILE *stream, const char *format, va_list arguments) {
    char piece[1001];
    if (vsnprintf(piece, sizeof piece, format, arguments) > 0)
        zr_write_to_stream(stream, text_of(piece), SIGNALS_MAY_KILL);
}

void zr_log(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    zr_log_list(stream, format, arguments);
    va_end(arguments);
}

FILE *zr_stream_to_file(FileStatus file) {
    if (is_same_file(file, zr_descriptor_status(fileno(stdout)))) return stdout;
    return is_same_file(file, zr_descriptor_status(fileno(stderr))) ? stderr : NULL;
}
