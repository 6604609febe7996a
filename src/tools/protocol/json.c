#include "tools/protocol/json.h"

#include "base/core/invariant.h"
#include "base/number/number.h"
#include "base/text/ascii.h"
#include "base/text/utf8.h"

typedef struct {
    Arena *arena;
    Text rest;
} Reader;

static bool take(Reader *reader, Text expected) {
    if (!text_has_prefix(reader->rest, expected)) return false;
    reader->rest = text_from(reader->rest, expected.size);
    return true;
}

static void skip_space(Reader *reader) {
    while (take(reader, TEXT(" ")) || take(reader, TEXT("\n")) || take(reader, TEXT("\r")) || take(reader, TEXT("\t")))
        continue;
}

static bool take_token(Reader *reader, Text token) {
    skip_space(reader);
    return take(reader, token);
}

// Takes `\uXXXX` if its value lies in the range.
static bool take_unit(Reader *reader, uint32_t least, uint32_t most, uint32_t *unit) {
    uint64_t value;
    if (!text_has_prefix(reader->rest, TEXT("\\u")) || read_hexadecimal(text_from(reader->rest, 2), 4, &value) != 4)
        return false;
    if (value < least || value > most) return false;
    *unit = (uint32_t)value;
    reader->rest = text_from(reader->rest, 6);
    return true;
}

static bool read_escape(Reader *reader, TextBuilder *out) {
    uint32_t code, low;
    if (take_unit(reader, 0, 0xFFFF, &code)) {
        if (code >= 0xD800 && code <= 0xDBFF && take_unit(reader, 0xDC00, 0xDFFF, &low))
            code = join_surrogates(code, low);
        char bytes[UTF8_MAX_SIZE];
        zr_append(out, is_code_point(code) ? (Text){bytes, zr_utf8_encode(code, bytes)} : REPLACEMENT_TEXT);
        return true;
    }
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = reader->rest.size < 2 ? NULL : memchr(letters, reader->rest.bytes[1], sizeof letters - 1);
    if (!letter) return false;
    zr_append_byte(out, (uint8_t)meanings[letter - letters]);
    reader->rest = text_from(reader->rest, 2);
    return true;
}

static bool read_string(Reader *reader, Text *string) {
    if (!take_token(reader, TEXT("\""))) return false;
    TextBuilder out = {.arena = reader->arena};
    for (;;) {
        Text plain = {reader->rest.bytes, 0};
        for (; plain.size < reader->rest.size; plain.size++) {
            uint8_t byte = (uint8_t)plain.bytes[plain.size];
            if (byte == '"' || byte == '\\' || byte < ' ') break;
        }
        zr_append(&out, plain);
        reader->rest = text_from(reader->rest, plain.size);
        if (take(reader, TEXT("\""))) break;
        if (!text_has_prefix(reader->rest, TEXT("\\")) || !read_escape(reader, &out)) return false;
    }
    *string = zr_built_text(&out);
    return true;
}

static bool read_number(Reader *reader, double *number) {
    bool is_negative = take(reader, TEXT("-"));
    size_t size = zr_read_decimal(reader->rest, number);
    reader->rest = text_from(reader->rest, size);
    if (size && is_negative) *number = -*number;
    return size > 0;
}

static Json *read_value(Reader *reader, int depth);

static bool read_children(Reader *reader, Json *parent, Text closer, int depth) {
    if (depth == MOST_JSON_DEPTH) return false;
    if (take_token(reader, closer)) return true;
    Json **link = &parent->first;
    do {
        Text key = TEXT("");
        if (parent->kind == JSON_OBJECT && !(read_string(reader, &key) && take_token(reader, TEXT(":")))) return false;
        Json *child = read_value(reader, depth + 1);
        if (!child) return false;
        child->key = key;
        *link = child;
        link = &child->next;
    } while (take_token(reader, TEXT(",")));
    return take_token(reader, closer);
}

static JsonKind read_kind(Reader *reader) {
    if (take(reader, TEXT("null"))) return JSON_NULL;
    if (take(reader, TEXT("false"))) return JSON_FALSE;
    if (take(reader, TEXT("true"))) return JSON_TRUE;
    if (take(reader, TEXT("["))) return JSON_ARRAY;
    if (take(reader, TEXT("{"))) return JSON_OBJECT;
    return text_has_prefix(reader->rest, TEXT("\"")) ? JSON_STRING : JSON_NUMBER;
}

