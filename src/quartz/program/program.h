// A program after name resolution: its files, and the symbols, functions and classes that they declare.
//
// The tree points into this: a name at its symbol, a block at its scope, a function's node at its ResolvedFunction.
// That is all that an editor needs, and it is made even from sources with errors. Code generation starts from it only
// if there were none.
#ifndef QZ_QUARTZ_PROGRAM_PROGRAM_H
#define QZ_QUARTZ_PROGRAM_PROGRAM_H

#include "quartz/program/options.h"
#include "quartz/syntax/literal.h"
#include "quartz/syntax/tree.h"

typedef struct Symbol Symbol;
typedef struct ResolvedFunction ResolvedFunction;
typedef struct ResolvedClass ResolvedClass;
typedef struct Unit Unit;
typedef VECTOR(Symbol *) SymbolVector;
typedef VECTOR(ResolvedFunction *) FunctionVector;

// How many arguments a call may pass.
typedef struct {
    uint32_t least, most;
} Arity;

typedef enum {
    SYMBOL_VARIABLE, // also a parameter, and `this`
    SYMBOL_FUNCTION,
    SYMBOL_CLASS,
    SYMBOL_MODULE,
    SYMBOL_EXTERNAL, // a function or class of the library, or any member of a host's module
    SYMBOL_NUMBER,   // a number of the library
} SymbolKind;

typedef enum {
    STORAGE_NONE,   // it needs none, as its value is known when the module loads
    STORAGE_GLOBAL, // a top-level variable that is exported or used by a function
    STORAGE_LOCAL,  // closures take a copy
    STORAGE_CELL,   // a local holds a cell, which closures share
} Storage;

typedef enum {
    NAMESPACE_FILE,
    NAMESPACE_LIBRARY,
    NAMESPACE_HOST,    // it has whatever member is asked for
    NAMESPACE_MISSING, // the import has failed, so its members are not checked
} NamespaceKind;

// What an import or a name like `math` stands for.
typedef struct {
    NamespaceKind kind;
    Atom *name;  // of the library's or a host's module, as bytecode imports it
    Table table; // from a member's name to its place in `members`
    SymbolVector members;
} Namespace;

typedef VECTOR(Namespace *) NamespaceVector;

typedef struct Scope {
    struct Scope *outer;
    Symbol *first, *last; // what it declares, in order
    Node *statement;      // the one of its own that the resolver is in
    bool is_in_step;      // it is the scope of a `for`, and the resolver is in the step
} Scope;

// `scope` may be NULL.
#define FOR_EACH_SYMBOL(symbol, scope) for (Symbol *symbol = first_symbol(scope); symbol; symbol = symbol->next)

static inline Symbol *first_symbol(const Scope *scope) { return scope ? scope->first : NULL; }

struct Symbol {
    SymbolKind kind;
    Storage storage;
    Atom *name;
    Unit *unit;       // NULL if it is not declared in any source
    Span declaration; // of the name
    Scope *scope;
    ResolvedFunction *owner; // whose code declares it
    Symbol *next;            // in its scope
    Symbol *hidden;          // what the name means outside that scope
    union {
        Node *initializer; // of a variable; may be NULL
        ResolvedFunction *function;
        ResolvedClass *class;
        Namespace *namespace; // of a module; of an external, the one it belongs to
    };
    Arity arity;           // of an external
    Symbol *imported_cell; // of a variable in or around a fragment: the external that holds it

    bool is_constant, is_parameter, is_exported, is_extensible;
    bool is_declared;       // the resolver has passed its declaration
    bool is_reassigned;     // other than by the step of the `for` that declares it
    bool is_stepped;        // by that step, which changes only the next iteration's copy
    bool is_captured_early; // it is captured before it has a value, so its cell is made when its scope begins
    bool is_known;          // it always holds `value`
    bool is_read;           // set only in the search for warnings

