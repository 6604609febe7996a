// The operators, in tables from which the parser learns their tokens and their precedence. Each table also gives an
// enumeration, so a switch over one fails to compile until it handles a new operator.
#ifndef QZ_QUARTZ_SYNTAX_OPERATORS_H
#define QZ_QUARTZ_SYNTAX_OPERATORS_H

#include "base/core/invariant.h"
#include "quartz/syntax/token.h"

// Loosest first.
typedef enum {
    BINDS_NOTHING,
    BINDS_NIL_DEFAULT,
    BINDS_OR,
    BINDS_AND,
    BINDS_EQUALITY,
    BINDS_ORDER,
    BINDS_BIT_OR,
    BINDS_BIT_XOR,
    BINDS_BIT_AND,
    BINDS_SHIFT,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_PREFIX,
} Precedence;

// clang-format off
// X(NAME, token, precedence)
#define UNARY_OPERATORS(X) \
    X(NEGATE,  MINUS, PREFIX) \
    X(NOT,     BANG,  PREFIX) \
    X(BIT_NOT, TILDE, PREFIX)

// These may skip their right operand, and bind more loosely than all the binary ones.
#define LOGICAL_OPERATORS(X) \
    X(NIL_DEFAULT, QUESTION_QUESTION, NIL_DEFAULT) \
    X(OR,          BAR_BAR,           OR)          \
    X(AND,         AND_AND,           AND)

#define BINARY_OPERATORS(X) \
    X(EQUAL,          EQUAL_EQUAL,    EQUALITY) \
    X(NOT_EQUAL,      BANG_EQUAL,     EQUALITY) \
    X(LESS,           LESS,           ORDER)    \
    X(LESS_EQUAL,     LESS_EQUAL,     ORDER)    \
    X(GREATER,        GREATER,        ORDER)    \
    X(GREATER_EQUAL,  GREATER_EQUAL,  ORDER)    \
    X(IS,             IS,             ORDER)    \
    X(BIT_OR,         BAR,            BIT_OR)   \
    X(BIT_XOR,        CARET,          BIT_XOR)  \
    X(BIT_AND,        AND,            BIT_AND)  \
    X(SHIFT_LEFT,     SHIFT_LEFT,     SHIFT)    \
    X(SHIFT_RIGHT,    SHIFT_RIGHT,    SHIFT)    \
    X(SHIFT_UNSIGNED, SHIFT_UNSIGNED, SHIFT)    \
    X(ADD,            PLUS,           SUM)      \
    X(SUBTRACT,       MINUS,          SUM)      \
    X(MULTIPLY,       STAR,           PRODUCT)  \
    X(DIVIDE,         SLASH,          PRODUCT)  \
    X(MODULO,         PERCENT,        PRODUCT)

// X(the binary operator that it applies, token, precedence)
#define COMPOUND_ASSIGNMENTS(X) \
    X(BIT_OR,         BAR_EQUAL,            NOTHING) \
    X(BIT_XOR,        CARET_EQUAL,          NOTHING) \
    X(BIT_AND,        AND_EQUAL,            NOTHING) \
    X(SHIFT_LEFT,     SHIFT_LEFT_EQUAL,     NOTHING) \
    X(SHIFT_RIGHT,    SHIFT_RIGHT_EQUAL,    NOTHING) \
    X(SHIFT_UNSIGNED, SHIFT_UNSIGNED_EQUAL, NOTHING) \
    X(ADD,            PLUS_EQUAL,           NOTHING) \
    X(SUBTRACT,       MINUS_EQUAL,          NOTHING) \
    X(MULTIPLY,       STAR_EQUAL,           NOTHING) \
    X(DIVIDE,         SLASH_EQUAL,          NOTHING) \
    X(MODULO,         PERCENT_EQUAL,        NOTHING)

#define INCREMENTS(X) X(ADD, PLUS_PLUS, NOTHING) X(SUBTRACT, MINUS_MINUS, NOTHING)
// clang-format on

// ---- What follows from the tables

// An operator has the value of its token.
#define DECLARE_OPERATOR(NAME, TOKEN, precedence) OPERATOR_##NAME = TOKEN_##TOKEN,
typedef enum { UNARY_OPERATORS(DECLARE_OPERATOR) } UnaryOperator;
typedef enum { LOGICAL_OPERATORS(DECLARE_OPERATOR) } LogicalOperator;
typedef enum { BINARY_OPERATORS(DECLARE_OPERATOR) } BinaryOperator;
#undef DECLARE_OPERATOR

#define OR_IS_TOKEN(NAME, TOKEN, precedence) || token == TOKEN_##TOKEN
static inline bool is_unary_operator(TokenKind token) { return false UNARY_OPERATORS(OR_IS_TOKEN); }
static inline bool is_logical_operator(TokenKind token) { return false LOGICAL_OPERATORS(OR_IS_TOKEN); }
static inline bool is_binary_operator(TokenKind token) { return false BINARY_OPERATORS(OR_IS_TOKEN); }
static inline bool is_increment_operator(TokenKind token) { return false INCREMENTS(OR_IS_TOKEN); }
static inline bool is_assignment_operator(TokenKind token) {
    return token == TOKEN_EQUAL COMPOUND_ASSIGNMENTS(OR_IS_TOKEN);
}
#undef OR_IS_TOKEN

// Of a token between two operands; BINDS_NOTHING if it is no binary or logical operator.
static inline Precedence precedence_of(TokenKind token) {
#define PRECEDENCE(NAME, TOKEN, precedence) [TOKEN_##TOKEN] = BINDS_##precedence,
    static const uint8_t precedences[TOKEN_KIND_COUNT] = {LOGICAL_OPERATORS(PRECEDENCE) BINARY_OPERATORS(PRECEDENCE)};
#undef PRECEDENCE
    return (Precedence)precedences[token];
}

// The operator that a token is, or that it applies as a compound assignment or an increment.
static inline BinaryOperator binary_operator_of(TokenKind token) {
#define APPLIES(NAME, TOKEN, precedence) [TOKEN_##TOKEN] = OPERATOR_##NAME,
    static const uint8_t operators[TOKEN_KIND_COUNT] = {BINARY_OPERATORS(APPLIES) COMPOUND_ASSIGNMENTS(APPLIES)
                                                            INCREMENTS(APPLIES)};
#undef APPLIES
    ASSERT(is_binary_operator(operators[token]));
    return (BinaryOperator)operators[token];
}

#endif
