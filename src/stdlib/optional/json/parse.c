// json.parse, as RFC 8259 has it.
//
// The parts of the containers that are still open wait on one stack. So nesting takes no C stack, and each array or
// object is made once, at its final size. Documents repeat their keys and the order of them, so both the interned keys
// and the shapes are remembered.
#include "stdlib/optional/json/json.h"

#include "base/number/number.h"
#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "vm/objects/record.h"

REGISTER_MEMBERS(json);

enum { REMEMBERED_KEYS = 128, REMEMBERED_SHAPES = 32, END_OF_TEXT = -1 };
enum { STACK, RECORD, KEYS, SHAPES = KEYS + REMEMBERED_KEYS, ROOT_COUNT = SHAPES + REMEMBERED_SHAPES };

typedef struct {
    ZrVm *vm;
    const char *start, *at, *end;
    // The innermost open container: where its parts start on the stack, or 0 outside any. Below those parts lie the
    // `base` and `in_object` of the container around it.
    uint32_t base;
    bool in_object;
    Value roots[ROOT_COUNT];
} Parser;

static int peek(const Parser *parser) { return parser->at < parser->end ? (uint8_t)*parser->at : END_OF_TEXT; }

static bool accept(Parser *parser, char character) {
    if (peek(parser) != character) return false;
    parser->at++;
    return true;
}

static ALWAYS_INLINE int peek_past_space(Parser *parser) {
    for (;; parser->at++) {
        int next = peek(parser);
        if (LIKELY(next > ' ') || (next != ' ' && next != '\n' && next != '\r' && next != '\t')) return next;
    }
}

// Names what people and other programs write that is not JSON.
static const char *explain(Text text, size_t offset) {
    Text rest = text_from(text, offset);
    if (text_has_prefix(rest, TEXT("//")) || text_has_prefix(rest, TEXT("/*"))) return "; JSON has no comments";
    if (text_has_prefix(rest, TEXT("NaN")) || text_has_prefix(rest, TEXT("Infinity")))
        return "; JSON has no NaN or Infinity";
    if (text_has_prefix(rest, TEXT("'")) || text_has_prefix(rest, TEXT("“"))) return "; JSON has only the quote `\"`";
    while (offset > 0 && is_ascii_space(text.bytes[offset - 1])) offset--;
    bool is_closing = text_has_prefix(rest, TEXT("]")) || text_has_prefix(rest, TEXT("}"));
    return is_closing && offset > 0 && text.bytes[offset - 1] == ',' ? "; JSON has no comma after the last item" : "";
}

static NEVER_INLINE Value fail(const Parser *parser, const char *expected) {
    Text text = {parser->start, (size_t)(parser->end - parser->start)};
    size_t offset = (size_t)(parser->at - parser->start);
    uint32_t code = 0;
    char found[24] = "the end of the text";
    if (zr_utf8_decode(text_from(text, offset), &code)) {
        if (code >= ' ' && code < 0x7F)
            snprintf(found, sizeof found, "`%c`", (char)code);
        else
            snprintf(found, sizeof found, "U+%04X", (unsigned)code);
    }
    LineColumn place = zr_place_in(text, offset);
    return zr_raise(parser->vm, "invalid JSON at line %u, column %u: expected %s, but found %s%s", (unsigned)place.line,
                    (unsigned)place.column, expected, found, explain(text, offset));
}

static bool push(Parser *parser, Value value) { return push_element(parser->vm, &parser->roots[STACK], value); }
static Array *stack_of(const Parser *parser) { return as_array(parser->roots[STACK]); }

// Scalars

static Value read_number(Parser *parser) {
    bool is_negative = accept(parser, '-');
    const char *digits = parser->at;
    uint32_t whole = 0;
    if (!accept(parser, '0'))
        while (is_digit(peek(parser))) whole = whole * 10 + (uint32_t)(*parser->at++ - '0');
    if (parser->at == digits) return fail(parser, "a digit");
    double number = whole;
    int next = peek(parser);
    if (next == '.' || next == 'e' || next == 'E' || parser->at - digits > 9)
        parser->at = digits + zr_read_decimal((Text){digits, (size_t)(parser->end - digits)}, &number);
    return number_value(is_negative ? -number : number);
}

static Value read_word(Parser *parser, Text word, Value value) {
    if (!text_has_prefix((Text){parser->at, (size_t)(parser->end - parser->at)}, word)) return fail(parser, "a value");
    parser->at += word.size;
    return value;
}

