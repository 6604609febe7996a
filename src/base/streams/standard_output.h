// Writing to stdout and stderr, in order with whoever else uses them and with nothing lost.
//
// Text waits in the stream's own buffer, as it would after fwrite. But stdio drops that buffer if a signal interrupts
// its write or a pipe that does not block is full, so we empty it ourselves, by base/files/safe_write.h.
#ifndef ZR_BASE_STREAMS_STANDARD_OUTPUT_H
#define ZR_BASE_STREAMS_STANDARD_OUTPUT_H

#include "base/files/filesystem.h"
#include "base/files/safe_write.h"

// Empty text flushes. Gives 0, or an errno value; after a failure, ferror is true and the buffer is empty.
int zr_write_to_stream(FILE *stream, Text text, WriteSignals signals);

// As fprintf, for a piece of a log, which is cut at 1,000 bytes. A failure shows in ferror.
void zr_log(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);
void zr_log_list(FILE *stream, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

// stdout or stderr if it leads to that file, or else NULL.
FILE *zr_stream_to_file(FileStatus file);

#endif
