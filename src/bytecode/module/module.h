// A .zirc file in memory, in one form for all layouts. Everything in it lies in one arena.
//
// Whoever makes a module (reader, assembler, compiler) promises nothing about it. Only zr_verify_module does, and the
// machine loads no other. docs/bytecode.md gives the meaning of each part.
#ifndef ZR_BYTECODE_MODULE_MODULE_H
#define ZR_BYTECODE_MODULE_MODULE_H

#include "base/text/table.h"
#include "bytecode/module/opcode.h"

typedef enum { CONSTANT_NUMBER = 1, CONSTANT_BOOLEAN = 2, CONSTANT_STRING = 3 } ConstantKind;

typedef struct {
    ConstantKind kind;
    union {
        double number;   // any bits, so a NaN may carry a payload
        uint64_t bits;   // of the number
        uint8_t boolean; // true unless 0; the byte is kept so that a file round-trips
        Text string;
    };
} Constant;

typedef struct {
    Opcode opcode;
    uint32_t operands[MOST_OPERANDS];
} Bytecode;

// A throw from instructions [start, end) empties the operand stack, pushes the value and goes to `target`.
typedef struct {
    uint32_t start, end, target;
} Handler;

// Where an instruction came from. Line 0 marks code that the compiler made up.
typedef struct {
    uint32_t line, column;
} Position;

typedef enum { PLACE_LOCAL, PLACE_CAPTURE, PLACE_GLOBAL } VariablePlace;

// For a debugger: during instructions [start, end) the variable `name` is at `index` of its place.
typedef struct {
    Text name;
    VariablePlace place;
    bool in_cell;
    uint32_t index, start, end;
} VariableInfo;

#define UNREACHABLE_DEPTH UINT32_MAX

typedef struct {
    uint32_t name;            // a string constant, or NO_INDEX
    uint32_t parameter_count; // of a method: with the instance
    // How many of the last parameters a call may leave out; they start as nil. If there are any, the local after the
    // parameters starts as the number of arguments that were passed (the instance included).
    uint32_t optional_count;
    uint32_t capture_count;
    uint32_t local_count; // with the parameters. Version 1 does not store it: the verifier works it out
    VECTOR(Bytecode) code;
    VECTOR(Handler) handlers; // in order, and not overlapping

    // The debug section.
    uint32_t file;              // in Module.files; only meaningful if there are positions
    VECTOR(Position) positions; // one for each instruction, or none
    VECTOR(VariableInfo) variables;

    // Set by the verifier. There is a depth before each instruction and one for the end. Where version 1 paths meet
    // at different depths, this is the least of them, and a deeper path keeps that many of its top values.
    uint32_t *depths;
    uint32_t max_depth;
} ModuleFunction;

typedef struct {
    uint32_t name;     // a string constant
    uint32_t function; // captures nothing; unless static, it has the instance as a required first parameter
    bool is_static;
} ModuleMethod;

typedef enum { PARENT_NONE, PARENT_CLASS, PARENT_IMPORT } ParentKind;

typedef struct {
    uint32_t name;
    ParentKind parent_kind;
    uint32_t parent;      // an import, or a class that comes earlier in the module
    uint32_t constructor; // v1-classes only, else NO_INDEX; in version 2 it is the method "init", own or inherited
    VECTOR(ModuleMethod) methods;
} ModuleClass;

typedef struct {
    uint32_t name;    // a string constant, or NO_INDEX
    bool is_constant; // SetGlobal may run once on it, and AssignGlobal never names it
} ModuleGlobal;

// Two string constants: "core" and "print", "math" and "pi", "host:game" and "spawn".
typedef struct {
    uint32_t module, member;
} ModuleImport;

typedef enum { EXPORT_FUNCTION, EXPORT_CLASS, EXPORT_GLOBAL } ExportKind;

typedef struct {
    uint32_t name;
    ExportKind kind;
    uint32_t index;
} ModuleExport;

// An optional section that a later release defined. It is kept so that the file round-trips.
typedef struct {
    uint8_t tag;
    Text contents;
} UnknownSection;

typedef struct {
    Layout layout;
    VECTOR(Constant) constants;
    VECTOR(ModuleFunction) functions; // the first is the entry
    VECTOR(ModuleClass) classes;
    VECTOR(ModuleGlobal) globals;  // version 1 does not store them: the verifier adds as many as the code names
    VECTOR(IndexVector) key_lists; // for MakeObject: string constants
    VECTOR(ModuleImport) imports;
    VECTOR(ModuleExport) exports;
    VECTOR(Text) files; // the debug section: paths relative to the entry file's folder, the entry file first
    VECTOR(UnknownSection) unknown_sections;
} Module;

// The lists of a module that an index can point into. Files depend on the order, which container.h pins.
typedef enum {
    LIST_CONSTANTS,
    LIST_IMPORTS,
    LIST_GLOBALS,
    LIST_KEY_LISTS,
    LIST_FUNCTIONS,
    LIST_CLASSES,
    LIST_EXPORTS,
    LIST_NONE
} ModuleList;

uint32_t zr_list_count(const Module *module, ModuleList list);

// What one item is called, such as "key list".
const char *zr_list_noun(ModuleList list);

// The string constant that names an item, or NO_INDEX.
uint32_t zr_item_name(const Module *module, ModuleList list, uint32_t index);

// The list that an operand or an export points into.
ModuleList zr_operand_list(OperandKind kind);
ModuleList zr_export_list(ExportKind kind);

// The least `local_count` that covers the parameters and every local that the code names.
uint32_t zr_locals_needed(const ModuleFunction *function);

// How many values an instruction with valid operands takes from the stack.
uint32_t zr_bytecode_pops(const Module *module, const Bytecode *instruction);

#endif