// Reads `u` and four digits, or as much of that as there is.
static bool read_code_unit(Parser *parser, uint32_t *unit) {
    *unit = 0;
    if (!accept(parser, 'u')) return false;
    for (int i = 0; i < 4; i++, parser->at++) {
        unsigned digit = digit_value(peek(parser));
        if (digit >= 16) return false;
        *unit = *unit * 16 + digit;
    }
    return true;
}

// After the backslash. Half of a surrogate pair is allowed in JSON but not in a string, so it is replaced.
static bool read_escape(Parser *parser, uint32_t *code) {
    static const char letters[] = JSON_ESCAPE_LETTERS, escaped[] = JSON_ESCAPED;
    const char *letter = memchr(letters, peek(parser), sizeof letters - 1);
    if (letter) {
        parser->at++;
        *code = (uint8_t)escaped[letter - letters];
        return true;
    }
    if (!read_code_unit(parser, code)) return false;
    if (is_code_point(*code)) return true;
    const char *after = parser->at;
    uint32_t low;
    bool is_pair = *code < 0xDC00 && accept(parser, '\\') && read_code_unit(parser, &low) && (low & 0xFC00) == 0xDC00;
    *code = is_pair ? join_surrogates(*code, low) : REPLACEMENT_CHARACTER;
    if (!is_pair) parser->at = after;
    return true;
}

static Value intern_key(Parser *parser, Text text) {
    if (text.size == 0) return zr_intern(parser->vm, text);
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    size_t hash = ((text.size * 31 + bytes[0]) * 31 + bytes[text.size / 2]) * 31 + bytes[text.size - 1];
    Value *known = &parser->roots[KEYS + hash % REMEMBERED_KEYS];
    if (!is_reference(*known) || !text_equals(string_text(*known), text)) *known = zr_intern(parser->vm, text);
    return *known;
}

static NEVER_INLINE Value read_escaped_string(Parser *parser, const char *start, bool interns) {
    StringBuilder out;
    start_builder(parser->vm, &out);
    for (;; start = parser->at, parser->at = skip_plain(start, parser->end)) {
        build_text(&out, (Text){start, (size_t)(parser->at - start)});
        if (out.failed || accept(parser, '"')) break;
        uint32_t code;
        bool is_escape = accept(parser, '\\');
        if (!is_escape || !read_escape(parser, &code)) {
            zr_discard_builder(&out);
            return fail(parser, is_escape ? "an escape such as \\n or \\u00e9" : "a plain character or `\"`");
        }
        char bytes[UTF8_MAX_SIZE];
        build_text(&out, (Text){bytes, zr_utf8_encode(code, bytes)});
    }
    if (!interns || out.failed) return zr_finish_builder(&out);
    Value key = intern_key(parser, builder_text(&out));
    zr_discard_builder(&out);
    return key;
}

static Value read_string(Parser *parser, bool interns) {
    const char *start = parser->at + 1;
    parser->at = skip_plain(start, parser->end);
    Text text = {start, (size_t)(parser->at - start)};
    if (!accept(parser, '"')) return read_escaped_string(parser, start, interns);
    return interns ? intern_key(parser, text) : zr_new_string(parser->vm, text);
}

static Value read_scalar(Parser *parser, int first) {
    switch (first) {
    case '"': return read_string(parser, false);
    case 't': return read_word(parser, TEXT("true"), VALUE_TRUE);
    case 'f': return read_word(parser, TEXT("false"), VALUE_FALSE);
    case 'n': return read_word(parser, TEXT("null"), VALUE_NIL);
    default: return first == '-' || is_digit(first) ? read_number(parser) : fail(parser, "a value");
    }
}

// Containers

// An object with more keys than a shape can have is a dictionary, whose keys need no interning.
static Value read_key(Parser *parser) {
    if (peek_past_space(parser) != '"') return fail(parser, "a key in double quotes");
    Value key = read_string(parser, stack_of(parser)->count - parser->base < 2 * MOST_FIELDS);
    if (key == VALUE_FAILED) return key;
    peek_past_space(parser);
    return accept(parser, ':') ? key : fail(parser, "`:`");
}

// Of the innermost open object. Keys and values alternate on the stack.
static String *key_at(const Parser *parser, size_t field) {
    return as_string(array_get(stack_of(parser), parser->base + 2 * field));
}

static Value value_at(const Parser *parser, size_t field) {
    return array_get(stack_of(parser), parser->base + 2 * field + 1);
}

static Value *remembered_shape(Parser *parser, size_t count) {
    size_t hash = count ? count + key_at(parser, 0)->hash + key_at(parser, count - 1)->hash / 2 : 0;
    return &parser->roots[SHAPES + hash % REMEMBERED_SHAPES];
}

