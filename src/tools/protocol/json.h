// JSON for the editor protocols. A message is read into a tree in an arena. Looking into the tree never fails: what is
// missing or of another kind gives NULL or a default, so that lookups can be chained and checked once.
//
// The library's module `json` is another matter: it makes a script's values, under the script's limits.
#ifndef QZ_TOOLS_PROTOCOL_JSON_H
#define QZ_TOOLS_PROTOCOL_JSON_H

#include "base/text/text.h"

enum { MOST_JSON_DEPTH = 64 };

typedef enum { JSON_NULL, JSON_FALSE, JSON_TRUE, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonKind;

typedef struct Json {
    JsonKind kind;
    double number;
    Text string;               // valid UTF-8, followed by a zero byte
    Text key;                  // in the object that holds it
    Text source;               // as it was written
    struct Json *first, *next; // of its items or members, and among its siblings
} Json;

// NULL if the text is no JSON, or is nested too deeply.
const Json *qz_json_read(Arena *arena, Text text);

// Follows keys with dots between them, as in "params.position.line".
const Json *qz_json_get(const Json *json, const char *path);

Text qz_json_text(const Json *json, const char *path); // or ""
int32_t qz_json_integer(const Json *json, const char *path, int32_t otherwise);
bool qz_json_is_true(const Json *json, const char *path);

// The first item of an array, or NULL.
const Json *qz_json_items(const Json *json, const char *path);

// Appends JSON after a pattern, in which ' stands for " and these take an argument:
//   %s  a C string, quoted     %t  a Text, quoted     %d  an int     %b  a bool     %r  a Text, as it is
// and `%,` is a comma unless an array or object has just been opened. What is no UTF-8 becomes U+FFFD.
void qz_json_write(TextBuilder *out, const char *pattern, ...);
void qz_json_write_list(TextBuilder *out, const char *pattern, va_list arguments);

#endif
