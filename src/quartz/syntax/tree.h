// The syntax tree. Every node has the same form, a kind and a list of children, so one small loop can search any tree.
// Code that cares what a child means asks for it by name, as in `while_body(node)`. Those accessors come from the table
// in node_kinds.h, and each asserts the kind of its node.
//
// Code that must handle every kind switches on `expression_kind(node)`, `statement_kind(node)` and their kin, with no
// `default`. Each of these has an enumeration of its own, so the C compiler reports a kind that is missing.
//
// Whatever is written as a chain is stored as a list: a sum, a run of calls and members, the arms of `else if`. A tree
// is therefore only as deep as its source is nested, which the parser limits, and later stages may simply recurse.
#ifndef QZ_QUARTZ_SYNTAX_TREE_H
#define QZ_QUARTZ_SYNTAX_TREE_H

#include "quartz/syntax/atom.h"
#include "quartz/syntax/node_kinds.h"
#include "quartz/syntax/operators.h"

// These bound the C stack of every stage. A block, statement, expression or right operand inside another is one level
// of nesting. A tree can be higher than that: in `(...) + 1`, the operator puts all of the bracket one level down.
enum { MOST_NESTING = 640, MOST_HEIGHT = 1000 };

#define DECLARE_NODE(NAME, ...) NODE_##NAME,
typedef enum { NODES(DECLARE_NODE) } NodeKind;
#undef DECLARE_NODE

typedef struct Node {
    NodeKind kind;
    uint8_t token; // the TokenKind of an operator or keyword
    bool is_exported, is_static;
    bool is_damaged; // of a list: items may be missing, because of a syntax error
    Span span;
    struct Node *first_child, *next; // the second is its next sibling
    union {                          // the payload
        double number;
        Atom *atom;
        struct ResolvedFunction *function; // from the resolver
        struct Scope *scope;               // from the resolver; NULL for a block that declares nothing
    };
    union {
        struct Symbol *symbol;   // from the resolver: of a name, `this`, `super` or module's member; NULL if in error
        struct Symbol *closures; // from the resolver: of a statement, the declared functions to create before it
    };
} Node;

// ---- The columns of the table

typedef enum { PAYLOAD_NOTHING, PAYLOAD_NUMBER, PAYLOAD_ATOM, PAYLOAD_FUNCTION, PAYLOAD_SCOPE } NodePayload;

typedef struct {
    char word[20];
    NodePayload payload;
    uint32_t least_children, most_children;
} NodeKindInfo;

extern const NodeKindInfo qz_node_kinds[];

static inline NodePayload node_payload(const Node *node) { return qz_node_kinds[node->kind].payload; }

// Whether each node of the tree has as many children as its row says. That holds even after syntax errors.
bool qz_is_well_formed(const Node *tree);

// ---- Kinds by group. A member of these enumerations has the value of the NodeKind with the same name.

#define DECLARE_EXPRESSION(NAME, ...) EXPRESSION_##NAME = NODE_##NAME,
#define DECLARE_SUFFIX(NAME, ...) SUFFIX_##NAME = NODE_##NAME,
#define DECLARE_STATEMENT(NAME, ...) STATEMENT_##NAME = NODE_##NAME,
#define DECLARE_DECLARATION(NAME, ...) DECLARATION_##NAME = NODE_##NAME,
typedef enum { EXPRESSION_NODES(DECLARE_EXPRESSION) ERROR_NODE(DECLARE_EXPRESSION) } ExpressionKind;
typedef enum { SUFFIX_NODES(DECLARE_SUFFIX) ERROR_NODE(DECLARE_SUFFIX) } SuffixKind;
typedef enum { STATEMENT_NODES(DECLARE_STATEMENT) ERROR_NODE(DECLARE_STATEMENT) } StatementKind;
typedef enum { DECLARATION_NODES(DECLARE_DECLARATION) } DeclarationKind;

#define OR_IS_NODE(NAME, ...) || node->kind == NODE_##NAME
static inline bool is_expression(const Node *node) { return node->kind == NODE_ERROR EXPRESSION_NODES(OR_IS_NODE); }
static inline bool is_suffix(const Node *node) { return node->kind == NODE_ERROR SUFFIX_NODES(OR_IS_NODE); }
static inline bool is_statement(const Node *node) { return node->kind == NODE_ERROR STATEMENT_NODES(OR_IS_NODE); }
static inline bool is_declaration(const Node *node) { return false DECLARATION_NODES(OR_IS_NODE); }

static inline ExpressionKind expression_kind(const Node *node) {
    ASSERT(is_expression(node));
    return (ExpressionKind)node->kind;
}

static inline SuffixKind suffix_kind(const Node *node) {
    ASSERT(is_suffix(node));
    return (SuffixKind)node->kind;
}

static inline StatementKind statement_kind(const Node *node) {
    ASSERT(is_statement(node));
    return (StatementKind)node->kind;
}

static inline DeclarationKind declaration_kind(const Node *node) {
    ASSERT(is_declaration(node));
    return (DeclarationKind)node->kind;
}

static inline UnaryOperator unary_operator(const Node *node) {
    ASSERT(node->kind == NODE_UNARY && is_unary_operator(node->token));
    return (UnaryOperator)node->token;
}

