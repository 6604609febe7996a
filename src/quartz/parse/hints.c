#include "quartz/parse/hints.h"

#include "base/text/spelling.h"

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
    {"String toString tostring", "write `str(x)`"},
    {"Number parseInt parseFloat tonumber atoi", "write `num(text)`"},
    {"Array", "write `[]` or `array(n)`"},
    {"Object", "write `{}`; `keys(o)` and `values(o)` list what is in it"},
    {"Set set dict", "write `Map()`"},
    {"TypeError RangeError ValueError Exception", "write `Error`, or declare a class that extends it"},
    {"pairs ipairs", "`for (x in xs)` walks an array, or the keys of an object"},
    {"input", "write `io.readLine()`"},
    {"exit quit", "write `os.exit(0)`; at a prompt, Ctrl-D leaves"},
    {"async await coroutine", "a `Fiber` is a call that can wait, with `yield` and `resume`"},
    {"then", "a block stands in braces: `if (x > 0) { ... }`"},
    {"length strlen", "write `len(x)`"},
    {"typeof", "write `type(x)`"},
    {"instanceof isinstance", "write `x is Class`"},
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

bool qz_is_function_word(const Token *token) {
    return token->kind == TOKEN_NAME && zr_is_among(token->atom->text, function_words);
}

bool qz_is_variable_word(const Token *token) {
    return token->kind == TOKEN_NAME && zr_is_among(token->atom->text, variable_words);
}

const char *qz_hint_for_name(Text name) {
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if (zr_is_among(name, habits[i].words)) return habits[i].help;
    return NULL;
}

const char *qz_library_name_for(Text module, Text member) {
    static const struct {
        const char *module, *words, *member;
    } members[] = {
        {"json", "loads decode", "parse"},
        {"json", "dumps encode", "stringify"},
        {"fs", "readFile readFileSync", "read"},
        {"fs", "writeFile writeFileSync", "write"},
        {"fs", "readdir readdirSync", "list"},
        {"io", "read readline", "readLine"},
        {"math", "huge", "inf"},
        {"math", "fabs", "abs"},
        {"os", "argv", "args"},
        {"os", "getenv environ", "env"},
        {"re", "match search exec", "find"},
        {"re", "sub", "replace"},
        {"time", "time", "now"},
        {"time", "strftime", "format"},
    };
    for (size_t i = 0; i < COUNT_OF(members); i++)
        if (text_equals(module, text_of(members[i].module)) && zr_is_among(member, members[i].words))
            return members[i].member;
    return NULL;
}

static const char *hint_for_word(const Token *token) {
    return token->kind == TOKEN_NAME ? qz_hint_for_name(token->atom->text) : NULL;
}

static const char *hint_for_dot(const Token *previous, const Token *next) {
    if (next->kind == TOKEN_DOT && previous->kind != TOKEN_DOT)
        return "Quartz has no `...`; pass an array, and join arrays with `concat`";
    if (previous->kind == TOKEN_DOT) return "to count, write `range(start, end)`; to join strings, `+`";
    if (previous->kind == TOKEN_QUESTION) return "Quartz has no `?.`; write `x == nil ? nil : x.name`";
    return next->kind == TOKEN_NUMBER ? "a number starts with a digit, as in `0.5`" : NULL;
}

static const char *hint_for_increment(const Token *unexpected, const Token *next) {
    if (unexpected->kind == TOKEN_MINUS_MINUS && unexpected->starts_line && next->span.start > unexpected->span.end)
        return "a comment starts with `//`";
    return "`x++;` and `x--;` are statements of their own; in an expression write `x += 1`";
}

static const char *hint_for_colon(const char *wanted, const Token *previous) {
    if (strcmp(wanted, "`]`") == 0) return "for a part of an array or string, write `x.slice(start, end)`";
    if (strcmp(wanted, "`;`") == 0 && previous->kind == TOKEN_NAME)
        return "where a block could start, an object goes in parentheses: `x => ({key: x})`";
    return strcmp(wanted, "`{`") == 0 ? "a block stands in braces: `{ ... }`" : NULL;
}

const char *qz_hint_for_token(const char *wanted, const Token *previous, const Token *unexpected, const Token *next) {
    switch (unexpected->kind) {
    case TOKEN_PLUS_PLUS:
    case TOKEN_MINUS_MINUS: return hint_for_increment(unexpected, next);
    case TOKEN_DOT: return hint_for_dot(previous, next);
    case TOKEN_COLON: return hint_for_colon(wanted, previous);
    case TOKEN_STAR: return previous->kind == TOKEN_STAR ? "for a power write `math.pow(x, y)`" : NULL;
    case TOKEN_SLASH:
        return previous->kind == TOKEN_LEFT_PAREN || previous->kind == TOKEN_EQUAL
                   ? "a pattern is a string, as in `re.test(\"[0-9]+\", text)`"
                   : NULL;
    case TOKEN_TILDE: return next->kind == TOKEN_EQUAL ? "write `!=`" : NULL;
    case TOKEN_GREATER: return previous->kind == TOKEN_MINUS ? "an arrow function is written `x => ...`" : NULL;
    case TOKEN_EQUAL: return previous->kind == TOKEN_QUESTION_QUESTION ? "write `x = x ?? value`" : NULL;
    case TOKEN_IN: return "to look for a key write `has(o, key)`; for an element, `xs.contains(x)`";
    case TOKEN_FOR:
        return strcmp(wanted, "`]`") == 0 ? "to make an array from another, write `xs.map(x => ...)`" : NULL;
    case TOKEN_IF: return unexpected->starts_line ? NULL : "to choose a value, write `condition ? a : b`";
    case TOKEN_ELSE: return "`else` must directly follow the body of an `if`";
    case TOKEN_CATCH:
    case TOKEN_FINALLY: return "it must directly follow the block of a `try`";
    case TOKEN_CASE:
    case TOKEN_DEFAULT: return previous->kind == TOKEN_EXPORT ? NULL : "it belongs directly inside a `switch`";
    case TOKEN_LEFT_BRACKET:
    case TOKEN_LEFT_BRACE:
        if (previous->kind == TOKEN_VAR || previous->kind == TOKEN_CONST)
            return "declare each part by itself: `const first = pair[0], second = pair[1];`";
        break;
    default: break;
    }
    return hint_for_word(previous) ? hint_for_word(previous) : hint_for_word(unexpected);
}