static Json *read_value(Reader *reader, int depth) {
    skip_space(reader);
    Json *json = ARENA_NEW(reader->arena, Json);
    json->source = reader->rest;
    json->kind = read_kind(reader);
    if (json->kind == JSON_NUMBER && !read_number(reader, &json->number)) return NULL;
    if (json->kind == JSON_STRING && !read_string(reader, &json->string)) return NULL;
    if (json->kind == JSON_ARRAY && !read_children(reader, json, TEXT("]"), depth)) return NULL;
    if (json->kind == JSON_OBJECT && !read_children(reader, json, TEXT("}"), depth)) return NULL;
    json->source.size -= reader->rest.size;
    return json;
}

const Json *qz_json_read(Arena *arena, Text text) {
    if (!text.size || zr_utf8_valid_size(text) != text.size) return NULL;
    Reader reader = {arena, text};
    const Json *json = read_value(&reader, 0);
    skip_space(&reader);
    return reader.rest.size ? NULL : json;
}

const Json *qz_json_get(const Json *json, const char *path) {
    while (json && *path) {
        Text key = {path, strcspn(path, ".")};
        path += key.size + (path[key.size] == '.');
        json = json->kind == JSON_OBJECT ? json->first : NULL;
        while (json && !text_equals(json->key, key)) json = json->next;
    }
    return json;
}

static const Json *get_of_kind(const Json *json, const char *path, JsonKind kind) {
    json = qz_json_get(json, path);
    return json && json->kind == kind ? json : NULL;
}

Text qz_json_text(const Json *json, const char *path) {
    json = get_of_kind(json, path, JSON_STRING);
    return json ? json->string : TEXT("");
}

int32_t qz_json_integer(const Json *json, const char *path, int32_t otherwise) {
    json = get_of_kind(json, path, JSON_NUMBER);
    return json && json->number >= INT32_MIN && json->number <= INT32_MAX ? (int32_t)json->number : otherwise;
}

bool qz_json_is_true(const Json *json, const char *path) { return get_of_kind(json, path, JSON_TRUE) != NULL; }

const Json *qz_json_items(const Json *json, const char *path) {
    json = get_of_kind(json, path, JSON_ARRAY);
    return json ? json->first : NULL;
}

static void write_string(TextBuilder *out, Text text) {
    zr_append_byte(out, '"');
    while (text.size) {
        uint32_t code = 0, size = zr_utf8_decode(text, &code);
        if (!size)
            zr_append(out, REPLACEMENT_TEXT);
        else if (code == '\n')
            zr_append(out, TEXT("\\n"));
        else if (code < ' ')
            zr_append_format(out, "\\u%04x", (unsigned)code);
        else if (code == '"' || code == '\\')
            zr_append_format(out, "\\%c", (char)code);
        else
            zr_append(out, (Text){text.bytes, size});
        text = text_from(text, size ? size : 1);
    }
    zr_append_byte(out, '"');
}

static void write_separator(TextBuilder *out) {
    if (out->bytes.count && LAST(&out->bytes) != '[' && LAST(&out->bytes) != '{') zr_append_byte(out, ',');
}

void qz_json_write_list(TextBuilder *out, const char *pattern, va_list arguments) {
    for (; *pattern; pattern++) {
        if (*pattern != '%') {
            zr_append_byte(out, *pattern == '\'' ? '"' : (uint8_t)*pattern);
            continue;
        }
        switch (*++pattern) {
        case 's': write_string(out, text_of(va_arg(arguments, const char *))); break;
        case 't': write_string(out, va_arg(arguments, Text)); break;
        case 'd': zr_append_format(out, "%d", va_arg(arguments, int)); break;
        case 'b': zr_append(out, va_arg(arguments, int) ? TEXT("true") : TEXT("false")); break;
        case 'r': zr_append(out, va_arg(arguments, Text)); break;
        case ',': write_separator(out); break;
        default: ASSERT_SAYING(false, "a pattern uses only the directives that json.h lists");
        }
    }
}

void qz_json_write(TextBuilder *out, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    qz_json_write_list(out, pattern, arguments);
    va_end(arguments);
}
