// Translates statements, declarations and whole programs.
#include "judge.h"
#include "translator.h"

#include "expectations.h"
#include "generate.h"

static const char *statement(Translator *translator);

static bool ends_statements(const Lexeme *next) {
    return next->kind == LEXEME_END || zr_lexeme_is(next, "}") || zr_lexeme_is(next, "case") ||
           zr_lexeme_is(next, "default");
}

// Those of a block, a case or a file. Functions, classes and imports move to the front.
static const char *statements(Translator *translator) {
    TextBuilder hoisted = {.arena = translator->arena}, rest = {.arena = translator->arena};
    TextBuilder *outer = translator->hoisted;
    translator->hoisted = &hoisted;
    while (!ends_statements(translator->next)) zr_append(&rest, text_of(statement(translator)));
    translator->hoisted = outer;
    return CODE("%s%s", zr_built_text(&hoisted).bytes, zr_built_text(&rest).bytes);
}

static const char *block(Translator *translator) {
    zr_expect(translator, "{");
    const char *inner = statements(translator);
    zr_expect(translator, "}");
    return CODE("{\n%s}\n", inner);
}

static const char *followed_by(Translator *translator, const char *code, const char *closing) {
    zr_expect(translator, closing);
    return code;
}

static const char *parenthesised(Translator *translator) {
    zr_expect(translator, "(");
    return followed_by(translator, zr_translate_expression(translator), ")");
}

// Declarations

typedef struct {
    TextBuilder declarations;
    unsigned least, most;
} Parameters;

// A parameter is declared like a variable, so that a default fails if it reaches a later one.
static void add_parameter(Translator *translator, Parameters *parameters) {
    const char *name = zr_expect_kind(translator, LEXEME_WORD);
    unsigned position = parameters->most++;
    const char *value = CODE("given[%u]", position);
    if (zr_accept(translator, "=")) {
        value = CODE("%u in given ? %s : %s", position, value, zr_translate_expression(translator));
    } else {
        parameters->least = parameters->most;
    }
    zr_append_format(&parameters->declarations, "let $%s = %s;\n", name, value);
}

const char *zr_translate_function(Translator *translator, const char *name, bool is_method) {
    Parameters parameters = {{.arena = translator->arena}, is_method, is_method};
    if (is_method) zr_append(&parameters.declarations, TEXT("const self = given[0];\n"));
    if (zr_accept(translator, "(")) {
        while (zr_next_item(translator, ")")) add_parameter(translator, &parameters);
    } else {
        add_parameter(translator, &parameters);
    }
    bool is_expression = zr_accept(translator, "=>") && !zr_lexeme_is(translator->next, "{");
    const char *body = is_expression ? CODE("return %s; ", zr_translate_expression(translator)) : block(translator);
    return CODE("declare(%s, %u, %u, function* (...given) {\n%s%s})", name ? CODE("\"%s\"", name) : "null",
                parameters.least, parameters.most, zr_built_text(&parameters.declarations).bytes, body);
}

// The parent may be declared further down, so it is given as a function.
static const char *class_declaration(Translator *translator, const char *name) {
    const char *parent = "null";
    if (zr_accept(translator, "extends")) parent = zr_translate_expression(translator);
    translator->class_name = name;
    TextBuilder methods = {.arena = translator->arena}, statics = {.arena = translator->arena};
    zr_expect(translator, "{");
    while (!zr_accept(translator, "}")) {
        bool is_static = zr_accept(translator, "static");
        const char *member = zr_expect_kind(translator, LEXEME_WORD);
        const char *function = zr_translate_function(translator, CODE("%s.%s", name, member), !is_static);
        zr_append_format(is_static ? &statics : &methods, "[\"%s\", %s],\n", member, function);
    }
    return CODE("declareClass(\"%s\", () => %s, [\n%s], [\n%s])", name, parent, zr_built_text(&methods).bytes,
                zr_built_text(&statics).bytes);
}

