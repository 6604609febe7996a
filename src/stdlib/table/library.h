// What a module can import without a host: the names that compiler and machine agree on.
//
// The compiler resolves names and counts arguments by this table, and the standard library defines one C function,
// zr_<module>_<function>, for each row. The members of "core" are written without a module name.
#ifndef ZR_STDLIB_TABLE_LIBRARY_H
#define ZR_STDLIB_TABLE_LIBRARY_H

enum { ANY_COUNT = 0xFFFFFF };

// FUNCTION(module, function, name, least arguments, most arguments)
// CLASS(module, function, name, least arguments, most arguments): it can be extended, and stand to the right of `is`
// NUMBER(module, name, value)
// clang-format off
#define LIBRARY(FUNCTION, CLASS, NUMBER) \
    FUNCTION(core, print,     "print",     0, ANY_COUNT) \
    FUNCTION(core, len,       "len",       1, 1) \
    FUNCTION(core, str,       "str",       1, 1) \
    FUNCTION(core, num,       "num",       1, 1) \
    FUNCTION(core, type,      "type",      1, 1) \
    FUNCTION(core, chr,       "chr",       1, 1) \
    FUNCTION(core, array,     "array",     1, 2) \
    FUNCTION(core, range,     "range",     1, 3) \
    FUNCTION(core, assert,    "assert",    1, 2) \
    FUNCTION(core, yield,     "yield",     0, 1) \
    FUNCTION(core, keys,      "keys",      1, 1) \
    FUNCTION(core, values,    "values",    1, 1) \
    FUNCTION(core, has,       "has",       2, 2) \
    FUNCTION(core, remove,    "remove",    2, 2) \
    FUNCTION(core, map,       "Map",       0, 0) \
    FUNCTION(core, fiber,     "Fiber",     1, 1) \
    CLASS(core,    error,     "Error",     0, 1) \
    FUNCTION(math, floor,     "floor",     1, 1) \
    FUNCTION(math, ceil,      "ceil",      1, 1) \
    FUNCTION(math, round,     "round",     1, 1) \
    FUNCTION(math, trunc,     "trunc",     1, 1) \
    FUNCTION(math, abs,       "abs",       1, 1) \
    FUNCTION(math, min,       "min",       1, ANY_COUNT) \
    FUNCTION(math, max,       "max",       1, ANY_COUNT) \
    FUNCTION(math, sqrt,      "sqrt",      1, 1) \
    FUNCTION(math, pow,       "pow",       2, 2) \
    FUNCTION(math, exp,       "exp",       1, 1) \
    FUNCTION(math, log,       "log",       1, 1) \
    FUNCTION(math, log2,      "log2",      1, 1) \
    FUNCTION(math, log10,     "log10",     1, 1) \
    FUNCTION(math, sin,       "sin",       1, 1) \
    FUNCTION(math, cos,       "cos",       1, 1) \
    FUNCTION(math, tan,       "tan",       1, 1) \
    FUNCTION(math, asin,      "asin",      1, 1) \
    FUNCTION(math, acos,      "acos",      1, 1) \
    FUNCTION(math, atan,      "atan",      1, 1) \
    FUNCTION(math, atan2,     "atan2",     2, 2) \
    FUNCTION(math, hypot,     "hypot",     1, ANY_COUNT) \
    FUNCTION(math, imul,      "imul",      2, 2) \
    FUNCTION(math, is_nan,    "isNaN",     1, 1) \
    FUNCTION(math, random,    "random",    0, 0) \
    FUNCTION(math, seed,      "seed",      1, 1) \
    NUMBER(math, "pi",  3.14159265358979323846) \
    NUMBER(math, "e",   2.71828182845904523536) \
    NUMBER(math, "inf", INFINITY) \
    NUMBER(math, "nan", NAN) \
    FUNCTION(json, parse,     "parse",     1, 1) \
    FUNCTION(json, stringify, "stringify", 1, 2) \
    FUNCTION(re,   test,      "test",      2, 2) \
    FUNCTION(re,   find,      "find",      2, 2) \
    FUNCTION(re,   find_all,  "findAll",   2, 2) \
    FUNCTION(re,   replace,   "replace",   3, 3) \
    FUNCTION(re,   split,     "split",     2, 2) \
    FUNCTION(io,   write,     "write",     0, ANY_COUNT) \
    FUNCTION(io,   error,     "error",     0, ANY_COUNT) \
    FUNCTION(io,   read_line, "readLine",  0, 0) \
    FUNCTION(io,   read_all,  "readAll",   0, 0) \
    FUNCTION(fs,   read,      "read",      1, 1) \
    FUNCTION(fs,   write,     "write",     2, 2) \
    FUNCTION(fs,   append,    "append",    2, 2) \
    FUNCTION(fs,   exists,    "exists",    1, 1) \
    FUNCTION(fs,   list,      "list",      1, 1) \
    FUNCTION(fs,   mkdir,     "mkdir",     1, 1) \
    FUNCTION(fs,   remove,    "remove",    1, 1) \
    FUNCTION(os,   args,      "args",      0, 0) \
    FUNCTION(os,   env,       "env",       1, 1) \
    FUNCTION(os,   exit,      "exit",      0, 1) \
    FUNCTION(time, now,       "now",       0, 0) \
    FUNCTION(time, clock,     "clock",     0, 0) \
    FUNCTION(time, sleep,     "sleep",     1, 1) \
    FUNCTION(time, format,    "format",    2, 2)
// clang-format on

#endif