static bool has_keys(const Parser *parser, const Shape *shape, size_t count) {
    if (shape->is_dictionary || shape->field_count != count) return false;
    for (; count; count--, shape = shape->parent)
        if (shape->name != key_at(parser, count - 1)) return false;
    return true;
}

// The general way, which also settles repeated keys: the last value wins.
static Value set_fields_one_by_one(Parser *parser, size_t count) {
    Value *record = &parser->roots[RECORD];
    *record = zr_new_object(parser->vm, count > MOST_FIELDS ? 0 : (uint32_t)count);
    for (size_t i = 0; i < count && *record != VALUE_FAILED; i++) {
        Value key = reference_value(key_at(parser, i)), value = value_at(parser, i);
        *record = count > MOST_FIELDS ? zr_set_computed_field(parser->vm, *record, key, value)
                                      : zr_set_field(parser->vm, *record, as_string(key), value);
    }
    return *record;
}

static Value make_object(Parser *parser, size_t count) {
    if (count > MOST_FIELDS) return set_fields_one_by_one(parser, count);
    Value *known = remembered_shape(parser, count);
    if (!is_reference(*known) || !has_keys(parser, as_reference(*known), count)) {
        Value record = set_fields_one_by_one(parser, count);
        if (record != VALUE_FAILED) *known = reference_value(shape_of(parser->vm, as_record(record)));
        return record;
    }
    Value record = zr_new_record(parser->vm, as_reference(*known));
    if (record == VALUE_FAILED) return record;
    for (size_t i = 0; i < count; i++) initialise_slot(parser->vm, &as_record(record)->fields[i], value_at(parser, i));
    return record;
}

static bool open_container(Parser *parser) {
    _Static_assert(MOST_ELEMENTS <= INT32_MAX / 2, "a base and a flag fit in an integer");
    if (!push(parser, integer_value((int32_t)(parser->base * 2 + parser->in_object)))) return false;
    parser->base = stack_of(parser)->count;
    parser->in_object = *parser->at++ == '{';
    return true;
}

static char closer_of(const Parser *parser) { return parser->in_object ? '}' : ']'; }

static Value close_container(Parser *parser) {
    Span parts = {parser->base, stack_of(parser)->count};
    ASSERT_SAYING(parts.start > 0, "a container is open");
    ASSERT_SAYING(!parser->in_object || (parts.end - parts.start) % 2 == 0, "each key has its value");
    Value container = parser->in_object ? make_object(parser, (parts.end - parts.start) / 2)
                                        : zr_copy_elements(parser->vm, &parser->roots[STACK], parts);
    Array *stack = stack_of(parser);
    uint32_t outer = (uint32_t)as_integer(array_get(stack, parts.start - 1));
    array_truncate(parser->vm, stack, parts.start - 1);
    parser->base = outer / 2;
    parser->in_object = outer % 2;
    parser->at++;
    return container;
}

// Goes into containers until a value is complete: a scalar, or a container that is empty.
static Value descend(Parser *parser) {
    while (charge(parser->vm, 1) && (!parser->in_object || push(parser, read_key(parser)))) {
        int first = peek_past_space(parser);
        if (first != '[' && first != '{') return read_scalar(parser, first);
        if (!open_container(parser)) break;
        if (peek_past_space(parser) == closer_of(parser)) return close_container(parser);
    }
    return VALUE_FAILED;
}

static Value read_document(Parser *parser) {
    Value value = descend(parser);
    while (value != VALUE_FAILED) {
        int next = peek_past_space(parser);
        if (parser->base == 0) return next == END_OF_TEXT ? value : fail(parser, "the end of the text");
        if (!push(parser, value)) break;
        if (accept(parser, ','))
            value = descend(parser);
        else if (next == closer_of(parser))
            value = close_container(parser);
        else
            value = fail(parser, parser->in_object ? "`,` or `}`" : "`,` or `]`");
    }
    return VALUE_FAILED;
}

NATIVE(zr_json_parse) {
    if (!expect_string(vm, "json.parse", arguments[0])) return VALUE_FAILED;
    char room[LARGEST_SMALL_OBJECT];
    Text text = zr_pin_text(arguments[0], room);
    if (text_has_prefix(text, TEXT("\xEF\xBB\xBF"))) text = text_from(text, 3); // a byte-order mark
    Parser parser = {.vm = vm, .start = text.bytes, .at = text.bytes, .end = text.bytes + text.size};
    parser.roots[STACK] = charge_bytes(vm, text.size) ? zr_new_array(vm, 16) : VALUE_FAILED;
    if (parser.roots[STACK] == VALUE_FAILED) return VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, parser.roots, ROOT_COUNT);
    Value document = read_document(&parser);
    remove_roots(vm, &roots);
    return document;
}