static void export_name(Translator *translator, const char *name) {
    zr_append_format(translator->hoisted, "module.members.set(\"%s\", () => $%s);\n", name, name);
}

// After `var` or `const`. It is the compiler that keeps a constant from changing, so both become `let`.
static const char *variables(Translator *translator, bool is_exported) {
    const char *code = NULL;
    do {
        const char *name = zr_expect_kind(translator, LEXEME_WORD);
        const char *value = zr_accept(translator, "=") ? zr_translate_expression(translator) : "null";
        code = CODE("%s $%s = %s", code ? CODE("%s,", code) : "let", name, value);
        if (is_exported) export_name(translator, name);
    } while (zr_accept(translator, ","));
    return code;
}

static bool accept_variables(Translator *translator) {
    return zr_accept(translator, "var") || zr_accept(translator, "const");
}

static bool starts_function(const Lexeme *first) {
    return first->kind == LEXEME_WORD && zr_lexeme_is(first + 1, "(") &&
           zr_lexeme_is(zr_after_parentheses(first + 1), "{");
}

// NULL if no declaration comes next.
static const char *declaration(Translator *translator) {
    bool is_exported = zr_accept(translator, "export");
    if (accept_variables(translator))
        return followed_by(translator, CODE("%s;\n", variables(translator, is_exported)), ";");
    bool is_class = zr_accept(translator, "class");
    if (!is_class && !starts_function(translator->next)) return NULL;

    const char *name = zr_expect_kind(translator, LEXEME_WORD);
    const char *value = is_class ? class_declaration(translator, name) : zr_translate_function(translator, name, false);
    zr_append_format(translator->hoisted, "const $%s = %s;\n", name, value);
    if (is_exported) export_name(translator, name);
    return "";
}

static const char *import_statement(Translator *translator) {
    const char *path = zr_expect_kind(translator, LEXEME_STRING);
    zr_expect(translator, "as");
    const char *name = zr_expect_kind(translator, LEXEME_WORD);
    zr_append_format(translator->hoisted, "const $%s = yield importFile(module, %s);\n", name, path);
    return followed_by(translator, "", ";");
}

// Control flow

static const char *if_statement(Translator *translator) {
    const char *condition = parenthesised(translator), *chosen = statement(translator);
    const char *otherwise = zr_accept(translator, "else") ? CODE("else %s", statement(translator)) : "";
    return CODE("if (truth(%s)) %s%s", condition, chosen, otherwise);
}

static const char *while_statement(Translator *translator) {
    const char *condition = parenthesised(translator);
    return CODE("while (truth(%s)) %s", condition, statement(translator));
}

// The first or the last part of a `for`.
static const char *steps(Translator *translator, const char *closing) {
    const char *code = "";
    while (zr_next_item(translator, closing))
        code = CODE("%s%s%s", code, *code ? ", " : "", zr_translate_step(translator));
    return code;
}

// What is walked is evaluated outside the loop, where the loop's variable hides nothing.
static const char *for_in_statement(Translator *translator) {
    const char *name = zr_expect_kind(translator, LEXEME_WORD);
    zr_expect(translator, "in");
    const char *things = followed_by(translator, zr_translate_expression(translator), ")");
    return CODE("{ const things = walk(%s);\nfor (let $%s of things) %s}\n", things, name, statement(translator));
}

static const char *for_statement(Translator *translator) {
    zr_expect(translator, "(");
    bool declares = accept_variables(translator);
    if (zr_lexeme_is(translator->next + 1, "in")) return for_in_statement(translator);
    const char *start = declares ? followed_by(translator, variables(translator, false), ";") : steps(translator, ";");
    const char *condition = zr_lexeme_is(translator->next, ";") ? "true" : zr_translate_expression(translator);
    zr_expect(translator, ";");
    const char *step = steps(translator, ")");
    return CODE("for (%s; truth(%s); %s) %s", start, condition, step, statement(translator));
}

