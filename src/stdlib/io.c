// The module `io`: the standard streams.
#include "stdlib/system.h"

#include "base/filesystem.h"

#define INPUT_NAME "standard input"

// What has been read from standard input and not yet handed out. It lies in a Payload.
typedef struct {
    StringBuilder bytes;
    size_t start; // of the next line
    uint64_t lines_read;
    bool is_decoded; // a byte-order mark has been looked for
} Input;

NATIVE(zr_io_write) {
    StringBuilder out;
    start_builder(vm, &out);
    for (uint32_t i = 0; i < count && !out.failed; i++) zr_build_value(&out, arguments[i]);
    bool is_written = !out.failed && (out.size == 0 || zr_write_output(vm, false, builder_text(&out)));
    zr_discard_builder(&out);
    return is_written ? VALUE_NIL : VALUE_FAILED;
}

NATIVE(zr_io_error) { return zr_print(vm, true, arguments, count); }

static void close_input(void *input) { zr_discard_builder(&((Input *)input)->bytes); }

static Input *open_input(ZrVm *vm, const char *what) {
    if (!zr_expect_grant(vm, what, GRANT_INPUT)) return NULL;
    bool is_new = !is_reference(vm->kept[KEPT_INPUT]);
    Payload *payload = is_new ? zr_allocate_old(vm, KIND_PAYLOAD, sizeof(Payload) + sizeof(Input), NULL, 0)
                              : as_reference(vm->kept[KEPT_INPUT]);
    if (!payload) return NULL;
    Input *input = (Input *)payload->bytes;
    if (is_new || input->bytes.failed) {
        if (!is_new) close_input(input);
        start_builder(vm, &input->bytes);
        input->start = 0;
        payload->finalise = close_input;
        vm->kept[KEPT_INPUT] = reference_value(payload);
    }
    return input;
}

static Text unread(const Input *input) { return text_from(builder_text(&input->bytes), input->start); }

// Reads until there is a whole line, or to the end.
static bool fill(Input *input, bool wants_all) {
    StringBuilder *bytes = &input->bytes;
    for (size_t searched = 0;;) {
        Text rest = unread(input);
        if (!wants_all && memchr(rest.bytes + searched, '\n', rest.size - searched)) return true;
        if (input->start) memmove(bytes->bytes, rest.bytes, rest.size);
        input->start = 0;
        bytes->size = searched = rest.size;
        if (!flush_output(bytes->vm) || !zr_read_more(bytes, STANDARD_INPUT, INPUT_NAME)) return false;
        if (bytes->size == searched) return true;
    }
}

// An input that has no LF at all comes from a program that ends its lines with CR. Elsewhere a lone CR is data.
static void adopt_lone_returns(StringBuilder *bytes) {
    if (memchr(bytes->bytes, '\n', bytes->size)) return;
    for (size_t at = 0; at < bytes->size; at++)
        if (bytes->bytes[at] == '\r') bytes->bytes[at] = '\n';
}

static bool fill_with_text(Input *input, bool wants_all) {
    if (!fill(input, wants_all)) return false;
    if (input->is_decoded) return true;
    input->is_decoded = true;
    bool is_wide = text_has_prefix(unread(input), TEXT("\xFF\xFE")) || text_has_prefix(unread(input), TEXT("\xFE\xFF"));
    if ((is_wide && !fill(input, true)) || !zr_apply_byte_order_mark(&input->bytes, INPUT_NAME)) return false;
    if (!wants_all) adopt_lone_returns(&input->bytes);
    return true;
}

NATIVE(zr_io_read_line) {
    Input *input = open_input(vm, "io.readLine");
    if (!input || !fill_with_text(input, false)) return VALUE_FAILED;
    Text line = unread(input);
    if (line.size == 0) return VALUE_NIL;
    const char *end = memchr(line.bytes, '\n', line.size);
    if (end) line.size = (size_t)(end - line.bytes);
    input->start += line.size + (end != NULL);
    if (end && text_has_suffix(line, TEXT("\r"))) line.size--;
    return zr_checked_string(vm, line, INPUT_NAME, input->lines_read++);
}

NATIVE(zr_io_read_all) {
    Input *input = open_input(vm, "io.readAll");
    if (!input || !fill_with_text(input, true)) return VALUE_FAILED;
    Value text = zr_checked_string(vm, unread(input), INPUT_NAME, input->lines_read);
    close_input(input);
    start_builder(vm, &input->bytes);
    return text;
}
