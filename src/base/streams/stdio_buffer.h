// A look into the buffers of stdio, which standard C does not offer.
//
// The host and our machines use the same standard streams, so the only place where bytes can wait without getting out
// of order is the stream's own buffer. But we must know beforehand whether a call of stdio would reach the system,
// where it could block, be interrupted or raise a signal. Each C library tells that in its own way, by the fields that
// its getc and putc macros use or by <stdio_ext.h>. For any other, each answer here is the one that is slow but safe.
//
// Hold the stream's lock for all of these.
#ifndef ZR_BASE_STREAMS_STDIO_BUFFER_H
#define ZR_BASE_STREAMS_STDIO_BUFFER_H

#include "base/text/text.h"

#include <stdio.h>

#if defined(_IO_EOF_SEEN)
#define STDIO_IS_GNU
#include <stdio_ext.h>
#elif defined(__SLBF) && (defined(__APPLE__) || defined(__FreeBSD__) || defined(__NetBSD__) || defined(__OpenBSD__))
#define STDIO_IS_BSD
#elif (defined(__linux__) && !defined(__GLIBC__) && !defined(__ANDROID__)) || defined(__wasi__) || defined(__OpenBSD__)
#define STDIO_IS_OPAQUE // musl, and others that hide their fields but have its functions
#include <stdio_ext.h>
#elif defined(_WIN32) && !defined(_UCRT) && !defined(_MSC_VER)
#define STDIO_IS_MSVCRT
#elif defined(_WIN32)
#define STDIO_IS_UCRT
#else
#define IS_STDIO_KNOWN false
#endif

#ifndef IS_STDIO_KNOWN
#define IS_STDIO_KNOWN true
#endif

// ---- Locking

#if defined(_WIN32)
static inline void lock_stream(FILE *stream) { _lock_file(stream); }
static inline bool try_lock_stream(FILE *stream) { return _lock_file(stream), true; }
static inline void unlock_stream(FILE *stream) { _unlock_file(stream); }
#elif defined(__wasi__) // which has one thread
static inline void lock_stream(MAYBE_UNUSED FILE *stream) {}
static inline bool try_lock_stream(MAYBE_UNUSED FILE *stream) { return true; }
static inline void unlock_stream(MAYBE_UNUSED FILE *stream) {}
#else
static inline void lock_stream(FILE *stream) { flockfile(stream); }
static inline bool try_lock_stream(FILE *stream) { return ftrylockfile(stream) == 0; }
static inline void unlock_stream(FILE *stream) { funlockfile(stream); }
#endif

// ---- Input

// What getc would give next without asking the system.
static ALWAYS_INLINE Text input_buffer(MAYBE_UNUSED FILE *stream) {
#if defined(STDIO_IS_GNU)
    return (Text){stream->_IO_read_ptr, (size_t)(stream->_IO_read_end - stream->_IO_read_ptr)};
#elif defined(STDIO_IS_BSD)
    return (Text){(const char *)stream->_p, (size_t)MAX(stream->_r, 0)};
#elif defined(STDIO_IS_OPAQUE)
    Text text = {0};
    text.bytes = __freadptr(stream, &text.size);
    return text;
#elif defined(STDIO_IS_MSVCRT)
    return (Text){stream->_ptr, (size_t)MAX(stream->_cnt, 0)};
#elif defined(STDIO_IS_UCRT)
    char **next;
    int *count;
    _get_stream_buffer_pointers(stream, NULL, &next, &count);
    return (Text){*next, (size_t)MAX(*count, 0)};
#else
    return TEXT("");
#endif
}

// Takes so many of those bytes.
static ALWAYS_INLINE void skip_in_input_buffer(MAYBE_UNUSED FILE *stream, MAYBE_UNUSED size_t size) {
#if defined(STDIO_IS_GNU)
    stream->_IO_read_ptr += size;
#elif defined(STDIO_IS_BSD)
    stream->_p += size;
    stream->_r -= (int)size;
#elif defined(STDIO_IS_OPAQUE)
    __freadptrinc(stream, size);
#else
    while (size--) getc(stream);
#endif
}

// Whether that buffer holds only what came back by ungetc, and the stream's own has more.
static inline bool has_input_behind_buffer(MAYBE_UNUSED FILE *stream) {
#if defined(STDIO_IS_GNU)
    enum { IN_BACKUP = 0x100 };
    return (stream->_flags & IN_BACKUP) && stream->_IO_save_base < stream->_IO_save_end;
#elif defined(STDIO_IS_BSD) && (defined(__NetBSD__) || defined(__OpenBSD__))
    return stream->_ur > 0 && ((const struct __sbuf *)(const void *)stream->_ext._base)->_base;
#elif defined(STDIO_IS_BSD)
    return stream->_ur > 0 && stream->_ub._base;
#else
    return false;
#endif
}

// ---- Output

typedef struct {
    size_t capacity;  // 0 if it is not known, or the stream has no buffer yet
    size_t used;      // may be wrong if the capacity is not known
    const char *text; // of the used part; NULL if it cannot be seen
    bool is_by_line;
} OutputBuffer;

static inline OutputBuffer output_buffer(MAYBE_UNUSED FILE *stream) {
#if defined(STDIO_IS_GNU)
    return (OutputBuffer){(size_t)(stream->_IO_buf_end - stream->_IO_buf_base),
                          (size_t)(stream->_IO_write_ptr - stream->_IO_write_base), stream->_IO_write_base,
                          __flbf(stream)};
#elif defined(STDIO_IS_BSD)
    return (OutputBuffer){(size_t)stream->_bf._size, (size_t)(stream->_p - stream->_bf._base),
                          (const char *)stream->_bf._base, stream->_flags & __SLBF};
#elif defined(STDIO_IS_OPAQUE)
    return (OutputBuffer){__fbufsize(stream), __fpending(stream), NULL, __flbf(stream)};
#else
    return (OutputBuffer){0};
#endif
}

// Adds text for which the buffer has room.
static inline bool add_to_output_buffer(FILE *stream, Text text) {
#ifdef STDIO_IS_GNU
    if ((ptrdiff_t)text.size <= stream->_IO_write_end - stream->_IO_write_ptr) {
        memcpy(stream->_IO_write_ptr, text.bytes, text.size);
        stream->_IO_write_ptr += text.size;
        return true;
    }
#endif
    return fwrite(text.bytes, 1, text.size, stream) == text.size;
}

static inline void empty_output_buffer(MAYBE_UNUSED FILE *stream) {
#if defined(STDIO_IS_GNU) || defined(STDIO_IS_OPAQUE)
    __fpurge(stream);
#elif defined(STDIO_IS_BSD)
    fpurge(stream);
#endif
}

// Makes ferror true.
static inline void mark_stream_as_failed(MAYBE_UNUSED FILE *stream) {
#if defined(STDIO_IS_GNU)
    stream->_flags |= _IO_ERR_SEEN;
#elif defined(STDIO_IS_BSD)
    stream->_flags |= __SERR;
#elif defined(STDIO_IS_OPAQUE)
    __fseterr(stream);
#endif
}

#endif
