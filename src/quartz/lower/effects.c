#include "quartz/lower/effects.h"

bool qz_any_may_have_effects(const Node *first) {
    for (const Node *node = first; node; node = node->next)
        if (qz_may_have_effects(node)) return true;
    return false;
}

static bool is_effect(SuffixKind kind) {
    switch (kind) {
    case SUFFIX_CALL: return true;
    case SUFFIX_MEMBER: // neither this nor the next runs any code
    case SUFFIX_INDEX:
    case SUFFIX_ERROR: break;
    }
    return false;
}

bool qz_may_have_effects(const Node *node) {
    if (is_suffix(node) && is_effect(suffix_kind(node))) return true;
    if (!is_expression(node)) return qz_any_may_have_effects(node->first_child);
    switch (expression_kind(node)) {
    case EXPRESSION_ASSIGN:
    case EXPRESSION_TEMPLATE: return true; // a template may call a toString
    case EXPRESSION_ARROW:                 // its body does not run yet
    case EXPRESSION_LITERAL:
    case EXPRESSION_NUMBER:
    case EXPRESSION_STRING:
    case EXPRESSION_NAME:
    case EXPRESSION_THIS:
    case EXPRESSION_SUPER:
    case EXPRESSION_ERROR: return false;
    case EXPRESSION_UNARY: // no operator runs any code
    case EXPRESSION_BINARY:
    case EXPRESSION_LOGICAL:
    case EXPRESSION_CONDITIONAL:
    case EXPRESSION_ARRAY:
    case EXPRESSION_OBJECT:
    case EXPRESSION_GROUP:
    case EXPRESSION_POSTFIX: break;
    }
    return qz_any_may_have_effects(node->first_child);
}

bool qz_has_fixed_text(const Node *expression) {
    switch (expression_kind(expression)) {
    case EXPRESSION_UNARY: // no operator gives a container or an instance
    case EXPRESSION_BINARY:
    case EXPRESSION_LITERAL:
    case EXPRESSION_NUMBER:
    case EXPRESSION_STRING:
    case EXPRESSION_TEMPLATE: return true;
    case EXPRESSION_NAME:
    case EXPRESSION_THIS:
    case EXPRESSION_SUPER:
    case EXPRESSION_ARRAY:
    case EXPRESSION_OBJECT:
    case EXPRESSION_ARROW:
    case EXPRESSION_GROUP:
    case EXPRESSION_LOGICAL:
    case EXPRESSION_CONDITIONAL:
    case EXPRESSION_ASSIGN:
    case EXPRESSION_POSTFIX:
    case EXPRESSION_ERROR: break;
    }
    return false;
}