    uint32_t ready_at;    // of a variable: the offset in the source from which it has a value
    uint32_t newest_user; // the highest index of an inner function that refers to it, or 0
    uint32_t index;       // in the module's globals or imports; or in the variables of its owner's IR
    uint32_t capture;     // among the captures of the function that is being lowered
    struct Hoisted *hoisted;
    Literal value;
};

// A declared function or class can be used from the start of its block, but need not exist until something mentions it.
typedef struct Hoisted {
    Node *first_need;      // the earliest statement of the block that can reach it; NULL if none does
    SymbolVector mentions; // the functions and classes of the same block that it refers to
    FunctionVector users;  // the functions that would have to capture it
    Symbol *next_closure;  // in Node.closures
} Hoisted;

// A declared function, a method, an arrow, or a file's top-level code.
struct ResolvedFunction {
    uint32_t index; // in the module. An inner function comes after its parent
    Unit *unit;
    Node *node; // the file's block for top-level code
    ResolvedFunction *parent;
    ResolvedFunction *outermost; // itself or an ancestor: the one whose parent is the top-level code
    Atom *name;                  // for traces; may be NULL
    Symbol *symbol;              // of a declared function
    ResolvedClass *class;        // of a method, and of the functions inside one
    Symbol *receiver;            // `this`, of a method that is not static
    Scope *parameters;
    Arity arity; // without the receiver
    SymbolVector captures;
    bool is_closure; // it captures something
};

static inline bool has_defaults(const ResolvedFunction *function) {
    return function->arity.least != function->arity.most;
}

static inline Atom *method_name_of(const ResolvedFunction *method) { return method_identifier(method->node)->atom; }

struct ResolvedClass {
    uint32_t index; // in the module, where parents come first
    Symbol *symbol;
    Node *node;
    Symbol *parent; // a class, an external or NULL
    uint32_t ancestor_count;
    ResolvedFunction *init; // its own or an inherited one, or NULL
    Arity arity;
    FunctionVector methods;
    Table method_tables[2]; // from a name to its place in `methods`; the second has the static ones
    enum { CLASS_UNPLACED, CLASS_WAITING, CLASS_PLACED } state;
};

// NULL if it has no parent, or one from outside the program.
static inline ResolvedClass *parent_class(const ResolvedClass *class) {
    return class->parent && class->parent->kind == SYMBOL_CLASS ? class->parent->class : NULL;
}

// A compilation unit: one source file.
struct Unit {
    uint32_t index;        // in ResolvedProgram.units
    Source *source;        // the one thing that outlives the compilation
    bool has_byte_columns; // every character is one byte
    Text relative_path;
    Text identity; // as in SourceFile
    Node *tree;
    ResolvedFunction *top_level; // NULL until the file is resolved
    Namespace namespace;         // its top-level names; filled once it is imported
};

typedef struct {
    Arena *arena;
    const CompileOptions *options;
    Diagnostics *diagnostics;
    Atoms atoms;
    VECTOR(Unit *) units;     // the entry file first
    FunctionVector functions; // by index; the first is NULL, and stands for the entry that starts all the rest
    FunctionVector run_order; // the top-level code of each file
    VECTOR(ResolvedClass *) classes;
    SymbolVector globals;
    ResolvedFunction *main;
    Namespace *library; // the built-in names, with the library's modules among them
    bool has_object_literals;
    bool has_outside_classes; // it may meet those of a host, or of earlier fragments
    Scope *surroundings;      // these three only for a fragment
    Namespace *outer_cells, *outer_values;
} ResolvedProgram;

static inline Unit *entry_unit(const ResolvedProgram *program) { return program->units.items[0]; }

static inline bool is_fragment(const ResolvedProgram *program, const Unit *unit) {
    return program->surroundings && unit->index == 0;
}

// The method that a class declares itself, or NULL.
ResolvedFunction *qz_own_method(const ResolvedClass *class, Text name, bool is_static);

// The method that a class declares or inherits from the classes of the program, or NULL.
ResolvedFunction *qz_find_method(const ResolvedClass *class, Text name, bool is_static);

// The scope that a node opens, or NULL. That of a function is the one of its parameters.
Scope *qz_scope_of(const Node *node);

#endif
