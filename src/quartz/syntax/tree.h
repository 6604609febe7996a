// The syntax tree. Every node has the same form, a kind and a list of children, so one small loop walks any tree.
//
// Whatever is written as a chain is stored as a list: a sum, a run of calls and members, the arms of `else if`. A tree
// is therefore only as deep as its source is nested, which the parser limits, and later stages may simply recurse.
#ifndef QZ_QUARTZ_SYNTAX_TREE_H
#define QZ_QUARTZ_SYNTAX_TREE_H

#include "quartz/syntax/token.h"

// X(NAME, word in a dump), and the children. `x?` may be missing at the end; `x|empty` may be a NODE_EMPTY.
// clang-format off
#define NODES(X) \
    X(EMPTY,       "empty")       /* a part that was left out, or the statement `;` */ \
    X(ERROR,       "error")       /* what did not parse */ \
    X(LITERAL,     "literal")     /* `token` is nil, true or false */ \
    X(NUMBER,      "number")      \
    X(STRING,      "string")      \
    X(TEMPLATE,    "template")    /* string, expression, string, ..., string */ \
    X(NAME,        "name")        /* a use or a declaration */ \
    X(THIS,        "this")        \
    X(SUPER,       "super")       /* only as the base of a postfix */ \
    X(ARRAY,       "array")       /* elements */ \
    X(OBJECT,      "object")      /* properties */ \
    X(PROPERTY,    "property")    /* value */ \
    X(ARROW,       "arrow")       /* empty, parameters, block or expression */ \
    X(GROUP,       "group")       /* expression */ \
    X(UNARY,       "unary")       /* operand */ \
    X(BINARY,      "binary")      /* operand, then operations to apply from left to right */ \
    X(OPERATION,   "operation")   /* right operand; the span is the operator's */ \
    X(LOGICAL,     "logical")     /* operands, all joined by one of && || ?? */ \
    X(CONDITIONAL, "conditional") /* condition, value, condition, value, ..., value */ \
    X(ASSIGN,      "assign")      /* target, operation */ \
    X(POSTFIX,     "postfix")     /* base, then members, indexes and calls */ \
    X(MEMBER,      "member")      /* the span is the name's */ \
    X(INDEX,       "index")       /* expression */ \
    X(CALL,        "call")        /* arguments */ \
    X(EVALUATE,    "evaluate")    /* expression */ \
    X(INCREMENT,   "increment")   /* target; `token` is ++ or -- */ \
    X(SEQUENCE,    "sequence")    /* the statements with commas between them in the head of a `for` */ \
    X(VARIABLES,   "declaration") /* variables; `token` is var or const */ \
    X(VARIABLE,    "variable")    /* name, value? */ \
    X(PARAMETERS,  "parameters")  /* variables */ \
    X(FUNCTION,    "function")    /* name, parameters, block */ \
    X(METHOD,      "method")      /* name, parameters, block */ \
    X(CLASS,       "class")       /* name, parent|empty, methods */ \
    X(IMPORT,      "import")      /* string, name */ \
    X(BLOCK,       "block")       /* statements */ \
    X(IF,          "if")          /* condition, body, condition, body, ..., body? */ \
    X(WHILE,       "while")       /* condition, body */ \
    X(FOR,         "for")         /* declaration or sequence, condition|empty, sequence, body */ \
    X(FOR_IN,      "for-in")      /* name, collection, body; `token` is var or const if that was written */ \
    X(SWITCH,      "switch")      /* subject, cases */ \
    X(CASE,        "case")        /* values, block; the default has no values */ \
    X(BREAK,       "break")       \
    X(CONTINUE,    "continue")    \
    X(RETURN,      "return")      /* value? */ \
    X(THROW,       "throw")       /* value */ \
    X(TRY,         "try")         /* block, catch|empty, block|empty */ \
    X(CATCH,       "catch")       /* name|empty, block */
// clang-format on

#define DECLARE_NODE(NAME, word) NODE_##NAME,
typedef enum { NODES(DECLARE_NODE) NODE_KIND_COUNT } NodeKind;
#undef DECLARE_NODE

typedef struct Node {
    NodeKind kind;
    uint8_t token; // the TokenKind of an operator or keyword
    bool is_exported, is_static;
    bool is_damaged; // of a list: items may be missing, because of a syntax error
    Span span;
    struct Node *first, *next; // its first child, and its next sibling
    union {
        double number;
        Atom *atom;                        // of a string, name, member or property
        struct ResolvedFunction *function; // from the resolver: of an arrow, function or method
        struct Scope *scope;               // from the resolver: of a block, `for` or catch that declares something
    };
    union {
        struct Symbol *symbol;   // from the resolver: of a name, `this`, `super` or module's member; NULL if in error
        struct Symbol *closures; // from the resolver: of a statement, the declared functions to create before it
    };
} Node;

#define FOR_EACH_CHILD(child, node) for (Node *child = (node)->first; child; child = child->next)

static inline Node *second_child(const Node *node) { return node->first->next; }
static inline Node *third_child(const Node *node) { return node->first->next->next; }

static inline Node *last_child(const Node *node) {
    Node *child = node->first;
    while (child->next) child = child->next;
    return child;
}

static inline uint32_t child_count(const Node *node) {
    uint32_t count = 0;
    FOR_EACH_CHILD(child, node) count++;
    return count;
}

#endif
