#include "bytecode/quote.h"

#include "base/utf8.h"

// Not a control character, nor one that is blank or changes the direction of the text.
static bool is_visible(uint32_t code) {
    return code >= ' ' && (code < 0x7F || code > 0xA0) && (code < 0x2000 || code > 0x200F) &&
           (code < 0x2028 || code > 0x202F) && (code < 0x205F || code > 0x206F) && code != 0xFEFF;
}

void zr_print_quoted(TextBuilder *out, Text text, char quote) {
    zr_append_byte(out, (uint8_t)quote);
    for (size_t at = 0; at < text.size;) {
        uint32_t code = 0, size = zr_utf8_decode(text_from(text, at), &code);
        if (code == (uint8_t)quote || code == '\\')
            zr_append_format(out, "\\%c", (char)code);
        else if (code == '\n' || code == '\t')
            zr_append_format(out, "\\%c", code == '\n' ? 'n' : 't');
        else if (is_visible(code))
            zr_append(out, (Text){text.bytes + at, size});
        else if (size > 1)
            zr_append_format(out, "\\u{%X}", code);
        else
            zr_append_format(out, "\\x%02X", (uint8_t)text.bytes[at]);
        at += MAX(size, 1);
    }
    zr_append_byte(out, (uint8_t)quote);
}
