#include "quartz/habits.h"

static const char function_words[] = "function func fun fn def";
static const char variable_words[] = "let local val auto final int float double bool string";

static const struct {
    const char *words, *help;
} habits[] = {
    {"null undefined None NULL nullptr", "write `nil`"},
    {"True", "write `true`"},
    {"False", "write `false`"},
    {"self", "write `this`"},
    {"console println printf puts echo", "write `print(...)`"},
    {"Math", "write `math`"},
    {"JSON", "write `json`"},
    {"NaN", "write `math.nan`"},
    {"Infinity", "write `math.inf`"},
    {"String toString", "write `str(x)`"},
    {"Number parseInt parseFloat", "write `num(text)`"},
    {"Array", "write `[]` or `array(n)`"},
    {"Object", "write `{}`; `keys(o)` and `values(o)` list what is in it"},
    {"length", "write `len(x)`"},
    {"typeof", "write `type(x)`"},
    {"instanceof", "write `x is Class`"},
    {"delete del", "write `remove(o, key)`"},
    {"require include", "write `import \"file.qz\" as name;`"},
    {"and", "write `&&`"},
    {"or", "write `||`"},
    {"not", "write `!`"},
    {"elif elsif elseif", "write `else if`"},
    {"foreach of", "write `for (x in xs) { ... }`"},
    {"do", "write `while (true) { ... if (done) break; }`"},
    {"raise", "write `throw`"},
    {"except", "write `catch (e) { ... }`"},
    {"lambda", "write `(a, b) => a + b`"},
    {"new", "call the class itself, as in `Point(1, 2)`"},
    {function_words, "declare a function as `name(a, b) { ... }`"},
    {variable_words, "declare a variable with `var` or `const`"},
};

// `words` has one space between each two.
static bool is_among(Text word, const char *words) {
    for (const char *next = words; *next; next += *next == ' ') {
        Text candidate = {next, strcspn(next, " ")};
        if (text_equals(word, candidate)) return true;
        next += candidate.size;
    }
    return false;
}

bool qz_is_function_word(const Token *token) {
    return token->kind == TOKEN_NAME && is_among(token->atom->text, function_words);
}

bool qz_is_variable_word(const Token *token) {
    return token->kind == TOKEN_NAME && is_among(token->atom->text, variable_words);
}

const char *qz_help_for_name(Text name) {
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if (is_among(name, habits[i].words)) return habits[i].help;
    return NULL;
}

static const char *help_for_word(const Token *token) {
    return token->kind == TOKEN_NAME ? qz_help_for_name(token->atom->text) : NULL;
}

const char *qz_help_for_token(const Token *previous, const Token *unexpected, const Token *next) {
    switch (unexpected->kind) {
    case TOKEN_PLUS_PLUS:
    case TOKEN_MINUS_MINUS: return "`x++;` and `x--;` are statements of their own; in an expression write `x += 1`";
    case TOKEN_STAR: return previous->kind == TOKEN_STAR ? "for a power write `math.pow(x, y)`" : NULL;
    case TOKEN_GREATER: return previous->kind == TOKEN_MINUS ? "an arrow function is written `x => ...`" : NULL;
    case TOKEN_IN: return "to look for a key write `has(o, key)`; for an element, `xs.contains(x)`";
    case TOKEN_ELSE: return "`else` must directly follow the body of an `if`";
    case TOKEN_CATCH:
    case TOKEN_FINALLY: return "it must directly follow the block of a `try`";
    case TOKEN_CASE:
    case TOKEN_DEFAULT: return "it belongs directly inside a `switch`";
    case TOKEN_DOT:
        if (previous->kind == TOKEN_DOT) return "for a range of numbers write `range(start, end)`";
        if (previous->kind == TOKEN_QUESTION) return "Quartz has no `?.`; write `x == nil ? nil : x.name`";
        return next->kind == TOKEN_NUMBER ? "a number starts with a digit, as in `0.5`" : NULL;
    case TOKEN_EQUAL: return previous->kind == TOKEN_QUESTION_QUESTION ? "write `x = x ?? value`" : NULL;
    default: break;
    }
    return help_for_word(previous) ? help_for_word(previous) : help_for_word(unexpected);
}
