// The one reader of standard input, for Quartz, Atlas77 and the prompts.
//
// It reads through stdio's `stdin`, and leaves there all that it does not hand out. So any number of machines, on any
// threads, can take turns with each other and with the host's fgets, and each gets whole lines. It decodes as
// base/text/encoding.h says. A line ends in LF or CRLF; only in an input that has no LF at all does a lone CR end one.
#ifndef ZR_BASE_STREAMS_STANDARD_INPUT_H
#define ZR_BASE_STREAMS_STANDARD_INPUT_H

#include "base/text/text.h"

typedef struct {
    bool wants_all; // that is left, in place of a line without its end
    bool is_first;  // the host may have put another file in the input's place; cleared once that is looked into

    // Asked before each short wait, and now and then in a long text, with the bytes gathered so far.
    bool (*may_go_on)(void *context, size_t gathered);
    // Gives the place for the text, or NULL. It is UTF-8 but for stray bytes, which the caller may refuse.
    char *(*make_room)(void *context, size_t size);
    void *context;

    uint64_t lines_before; // is set with INPUT_TAKEN
    const char *fault;     // is set with INPUT_FAILED
} InputRequest;

typedef enum {
    INPUT_TAKEN,
    INPUT_ENDED,
    INPUT_FAILED,
    INPUT_GIVEN_UP, // by one of the two functions; what was gathered waits for the next request
} InputStatus;

InputStatus zr_take_input(InputRequest *request);

// Whether bytes have been read from the system that nobody has taken yet.
bool zr_has_buffered_input(void);

#endif
