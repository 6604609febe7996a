#include "tools/protocol/channel.h"

#include "base/files/filesystem.h"
#include "base/number/number.h"
#include "base/streams/standard_output.h"
#include "base/text/ascii.h"

#include <errno.h>

// Refills the buffer if it is empty. False if nothing happened in time; at the end of the input it stays empty.
static bool fill(Channel *channel, int milliseconds) {
    if (channel->next < channel->end) return true;
    size_t size = sizeof channel->buffer;
    int error = zr_read_descriptor(channel->input, milliseconds, channel->buffer, &size);
    channel->next = 0;
    channel->end = error ? 0 : size;
    return error != EAGAIN;
}

static bool await_bytes(Channel *channel) {
    while (!fill(channel, 1000)) continue;
    return channel->next < channel->end;
}

bool qz_channel_is_ready(Channel *channel) { return fill(channel, 0); }

static bool refuse(Channel *channel, const char *fault) {
    channel->fault = fault;
    return false;
}

// Gives the line in lower case, without its spaces.
static bool read_header_line(Channel *channel, char bytes[MOST_HEADER_LINE_SIZE], Text *line) {
    *line = (Text){bytes, 0};
    while (await_bytes(channel)) {
        char byte = channel->buffer[channel->next++];
        if (byte == '\n') return true;
        if (line->size == MOST_HEADER_LINE_SIZE) return refuse(channel, "a line of a header is too long");
        if (!is_ascii_space(byte)) bytes[line->size++] = ascii_lower(byte);
    }
    return refuse(channel, "the input ends within a header");
}

static bool read_header(Channel *channel, size_t *size) {
    const Text field = TEXT("content-length:");
    char bytes[MOST_HEADER_LINE_SIZE];
    double length = -1;
    Text line;
    do {
        if (!read_header_line(channel, bytes, &line)) return false;
        if (text_has_prefix(line, field) &&
            zr_read_decimal(text_from(line, field.size), &length) != line.size - field.size)
            length = -1;
    } while (line.size);
    if (length < 0) return refuse(channel, "a header lacks a valid Content-Length");
    if (length > MOST_MESSAGE_SIZE) return refuse(channel, "a message is larger than 256 MiB");
    *size = (size_t)length;
    return true;
}

bool qz_channel_receive(Channel *channel, Arena *arena, Text *message) {
    size_t missing;
    if (!await_bytes(channel) || !read_header(channel, &missing)) return false;
    TextBuilder body = {.arena = arena};
    while (missing) {
        if (!await_bytes(channel)) return refuse(channel, "the input ends within a message");
        Text part = {channel->buffer + channel->next, channel->end - channel->next};
        if (part.size > missing) part.size = missing;
        zr_append(&body, part);
        channel->next += part.size;
        missing -= part.size;
    }
    *message = zr_built_text(&body);
    return true;
}

static bool put(Channel *channel, Text text) { return zr_write_to_stream(channel->output, text, SIGNALS_IGNORED) == 0; }

bool qz_channel_send(Channel *channel, Text message) {
    char header[64];
    snprintf(header, sizeof header, "Content-Length: %lu\r\n\r\n", (unsigned long)message.size);
    return put(channel, text_of(header)) && put(channel, message) && put(channel, TEXT(""));
}
