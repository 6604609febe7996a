// Translates expressions, by precedence climbing. Each result can stand as an argument in JavaScript.
#include "translator.h"

// An expression that may turn out to be the target of an assignment, or the method of a call.
typedef struct {
    enum { FORM_VALUE, FORM_VARIABLE, FORM_ELEMENT, FORM_PROPERTY } form;
    const char *code; // the value, the variable, or what holds the element or property
    const char *key;
} Operand;

typedef struct {
    const char *sign;
    int precedence;
    const char *function; // of the prelude; NULL if the operator may skip its right side
} Operator;

static const Operator operators[] = {
    {"*", 11, "multiply"}, {"/", 11, "divide"},    {"%", 11, "remainder"},  {"+", 10, "add"},
    {"-", 10, "subtract"}, {"<<", 9, "shiftLeft"}, {">>", 9, "shiftRight"}, {">>>", 9, "shiftUnsigned"},
    {"&", 8, "and"},       {"^", 7, "xor"},        {"|", 6, "or"},          {"<", 5, "less"},
    {"<=", 5, "atMost"},   {">", 5, "greater"},    {">=", 5, "atLeast"},    {"is", 5, "is"},
    {"==", 4, "equal"},    {"!=", 4, "unequal"},   {"&&", 3, NULL},         {"||", 2, NULL},
    {"??", 1, NULL},
};

static const Operator *find_operator(Text sign) {
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        if (text_equals(sign, text_of(operators[i].sign))) return &operators[i];
    }
    return NULL;
}

static Operand value(const char *code) { return (Operand){FORM_VALUE, code, NULL}; }

static const char *read_operand(Translator *translator, Operand operand) {
    if (operand.form == FORM_ELEMENT) return CODE("getElement(%s, %s)", operand.code, operand.key);
    if (operand.form == FORM_PROPERTY) return CODE("getProperty(%s, %s)", operand.code, operand.key);
    return operand.code;
}

// Literals and other primary expressions

// Arguments or elements, after the opening bracket. The result is an array.
static const char *list(Translator *translator, const char *closing) {
    TextBuilder items = {.arena = translator->arena};
    while (zr_next_item(translator, closing))
        zr_append_format(&items, "%s%s", items.bytes.count ? ", " : "", zr_translate_expression(translator));
    return CODE("[%.*s]", SHOW(zr_built_text(&items)));
}

static const char *string(Translator *translator) {
    const char *code = zr_expect_kind(translator, LEXEME_STRING);
    while (zr_accept(translator, "${")) {
        const char *inserted = zr_translate_expression(translator);
        zr_expect(translator, "}");
        code = CODE("%s + textOf(%s) + %s", code, inserted, zr_expect_kind(translator, LEXEME_STRING));
    }
    return code;
}

static const char *quoted_name(Translator *translator) {
    return CODE("\"%s\"", zr_expect_kind(translator, LEXEME_WORD));
}

static const char *object(Translator *translator) {
    TextBuilder entries = {.arena = translator->arena};
    while (zr_next_item(translator, "}")) {
        const char *key = translator->next->kind == LEXEME_STRING ? string(translator) : quoted_name(translator);
        zr_expect(translator, ":");
        zr_append_format(&entries, "[%s, %s], ", key, zr_translate_expression(translator));
    }
    return CODE("makeObject([%s])", zr_built_text(&entries).bytes);
}

static Operand primary(Translator *translator) {
    const Lexeme *first = translator->next;
    if (first->kind == LEXEME_NUMBER) return value(zr_expect_kind(translator, LEXEME_NUMBER));
    if (first->kind == LEXEME_STRING) return value(string(translator));
    if (zr_accept(translator, "true") || zr_accept(translator, "false")) return value(first->text.bytes);
    if (zr_accept(translator, "nil")) return value("null");
    if (zr_accept(translator, "this")) return value("self");
    if (zr_accept(translator, "[")) return value(list(translator, "]"));
    if (zr_accept(translator, "{")) return value(object(translator));
    if (zr_accept(translator, "super")) {
        zr_expect(translator, ".");
        return value(CODE("superMethod($%s, self, %s)", translator->class_name, quoted_name(translator)));
    }
    if (zr_accept(translator, "(")) {
        const char *inner = zr_translate_expression(translator);
        zr_expect(translator, ")");
        return value(inner);
    }
    return (Operand){FORM_VARIABLE, CODE("$%s", zr_expect_kind(translator, LEXEME_WORD)), NULL};
}

