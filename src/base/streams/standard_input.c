// A line that lies whole in stdio's buffer is handed out from there. Any other is gathered in a buffer of ours, and
// what is not handed out goes back by ungetc. Where stdio will not take it, it stays here for the next request.
#include "base/streams/standard_input.h"

#include "base/core/invariant.h"
#include "base/files/filesystem.h"
#include "base/os/platform.h"
#include "base/streams/stdio_buffer.h"
#include "base/text/encoding.h"

#include <errno.h>
#include <stdlib.h>

enum {
    WAIT_MILLISECONDS = 10,
    GATHERED_IN_A_STEP = 64 * 1024,
    LONGEST_TYPED_LINE = 16 * 1024,
    // ungetc is slow, so only so much goes back before each wait, and at the end of a request.
    RETURNED_TO_WAIT = 4096,
    RETURNED_AT_LAST = 1024 * 1024,
};

enum { END_OF_INPUT = -1 }; // in place of an errno value

// A process has one standard input, so this is global. The lock of `stdin` guards it.
static struct {
    FileStatus file;
    bool is_detected;
    Encoding encoding;
    uint64_t lines_taken;

    char *bytes; // as they came; NULL if none is gathered
    size_t start, end, capacity;
    size_t searched; // so many after `start` hold no line feed
} input;

// ---- Gathering

static Text gathered(void) {
    return input.bytes ? (Text){input.bytes + input.start, input.end - input.start} : TEXT("");
}

static void drop(size_t size) {
    ASSERT(size <= gathered().size);
    input.start += size;
    input.searched = 0;
    if (input.start < input.end) return;
    free(input.bytes);
    input.bytes = NULL;
    input.start = input.end = input.capacity = 0;
}

static void give_back(size_t most) {
    if (!IS_STDIO_KNOWN || gathered().size > most) return;
    while (input.end > input.start && ungetc((uint8_t)input.bytes[input.end - 1], stdin) != EOF) input.end--;
    drop(0);
}

static bool reserve(size_t size) {
    if (size <= input.capacity - input.end) return true;
    size_t capacity = MAX(2 * input.end, input.end + size);
    char *bytes = realloc(input.bytes, capacity);
    if (!bytes) return false;
    input.bytes = bytes;
    input.capacity = capacity;
    return true;
}

// Has stdio fill its empty buffer, unless that would wait.
static int refill(void) {
    if (!has_input_behind_buffer(stdin) && fileno(stdin) >= 0 && !zr_await_descriptor(fileno(stdin), 0)) return EAGAIN;
    clearerr(stdin); // a terminal or a growing file goes on after its end
    int byte = getc(stdin);
    if (byte != EOF) return ungetc(byte, stdin) == EOF ? EIO : 0;
    int error = !ferror(stdin) ? END_OF_INPUT : errno == EINTR ? EAGAIN : errno;
    clearerr(stdin);
    return error;
}

// We cannot tell whether an unknown stdio would wait, and that of Windows does not read a console as Unicode.
static bool must_bypass_stdio(void) {
#ifdef _WIN32
    return zr_stream_is_terminal(stdin);
#else
    return !IS_STDIO_KNOWN;
#endif
}

static int gather_past_stdio(void) {
    size_t size = LONGEST_TYPED_LINE;
    if (!reserve(size)) return ENOMEM;
    int error = zr_read_descriptor(STANDARD_INPUT, 0, input.bytes + input.end, &size);
    if (!error) input.end += size;
    return error || size ? error : END_OF_INPUT;
}

typedef struct {
    InputRequest *request;
    bool has_waited;
    size_t pause_at; // so many bytes gathered, the step ends
} Step;

// How much of stdio's buffer can be gathered without going far beyond the line.
static size_t useful_size(const Step *step, Text buffered) {
    if (!input.is_detected) return MIN(buffered.size, ENCODING_SAMPLE - gathered().size);
    if (step->request->wants_all) return buffered.size;
    if (gathered().size % code_unit_size(input.encoding)) return 1;
    const char *line_feed = memchr(buffered.bytes, '\n', buffered.size);
    return line_feed ? (size_t)(line_feed + 1 - buffered.bytes) : buffered.size;
}

// Gives 0 if there may be more bytes now, END_OF_INPUT, or an errno value: EAGAIN ends the step.
static int gather(const Step *step) {
    Text buffered = input_buffer(stdin);
    if (!buffered.size) {
        if (gathered().size >= step->pause_at) return EAGAIN;
        // Reading a console may wait in any case, so the caller gets its turn to show a prompt.
        return !must_bypass_stdio() ? refill() : step->has_waited ? gather_past_stdio() : EAGAIN;
    }
    size_t size = useful_size(step, buffered);
    if (!reserve(size)) return ENOMEM;
    memcpy(input.bytes + input.end, buffered.bytes, size);
    input.end += size;
    skip_in_input_buffer(stdin, size);
    return 0;
}

// ---- Lines

// The size of the first gathered line with its line feed, or 0 if it has none yet.
static size_t whole_line_size(void) {
    Text text = gathered();
    size_t unit = code_unit_size(input.encoding), whole_units = text.size - text.size % unit;
    while (input.searched < whole_units) {
        const char *found = memchr(text.bytes + input.searched, '\n', whole_units - input.searched);
        if (!found) break;
        size_t at = (size_t)(found - text.bytes) / unit * unit;
        if (code_unit_at(text.bytes + at, input.encoding) == '\n') return at + unit;
        input.searched = at + unit;
    }
    input.searched = whole_units;
    return 0;
}

