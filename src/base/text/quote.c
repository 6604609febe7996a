#include "base/text/quote.h"

#include "base/text/utf8.h"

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