static inline LogicalOperator logical_operator(const Node *node) {
    ASSERT(node->kind == NODE_LOGICAL && is_logical_operator(node->token));
    return (LogicalOperator)node->token;
}

// ---- The accessors that the table names

// clang-format off
#define ACCESSOR(KIND, name, path) \
    static inline Node *name(const Node *node) { ASSERT(node->kind == KIND); return node->path; }
#define ACCESSORS_0(KIND, last)
#define ACCESSORS_1(KIND, last, a) ACCESSOR(KIND, a, first_child)
#define ACCESSORS_2(KIND, last, a, b) ACCESSORS_1(KIND, last, a) ACCESSOR(KIND, b, first_child->next)
#define ACCESSORS_3(KIND, last, a, b, c) ACCESSORS_2(KIND, last, a, b) ACCESSOR(KIND, c, first_child->next->next)
#define ACCESSORS_4(KIND, last, a, b, c, d) \
    ACCESSORS_3(KIND, last, a, b, c) ACCESSOR(KIND, d, first_child->next->next->next)
#define ACCESSORS_5(KIND, last, a, b, c, d, e) \
    ACCESSORS_4(KIND, last, a, b, c, d) ACCESSOR(KIND, e, first_child->next->next->next->next)

// Given the end of a row and six choices, picks the one for 5, 4, 3, 2, 1 or 0 accessors.
#define BY_ACCESSOR_COUNT(last, a, b, c, d, e, choice, ...) choice

#define DEFINE_ACCESSORS(NAME, word, payload, ...) \
    BY_ACCESSOR_COUNT(__VA_ARGS__, ACCESSORS_5, ACCESSORS_4, ACCESSORS_3, ACCESSORS_2, ACCESSORS_1, ACCESSORS_0, unused) \
    (NODE_##NAME, __VA_ARGS__)
NODES(DEFINE_ACCESSORS)
// clang-format on

// ---- Lists

// Walks the siblings from `first` on, as in `FOR_EACH_NODE(argument, call_arguments(call))`.
#define FOR_EACH_NODE(node, first) for (Node *node = (first); node; node = node->next)

// For a search that treats all children alike.
#define FOR_EACH_CHILD(child, parent) FOR_EACH_NODE(child, (parent)->first_child)

static inline uint32_t count_nodes(const Node *first) {
    uint32_t count = 0;
    for (; first; first = first->next) count++;
    return count;
}

// NULL for an empty list.
static inline Node *last_node(Node *first) {
    while (first && first->next) first = first->next;
    return first;
}

// ---- Functions, methods and arrows alike

static inline Node *callable_parameters(const Node *node) {
    if (node->kind == NODE_ARROW) return arrow_parameters(node);
    return node->kind == NODE_METHOD ? method_parameters(node) : function_parameters(node);
}

static inline Node *callable_body(const Node *node) {
    if (node->kind == NODE_ARROW) return arrow_body(node);
    return node->kind == NODE_METHOD ? method_body(node) : function_body(node);
}

// ---- The arms of `if` and of `?:`. Conditions and bodies alternate, and a last body may stand alone.

typedef struct {
    Node *condition; // NULL for the final `else`
    Node *body;      // NULL past the last arm
} Arm;

static inline Arm arm_from(Node *part) { return part && part->next ? (Arm){part, part->next} : (Arm){NULL, part}; }
static inline Arm first_arm(const Node *node) {
    return arm_from(node->kind == NODE_IF ? if_parts(node) : conditional_parts(node));
}
static inline Arm next_arm(Arm arm) { return arm_from(arm.body->next); }
static inline bool is_last_arm(Arm arm) { return !arm.body->next; }

#define FOR_EACH_ARM(arm, node) for (Arm arm = first_arm(node); arm.body; arm = next_arm(arm))

// ---- Cases. The values come first, of which the default has none, and then the block.

#define FOR_EACH_CASE_VALUE(value, node) for (Node *value = case_parts(node); value->next; value = value->next)

static inline bool is_last_case_value(const Node *value) { return !value->next->next; }
static inline Node *case_body(const Node *node) { return last_node(case_parts(node)); }

// ---- Postfix chains and assignments

// The suffix that directly follows a base or another suffix, if it is of that kind; otherwise NULL.
static inline Node *call_after(const Node *link) {
    return link->next && link->next->kind == NODE_CALL ? link->next : NULL;
}
static inline Node *member_after(const Node *link) {
    return link->next && link->next->kind == NODE_MEMBER ? link->next : NULL;
}

// What an assignment to `target` changes: the name itself, or the last suffix of the chain.
static inline Node *assigned_place(Node *target) {
    return target->kind == NODE_POSTFIX ? last_node(postfix_suffixes(target)) : target;
}

static inline Node *assigned_value(const Node *node) { return operation_operand(assignment_operation(node)); }
static inline bool is_compound_assignment(const Node *node) { return assignment_operation(node)->token != TOKEN_EQUAL; }

// The identifier that a variable, function, class, import or method introduces; NULL for any other node. After a
// syntax error it may be a NODE_ERROR.
Node *qz_declared_identifier(const Node *node);

#endif