// An input that has no LF at all comes from a program that ends its lines with CR. Elsewhere a lone CR is data.
static void adopt_lone_returns(void) {
    size_t unit = code_unit_size(input.encoding);
    for (size_t at = input.start; at + unit <= input.end; at += unit)
        if (code_unit_at(input.bytes + at, input.encoding) == '\r')
            input.bytes[at + low_byte_offset(input.encoding)] = '\n';
    input.searched = 0;
}

// The line ends in a line feed.
static ALWAYS_INLINE Text without_line_end(Text line, Encoding encoding) {
    size_t unit = code_unit_size(encoding);
    line.size -= unit;
    if (line.size && code_unit_at(line.bytes + line.size - unit, encoding) == '\r') line.size -= unit;
    return line;
}

// Unless the request is given up, the caller takes the bytes out of the input.
static ALWAYS_INLINE InputStatus hand_out(InputRequest *request, Text bytes, Encoding encoding) {
    size_t size = bytes.size;
    if (encoding != ENCODING_UTF8) request->fault = zr_decode_utf16(bytes, encoding, NULL, &size);
    if (!request->fault) {
        char *room = request->make_room(request->context, size);
        if (!room) return INPUT_GIVEN_UP;
        if (encoding == ENCODING_UTF8)
            memcpy(room, bytes.bytes, size);
        else
            zr_decode_utf16(bytes, encoding, room, &size);
    }
    request->lines_before = input.lines_taken++;
    return request->fault ? INPUT_FAILED : INPUT_TAKEN;
}

// ---- Requests

// All that we know is of the old file, if the host has opened another or gone back to the start.
static void notice_new_file(void) {
    FileStatus file = zr_descriptor_status(fileno(stdin));
    bool is_other = file.number != input.file.number || file.device != input.file.device;
    if (!is_other && !(file.is_regular && ftell(stdin) == 0)) return;
    drop(gathered().size);
    input.file = file;
    input.is_detected = false;
    input.lines_taken = 0;
}

// A person who has typed a short line is not kept waiting for the rest of the sample.
static int detect_encoding(const Step *step) {
    int error = 0;
    while (!error && gathered().size < ENCODING_SAMPLE &&
           (input_buffer(stdin).size || !memchr(gathered().bytes, '\n', gathered().size)))
        error = gather(step);
    if (error && (error != END_OF_INPUT || !gathered().size)) return error;
    Detection found = zr_detect_encoding(gathered());
    drop(found.mark_size);
    input.is_detected = true;
    input.encoding = found.encoding;
    step->request->fault = found.refusal;
    return error;
}

// Does what can be done without waiting. False if that has not settled the request.
static bool take_step(const Step *step, InputStatus *status) {
    InputRequest *request = step->request;
    int error = input.is_detected ? 0 : detect_encoding(step);
    size_t line_size = 0;
    while (input.is_detected && !request->fault && (request->wants_all || !(line_size = whole_line_size())) && !error)
        error = gather(step);
    if (error == EAGAIN) return false;
    if (error > 0) request->fault = strerror(error);
    if (request->fault || !gathered().size) {
        *status = request->fault ? INPUT_FAILED : INPUT_ENDED;
        return true;
    }
    if (!line_size && !request->wants_all && !input.lines_taken) {
        adopt_lone_returns();
        line_size = whole_line_size();
    }
    Text bytes = {gathered().bytes, line_size ? line_size : gathered().size};
    *status = hand_out(request, line_size ? without_line_end(bytes, input.encoding) : bytes, input.encoding);
    if (*status != INPUT_GIVEN_UP) drop(bytes.size);
    return true;
}

// Another thread may keep the lock for as long as it waits in fgets, so we never wait for the lock itself.
static NEVER_INLINE InputStatus take_in_steps(InputRequest *request) {
    InputStatus status = INPUT_GIVEN_UP;
    size_t size = 0;
    for (bool has_waited = false;; has_waited = true) {
        bool is_locked = try_lock_stream(stdin);
        if (is_locked) {
            if (request->is_first || !input.is_detected) notice_new_file();
            request->is_first = false;
            bool is_settled = take_step(&(Step){request, has_waited, gathered().size + GATHERED_IN_A_STEP}, &status);
            size = gathered().size;
            give_back(is_settled ? RETURNED_AT_LAST : RETURNED_TO_WAIT);
            unlock_stream(stdin);
            if (is_settled) return status;
        }
        if (!request->may_go_on(request->context, size)) break;
        if (is_locked)
            zr_await_descriptor(fileno(stdin), WAIT_MILLISECONDS);
        else
            zr_sleep(1e-4);
    }
    if (try_lock_stream(stdin)) {
        give_back(RETURNED_AT_LAST);
        unlock_stream(stdin);
    }
    return INPUT_GIVEN_UP;
}

InputStatus zr_take_input(InputRequest *request) {
    request->fault = NULL;
    if (request->wants_all || request->is_first || !try_lock_stream(stdin)) return take_in_steps(request);
    Text line = input_buffer(stdin);
    bool is_plain = line.size && input.is_detected && input.encoding == ENCODING_UTF8 && !input.bytes;
    const char *line_feed = is_plain ? memchr(line.bytes, '\n', line.size) : NULL;
    InputStatus status = INPUT_GIVEN_UP;
    if (line_feed) {
        line.size = (size_t)(line_feed + 1 - line.bytes);
        status = hand_out(request, without_line_end(line, ENCODING_UTF8), ENCODING_UTF8);
        if (status == INPUT_TAKEN) skip_in_input_buffer(stdin, line.size);
    }
    unlock_stream(stdin);
    return line_feed ? status : take_in_steps(request);
}

bool zr_has_buffered_input(void) {
    lock_stream(stdin);
    bool has_some = gathered().size || input_buffer(stdin).size || has_input_behind_buffer(stdin);
    unlock_stream(stdin);
    return has_some;
}
