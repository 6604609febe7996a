// Small tools for taking text apart. Those that are given a `Text *` shorten it by what they take.
#ifndef TESTS_RUNNER_SCAN_H
#define TESTS_RUNNER_SCAN_H

#include "system.h"

static inline bool take(Text *text, const char *prefix) {
    if (!text_has_prefix(*text, text_of(prefix))) return false;
    *text = text_from(*text, strlen(prefix));
    return true;
}

// Takes everything up to and including the first `part`, if there is one.
static inline bool take_through(Text *text, const char *part) {
    for (Text rest = *text;; rest = text_from(rest, 1)) {
        if (take(&rest, part)) {
            *text = rest;
            return true;
        }
        if (rest.size == 0) return false;
    }
}

static inline bool contains(Text text, const char *part) { return take_through(&text, part); }

// What comes before the first `part`, or all of the text.
static inline Text take_until(Text *text, const char *part) {
    Text taken = *text;
    if (take_through(text, part)) return (Text){taken.bytes, taken.size - text->size - strlen(part)};
    *text = text_from(*text, text->size);
    return taken;
}

// The line comes without its LF or CRLF.
static inline Text take_line(Text *text) {
    Text line = take_until(text, "\n");
    if (line.size && line.bytes[line.size - 1] == '\r') line.size--;
    return line;
}

// 0 if there is no digit.
static inline unsigned take_number(Text *text) {
    unsigned number = 0;
    for (; text->size && *text->bytes >= '0' && *text->bytes <= '9'; *text = text_from(*text, 1))
        number = number * 10 + (unsigned)(*text->bytes - '0');
    return number;
}

static inline void add_words(Arena *arena, Words *words, Text text) {
    while (text.size) {
        Text word = take_until(&text, " ");
        if (word.size) PUSH(arena, words, zr_text_copy(arena, word).bytes);
    }
}

static inline void add_all(Arena *arena, Words *words, Words more) {
    FOR_EACH(const char *, word, &more) PUSH(arena, words, *word);
}

static inline bool has_word(Words words, const char *wanted) {
    FOR_EACH(const char *, word, &words) {
        if (strcmp(*word, wanted) == 0) return true;
    }
    return false;
}

#endif
