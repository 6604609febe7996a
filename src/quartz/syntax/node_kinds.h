// The kinds of node in the syntax tree, as one table. tree.h derives the enumerations and the accessors from it.
//
//     X(NAME, word in a dump, payload, how many nodes the last accessor gives, an accessor for each child...)
//
// The payload says which member of the node's first union is in use. The last accessor gives exactly ONE node, MAYBE
// one or else NULL, or the first of MANY siblings, which may be none. A LEAF has no children. An optional child that is
// not the last is a NODE_EMPTY when it is left out.
//
// To add a kind, add its row to the right group and have the parser make it. The C compiler then names each switch that
// must handle it. To add a child, name it in the row and have the parser add it in that place: code outside tree.h
// does not know where a child stands.
#ifndef QZ_QUARTZ_SYNTAX_NODE_KINDS_H
#define QZ_QUARTZ_SYNTAX_NODE_KINDS_H

// clang-format off
#define EXPRESSION_NODES(X) \
    X(LITERAL,     "literal",     NOTHING,  LEAF)        /* `token` is nil, true or false */ \
    X(NUMBER,      "number",      NUMBER,   LEAF) \
    X(STRING,      "string",      ATOM,     LEAF) \
    X(TEMPLATE,    "template",    NOTHING,  MANY,  template_parts) /* string, expression, string, ..., string */ \
    X(NAME,        "name",        ATOM,     LEAF)        /* a use or a declaration */ \
    X(THIS,        "this",        NOTHING,  LEAF) \
    X(SUPER,       "super",       NOTHING,  LEAF)        /* only as the base of a postfix chain, before a member */ \
    X(ARRAY,       "array",       NOTHING,  MANY,  array_literal_elements) \
    X(OBJECT,      "object",      NOTHING,  MANY,  object_literal_properties) \
    X(ARROW,       "arrow",       FUNCTION, ONE,   arrow_identifier, arrow_parameters, arrow_body) \
        /* the identifier is always empty; the body is a block or an expression */ \
    X(GROUP,       "group",       NOTHING,  ONE,   group_expression) /* in parentheses */ \
    X(UNARY,       "unary",       NOTHING,  ONE,   unary_operand) \
    X(BINARY,      "binary",      NOTHING,  MANY,  binary_first_operand, binary_operations) \
        /* the operations apply from left to right */ \
    X(LOGICAL,     "logical",     NOTHING,  MANY,  logical_operands) /* all joined by the one operator in `token` */ \
    X(CONDITIONAL, "conditional", NOTHING,  MANY,  conditional_parts) /* see FOR_EACH_ARM */ \
    X(ASSIGN,      "assign",      NOTHING,  ONE,   assignment_target, assignment_operation) \
    X(POSTFIX,     "postfix",     NOTHING,  MANY,  postfix_base, postfix_suffixes)

// What may follow the base of a postfix chain.
#define SUFFIX_NODES(X) \
    X(MEMBER,      "member",      ATOM,     LEAF)        /* the span is the name's */ \
    X(INDEX,       "index",       NOTHING,  ONE,   index_expression) \
    X(CALL,        "call",        NOTHING,  MANY,  call_arguments)

// The statements that declare names in their block.
#define DECLARATION_NODES(X) \
    X(VARIABLES,   "declaration", NOTHING,  MANY,  declared_variables) /* `token` is var or const */ \
    X(FUNCTION,    "function",    FUNCTION, ONE,   function_identifier, function_parameters, function_body) \
    X(CLASS,       "class",       NOTHING,  MANY,  class_identifier, class_parent, class_methods) \
        /* the parent is empty, a name, or a chain of a module and its member */ \
    X(IMPORT,      "import",      NOTHING,  ONE,   import_path, import_identifier)

// The other statements.
#define PLAIN_STATEMENT_NODES(X) \
    X(EMPTY,       "empty",       NOTHING,  LEAF)        /* the statement `;`, and also any part that was left out */ \
    X(EVALUATE,    "evaluate",    NOTHING,  ONE,   evaluated_expression) \
    X(INCREMENT,   "increment",   NOTHING,  ONE,   increment_target) /* `token` is ++ or -- */ \
    X(SEQUENCE,    "sequence",    NOTHING,  MANY,  sequence_statements) \
        /* with commas between them, in the head of a `for` */ \
    X(BLOCK,       "block",       SCOPE,    MANY,  block_statements) \
    X(IF,          "if",          NOTHING,  MANY,  if_parts) /* see FOR_EACH_ARM */ \
    X(WHILE,       "while",       NOTHING,  ONE,   while_condition, while_body) \
    X(FOR,         "for",         SCOPE,    ONE,   for_start, for_condition, for_step, for_body) \
        /* the start is a sequence or declares variables; the condition may be empty; the step is a sequence */ \
    X(FOR_IN,      "for-in",      SCOPE,    ONE,   for_in_identifier, for_in_collection, for_in_body) \
        /* `token` is var or const if that was written */ \
    X(SWITCH,      "switch",      NOTHING,  MANY,  switch_subject, switch_cases) \
    X(BREAK,       "break",       NOTHING,  LEAF) \
    X(CONTINUE,    "continue",    NOTHING,  LEAF) \
    X(RETURN,      "return",      NOTHING,  MAYBE, return_value) \
    X(THROW,       "throw",       NOTHING,  ONE,   throw_value) \
    X(TRY,         "try",         NOTHING,  ONE,   try_body, try_catch, try_finally) \
        /* the catch or the finally block may be empty */

// Pieces of other nodes. Whatever handles the parent handles these, so no switch asks for a new one.
#define PART_NODES(X) \
    X(PROPERTY,    "property",    ATOM,     ONE,   property_value) \
    X(OPERATION,   "operation",   NOTHING,  ONE,   operation_operand) \
        /* an operator, whose span it has, and its right operand */ \
    X(VARIABLE,    "variable",    NOTHING,  MAYBE, variable_identifier, variable_initializer) \
        /* also a parameter, with its default */ \
    X(PARAMETERS,  "parameters",  NOTHING,  MANY,  parameter_variables) \
    X(METHOD,      "method",      FUNCTION, ONE,   method_identifier, method_parameters, method_body) \
    X(CASE,        "case",        NOTHING,  MANY,  case_parts) \
        /* see FOR_EACH_CASE_VALUE and case_body; `token` is case or default */ \
    X(CATCH,       "catch",       SCOPE,    ONE,   catch_identifier, catch_body) /* the identifier may be empty */

// What did not parse. It may stand for an expression, a suffix, a statement, a property or an identifier.
#define ERROR_NODE(X) X(ERROR, "error", NOTHING, LEAF)
// clang-format on

#define STATEMENT_NODES(X) DECLARATION_NODES(X) PLAIN_STATEMENT_NODES(X)
#define NODES(X) EXPRESSION_NODES(X) SUFFIX_NODES(X) STATEMENT_NODES(X) PART_NODES(X) ERROR_NODE(X)

#endif