// Operators

static const char *call(Translator *translator, Operand callee) {
    const char *arguments = list(translator, ")");
    if (callee.form == FORM_PROPERTY)
        return CODE("(yield callMethod(prepareMethod(%s, %s), %s))", callee.code, callee.key, arguments);
    return CODE("(yield call(%s, %s))", read_operand(translator, callee), arguments);
}

static Operand postfix(Translator *translator) {
    for (Operand operand = primary(translator);;) {
        if (zr_accept(translator, "(")) {
            operand = value(call(translator, operand));
        } else if (zr_accept(translator, ".")) {
            operand = (Operand){FORM_PROPERTY, read_operand(translator, operand), quoted_name(translator)};
        } else if (zr_accept(translator, "[")) {
            operand = (Operand){FORM_ELEMENT, read_operand(translator, operand), zr_translate_expression(translator)};
            zr_expect(translator, "]");
        } else {
            return operand;
        }
    }
}

static Operand unary(Translator *translator) {
    const char *function = zr_accept(translator, "-")   ? "negate"
                           : zr_accept(translator, "~") ? "invert"
                           : zr_accept(translator, "!") ? "!truth"
                                                        : NULL;
    if (!function) return postfix(translator);
    return value(CODE("%s(%s)", function, read_operand(translator, unary(translator))));
}

static const char *combine(Translator *translator, const Operator *operation, const char *left, const char *right) {
    if (operation->function) return CODE("%s(%s, %s)", operation->function, left, right);
    if (*operation->sign == '?') return CODE("(%s ?? %s)", left, right);
    return CODE("(truth(%s) %s truth(%s))", left, operation->sign, right);
}

// With operators that bind tighter than `floor`.
static Operand binary(Translator *translator, int floor) {
    for (Operand left = unary(translator);;) {
        const Operator *operation = find_operator(translator->next->text);
        if (!operation || operation->precedence <= floor) return left;
        translator->next++;
        const char *right = read_operand(translator, binary(translator, operation->precedence));
        left = value(combine(translator, operation, read_operand(translator, left), right));
    }
}

// `function` is that of a compound assignment, or NULL. The target is evaluated once, and read before `right` is.
static const char *assign(Translator *translator, Operand target, const char *function, const char *right) {
    if (target.form == FORM_VARIABLE && !function) return CODE("(%s = %s)", target.code, right);
    if (target.form == FORM_VARIABLE) return CODE("(%s = %s(%s, %s))", target.code, function, target.code, right);
    if (target.form == FORM_PROPERTY) zr_append_format(&translator->assigned_fields, "%s, ", target.key);
    const char *form = target.form == FORM_PROPERTY ? "Property" : "Element";
    if (!function) return CODE("set%s(%s, %s, %s)", form, target.code, target.key, right);
    return CODE("update(fetch%s(%s, %s), %s, %s)", form, target.code, target.key, function, right);
}

// The operators of the lowest row, which group to the right.
static const char *finish_expression(Translator *translator, Operand left) {
    if (zr_accept(translator, "?")) {
        const char *chosen = zr_translate_expression(translator);
        zr_expect(translator, ":");
        const char *otherwise = zr_translate_expression(translator);
        return CODE("(truth(%s) ? %s : %s)", read_operand(translator, left), chosen, otherwise);
    }
    Text sign = translator->next->text;
    if (!text_has_suffix(sign, TEXT("="))) return read_operand(translator, left);
    translator->next++;
    const Operator *compound = find_operator((Text){sign.bytes, sign.size - 1});
    return assign(translator, left, compound ? compound->function : NULL, zr_translate_expression(translator));
}

static bool starts_arrow(const Lexeme *first) {
    return zr_lexeme_is(zr_lexeme_is(first, "(") ? zr_after_parentheses(first) : first + 1, "=>");
}

const char *zr_translate_expression(Translator *translator) {
    if (starts_arrow(translator->next)) return zr_translate_function(translator, NULL, false);
    return finish_expression(translator, binary(translator, 0));
}

const char *zr_translate_step(Translator *translator) {
    if (starts_arrow(translator->next)) return zr_translate_expression(translator);
    Operand first = binary(translator, 0);
    if (zr_accept(translator, "++")) return assign(translator, first, "add", "1");
    if (zr_accept(translator, "--")) return assign(translator, first, "subtract", "1");
    return finish_expression(translator, first);
}
