// Translates Quartz to JavaScript in one pass of recursive descent. It follows docs/language.md and shares nothing
// with the compiler, so that the two do not share a mistake either. It builds no tree and resolves no name: scopes,
// closures, loops and `try` become those of JavaScript, and all that differs becomes a call of the prelude.
//
//     area(w, h = w) {        const $area = declare("area", 1, 2, function* (...given) {
//       return twice(w) * h;    let $w = given[0];
//     }                         let $h = 1 in given ? given[1] : $w;
//                               { return multiply((yield call($twice, [$w])), $h); }
//                             });
//
// A name gets a `$`, which keeps it apart from those of JavaScript and of the prelude. Every function is a generator
// and every call a `yield`, which lets a fiber stop at any depth; prelude/calls.js has the other half.
#ifndef TESTS_GENERATOR_JUDGE_TRANSLATOR_H
#define TESTS_GENERATOR_JUDGE_TRANSLATOR_H

#include "base/text/text.h"

// A string with insertions is several tokens: STRING `${` ... `}` STRING.
typedef enum { LEXEME_WORD, LEXEME_NUMBER, LEXEME_STRING, LEXEME_SIGN, LEXEME_END } LexemeKind;

typedef struct {
    LexemeKind kind;
    Text text; // numbers and strings are spelled as in JavaScript
} Lexeme;

typedef struct {
    Arena *arena;
    const Lexeme *next;
    TextBuilder *hoisted;        // for what must exist from the start of the present block
    TextBuilder assigned_fields; // each `name` of a `.name = ...` in the program, quoted and followed by a comma
    const char *class_name;      // of the class that we are in
} Translator;

// tokens.c

// The last one is LEXEME_END.
const Lexeme *zr_scan_source(Arena *arena, Text source);

// Whether it is that word or sign.
bool zr_lexeme_is(const Lexeme *lexeme, const char *spelling);

// What follows the parenthesis that closes the one at `opening`.
const Lexeme *zr_after_parentheses(const Lexeme *opening);

bool zr_accept(Translator *translator, const char *spelling);
void zr_expect(Translator *translator, const char *spelling);
const char *zr_expect_kind(Translator *translator, LexemeKind kind);

// Goes on to the next item of a list, or else past the end of the list, and returns which. A last comma is allowed.
bool zr_next_item(Translator *translator, const char *closing);

// expressions.c

const char *zr_translate_expression(Translator *translator);

// An expression, or `++` or `--` after a target.
const char *zr_translate_step(Translator *translator);

// statements.c

// From the parameters on. An arrow has no name, and a method has `self` before its parameters.
const char *zr_translate_function(Translator *translator, const char *name, bool is_method);

// A piece of JavaScript, in the arena of the `translator` at hand. At most one of the arguments may read tokens, since
// C leaves their order open.
#define CODE(...) zr_text_format(translator->arena, __VA_ARGS__).bytes

#endif