// JavaScript compares by `===`, which is our `==`, and tries the cases in the same order.
static const char *switch_statement(Translator *translator) {
    TextBuilder code = {.arena = translator->arena};
    zr_append_format(&code, "switch (%s) {\n", parenthesised(translator));
    zr_expect(translator, "{");
    while (!zr_accept(translator, "}")) {
        if (zr_accept(translator, "default")) {
            zr_append(&code, text_of(followed_by(translator, "default: ", ":")));
        } else {
            zr_expect(translator, "case");
            while (zr_next_item(translator, ":"))
                zr_append_format(&code, "case %s: ", zr_translate_expression(translator));
        }
        zr_append_format(&code, "{\n%s} break;\n", statements(translator));
    }
    return CODE("%s}\n", zr_built_text(&code).bytes);
}

static const char *try_statement(Translator *translator) {
    const char *code = CODE("try %s", block(translator));
    if (zr_accept(translator, "catch")) {
        const char *name = ""; // which makes a variable that no program can mention
        if (zr_accept(translator, "(")) name = followed_by(translator, zr_expect_kind(translator, LEXEME_WORD), ")");
        code = CODE("%scatch (thrown) { let $%s = caught(thrown); %s}\n", code, name, block(translator));
    }
    return zr_accept(translator, "finally") ? CODE("%sfinally %s", code, block(translator)) : code;
}

static const char *simple_statement(Translator *translator) {
    const char *word = translator->next->text.bytes;
    if (zr_lexeme_is(translator->next, ";")) return "";
    if (zr_accept(translator, "break") || zr_accept(translator, "continue")) return word;
    if (!zr_accept(translator, "return") && !zr_accept(translator, "throw")) return zr_translate_step(translator);
    return zr_lexeme_is(translator->next, ";") ? word : CODE("%s %s", word, zr_translate_expression(translator));
}

static const char *statement(Translator *translator) {
    static const struct {
        const char *keyword;
        const char *(*translate)(Translator *translator);
    } forms[] = {{"if", if_statement},         {"while", while_statement}, {"for", for_statement},
                 {"switch", switch_statement}, {"try", try_statement},     {"import", import_statement}};

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (zr_accept(translator, forms[i].keyword)) return forms[i].translate(translator);
    }
    if (zr_lexeme_is(translator->next, "{")) return block(translator);
    const char *code = declaration(translator);
    return code ? code : followed_by(translator, CODE("%s;\n", simple_statement(translator)), ";");
}

// The program

// A string of JavaScript with this text.
static const char *literal(Translator *translator, Text text) {
    TextBuilder out = {.arena = translator->arena};
    for (size_t i = 0; i < text.size; i++) zr_append_format(&out, "%%%02X", (uint8_t)text.bytes[i]);
    return CODE("decodeURIComponent(\"%s\")", zr_built_text(&out).bytes);
}

// The result is the body of a function that returns a Program, as prelude/main.js describes it.
Text zr_translate_program(Arena *arena, Text program) {
    Translator *translator = &(Translator){.arena = arena, .assigned_fields.arena = arena};
    TextBuilder out = {.arena = arena};
    zr_append(&out, TEXT("\"use strict\";\nreturn {\nfiles: {\n"));
    ProgramFiles files = zr_split_program(arena, program);
    FOR_EACH(const ProgramFile, file, &files) {
        translator->next = zr_scan_source(arena, file->source);
        zr_append_format(&out, "\"%s\": function* (module) {\n%sreturn $main;\n},\n", file->path.bytes,
                         statements(translator));
    }
    zr_append_format(&out, "},\nassignedFields: [%s],\nargs: [", zr_built_text(&translator->assigned_fields).bytes);
    Expectations settings = zr_read_expectations(arena, program, "//");
    FOR_EACH(const char *, word, &settings.arguments)
        zr_append_format(&out, "%s, ", literal(translator, text_of(*word)));
    zr_append_format(&out, "],\ninput: %s,\n};\n", literal(translator, zr_built_text(&settings.input)));
    return zr_built_text(&out);
}
