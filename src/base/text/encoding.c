#include "base/text/encoding.h"

#include "base/core/invariant.h"
#include "base/text/utf8.h"

// Most text starts with ASCII, so in UTF-16 every other one of its first bytes is zero.
static bool looks_like_utf16(Text text) {
    if (text.size < ENCODING_SAMPLE) return false;
    for (size_t at = 1; at < ENCODING_SAMPLE; at++)
        if (!text.bytes[at] == !text.bytes[at - 1]) return false;
    return true;
}

Detection zr_detect_encoding(Text start) {
    if (text_has_prefix(start, TEXT("\xFF\xFE\0\0")) || text_has_prefix(start, TEXT("\0\0\xFE\xFF")))
        return (Detection){.refusal = "the text is UTF-32; save it as UTF-8"};
    if (text_has_prefix(start, TEXT("\xFF\xFE"))) return (Detection){ENCODING_UTF16_LITTLE, .mark_size = 2};
    if (text_has_prefix(start, TEXT("\xFE\xFF"))) return (Detection){ENCODING_UTF16_BIG, .mark_size = 2};
    if (looks_like_utf16(start))
        return (Detection){.refusal = "the text seems to be UTF-16 without a byte-order mark; save it as UTF-8"};
    return (Detection){ENCODING_UTF8, .mark_size = text_has_prefix(start, TEXT("\xEF\xBB\xBF")) ? 3 : 0};
}

const char *zr_decode_utf16(Text bytes, Encoding encoding, char *out, size_t *size) {
    ASSERT(encoding != ENCODING_UTF8);
    if (bytes.size % 2) return UTF16_IS_CUT_SHORT;
    *size = 0;
    for (size_t at = 0; at < bytes.size; at += 2) {
        uint32_t code = code_unit_at(bytes.bytes + at, encoding);
        uint32_t next =
            (code & 0xFC00) == 0xD800 && at + 2 < bytes.size ? code_unit_at(bytes.bytes + at + 2, encoding) : 0;
        if ((next & 0xFC00) == 0xDC00) {
            code = join_surrogates(code, next);
            at += 2;
        }
        if (!is_code_point(code)) return "the text starts as UTF-16 but holds half of a surrogate pair";
        char unused[UTF8_MAX_SIZE];
        *size += zr_utf8_encode(code, out ? out + *size : unused);
    }
    return NULL;
}

static char *put_unit(char *out, uint32_t unit, Encoding encoding) {
    size_t low = low_byte_offset(encoding);
    out[low] = (char)(unit & 0xFF);
    out[!low] = (char)(unit >> 8);
    return out + 2;
}

size_t zr_encode_utf16(Text text, Encoding encoding, char *out) {
    ASSERT(encoding != ENCODING_UTF8 && zr_utf8_valid_size(text) == text.size);
    char *end = out;
    while (text.size) {
        uint32_t code;
        text = text_from(text, zr_utf8_decode(text, &code));
        bool is_pair = code > 0xFFFF;
        if (is_pair) end = put_unit(end, 0xD800 | (code - 0x10000) >> 10, encoding);
        end = put_unit(end, is_pair ? 0xDC00 | (code & 0x3FF) : code, encoding);
    }
    return (size_t)(end - out);
}
