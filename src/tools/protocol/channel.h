// Messages as both editor protocols frame them: a header with `Content-Length`, an empty line, and that many bytes.
//
// Input is read from a descriptor and buffered here, so that a debugger can ask whether a message has come without
// waiting for one.
#ifndef QZ_TOOLS_PROTOCOL_CHANNEL_H
#define QZ_TOOLS_PROTOCOL_CHANNEL_H

#include "base/text/text.h"

#include <stdio.h>

enum { MOST_HEADER_LINE_SIZE = 1024, MOST_MESSAGE_SIZE = 256 << 20 };

// Start one as `Channel channel = {.input = STANDARD_INPUT, .output = stdout};`.
typedef struct {
    int input;
    FILE *output;
    const char *fault; // why the input could not be read, or NULL if it just ended
    size_t next, end;
    char buffer[4096];
} Channel;

// Waits for the next message. False if there will be no more.
bool qz_channel_receive(Channel *channel, Arena *arena, Text *message);

// Whether a message has begun to arrive, or the input has ended.
bool qz_channel_is_ready(Channel *channel);

// False if nobody listens any more.
bool qz_channel_send(Channel *channel, Text message);

#endif
