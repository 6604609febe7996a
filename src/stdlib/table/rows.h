// The library as one table: a row for each function, method, class and constant. The compiler resolves names and counts
// arguments by it, the machine makes its functions and checks their grants by it, and the editors' manual and the tests
// follow from it too. Most of them read it through library.h.
//
// To add a function or a method, give it a row here and define it with NATIVE (support/member.h) in its owner's file.
// A test then fails until docs/library.md describes it.
//
// A row is X(owner, name, least, most, implementation, purity, intrinsic, grant, parameters, summary).
//
// least, most     How many arguments it takes, without the receiver of a method.
//
// implementation  IN_C(function)        A NativeFunction.
//                 LIBM(function, real)  Likewise, and for a number it gives just what `real` of <math.h> does.
//                 IN_BYTECODE           A method that calls back into the script: see bytecode/bytecode_methods.h.
//                 CLASS(function)       The function gives the class, which a script may extend or test with `is`.
//                 NUMBER(value)         A constant, which the compiler folds.
//
// purity          PURE promises that a call runs no script, switches no fiber, and changes no object that existed
//                 before. It may still allocate, throw and give a new result each time. Native code keeps what it has
//                 loaded across such a call, so a false promise miscompiles; checked builds and the tests look for one.
//                 IMPURE is always safe.
//
// intrinsic       NONE, or the Intrinsic (vm/objects/native.h) by which the tiers do the usual case without a call.
//
// grant           NONE, or what the host must allow: FILES, ENVIRONMENT or INPUT. It is checked, and a system call is
//                 charged for, before the implementation runs.
//
// parameters,     What an editor shows. Only the language server expands these two, so a host does not carry them.
// summary
#ifndef ZR_STDLIB_TABLE_ROWS_H
#define ZR_STDLIB_TABLE_ROWS_H

// clang-format off

// X(name, presence, summary). Its rows are MEMBERS_OF_<name>, and one of its files says REGISTER_MEMBERS(name). An
// OPTIONAL module lives in optional/<name>, and the build offers to leave that folder out.
#define LIBRARY_MODULES(X) \
    X(core, REQUIRED, "What needs no module name.") \
    X(math, REQUIRED, "Functions of numbers, and constants.") \
    X(json, OPTIONAL, "Reading and writing JSON.") \
    X(re,   OPTIONAL, "Regular expressions.") \
    X(io,   REQUIRED, "The standard streams.") \
    X(fs,   OPTIONAL, "Files and folders.") \
    X(os,   REQUIRED, "Arguments, the environment and the exit status.") \
    X(time, OPTIONAL, "Clocks and dates.")

// X(name, title, kind): the types that have methods, with rows and registration as for a module.
#define LIBRARY_TYPES(X) \
    X(string, "String", KIND_STRING) \
    X(array,  "Array",  KIND_ARRAY) \
    X(number, "Number", KIND_NUMBER) \
    X(fiber,  "Fiber",  KIND_FIBER)

#define MEMBERS_OF_core(X, owner) \
    X(owner, "print",  0, ANY_COUNT, IN_C(zr_core_print),   IMPURE, NONE,   NONE, \
      "(…)", "Writes the values with spaces between them, and a line end.") \
    X(owner, "len",    1, 1,         IN_C(zr_core_len),     IMPURE, LEN,    NONE, \
      "(x)", "The number of code points, elements or keys.") \
    X(owner, "str",    1, 1,         IN_C(zr_core_str),     IMPURE, NONE,   NONE, \
      "(x)", "The text of a value, as `print` writes it.") \
    X(owner, "num",    1, 1,         IN_C(zr_core_num),     PURE,   NONE,   NONE, \
      "(text)", "The number that a text spells, or `nil`.") \
    X(owner, "type",   1, 1,         IN_C(zr_core_type),    PURE,   NONE,   NONE, \
      "(x)", "The name of the value's type, such as `\"array\"`.") \
    X(owner, "chr",    1, 1,         IN_C(zr_core_chr),     PURE,   CHR,    NONE, \
      "(code)", "The string of one code point.") \
    X(owner, "array",  1, 2,         IN_C(zr_core_array),   PURE,   NONE,   NONE, \
      "(length, fill = nil)", "A new array with `fill` in every place.") \
    X(owner, "range",  1, 3,         IN_C(zr_core_range),   PURE,   RANGE,  NONE, \
      "(start = 0, end, step = 1)", "The numbers from `start` that come before `end`.") \
    X(owner, "assert", 1, 2,         IN_C(zr_core_assert),  IMPURE, ASSERT, NONE, \
      "(ok, message?)", "Throws an `Error` if `ok` is false.") \
    X(owner, "yield",  0, 1,         IN_C(zr_core_yield),   IMPURE, YIELD,  NONE, \
      "(value = nil)", "Suspends the running fiber, and returns what the next `resume` passes.") \
    X(owner, "keys",   1, 1,         IN_C(zr_core_keys),    PURE,   NONE,   NONE, \
      "(o)", "An array of the keys, in the order of insertion.") \
    X(owner, "values", 1, 1,         IN_C(zr_core_values),  PURE,   NONE,   NONE, \
      "(o)", "An array of the values, in the order of insertion.") \
    X(owner, "has",    2, 2,         IN_C(zr_core_has),     PURE,   NONE,   NONE, \
      "(o, key)", "Whether an object, map or instance has the key.") \
    X(owner, "remove", 2, 2,         IN_C(zr_core_remove),  IMPURE, NONE,   NONE, \
      "(o, key)", "Removes the key, and returns its value or `nil`.") \
    X(owner, "Map",    0, 0,         IN_C(zr_core_map),     PURE,   NONE,   NONE, \
      "()", "A new map, whose keys may be of any type.") \
    X(owner, "Fiber",  1, 1,         IN_C(zr_core_fiber),   IMPURE, NONE,   NONE, \
      "(f)", "A coroutine that calls `f` when it is first resumed.") \
    X(owner, "Error",  0, 1,         CLASS(zr_error_class), IMPURE, NONE,   NONE, \
      "(message?)", "The class of errors. An instance has a `message` and a `trace`.")

#define MEMBERS_OF_math(X, owner) \
    X(owner, "floor",  1, 1,         LIBM(zr_math_floor, floor),     PURE, FLOOR,  NONE, \
      "(x)", "Rounds down.") \
    X(owner, "ceil",   1, 1,         LIBM(zr_math_ceil, ceil),       PURE, CEIL,   NONE, \
      "(x)", "Rounds up.") \
    X(owner, "round",  1, 1,         LIBM(zr_math_round, round),     PURE, ROUND,  NONE, \
      "(x)", "The nearest whole number; halves go away from zero.") \
    X(owner, "trunc",  1, 1,         LIBM(zr_math_trunc, trunc),     PURE, TRUNC,  NONE, \
      "(x)", "Rounds towards zero.") \
    X(owner, "abs",    1, 1,         LIBM(zr_math_abs, fabs),        PURE, ABS,    NONE, \
      "(x)", "The number without its sign.") \
    X(owner, "min",    1, ANY_COUNT, IN_C(zr_math_min),              PURE, MIN,    NONE, \
      "(x, …)", "The least, or NaN if any is.") \
    X(owner, "max",    1, ANY_COUNT, IN_C(zr_math_max),              PURE, MAX,    NONE, \
      "(x, …)", "The greatest, or NaN if any is.") \
    X(owner, "sqrt",   1, 1,         LIBM(zr_math_sqrt, sqrt),       PURE, SQRT,   NONE, \
      "(x)", "The square root.") \
    X(owner, "pow",    2, 2,         IN_C(zr_math_pow),              PURE, POW,    NONE, \
      "(x, y)", "`x` to the power `y`.") \
    X(owner, "exp",    1, 1,         LIBM(zr_math_exp, exp),         PURE, REAL,   NONE, \
      "(x)", "e to the power `x`.") \
    X(owner, "log",    1, 1,         LIBM(zr_math_log, log),         PURE, REAL,   NONE, \
      "(x)", "The natural logarithm.") \
    X(owner, "log2",   1, 1,         LIBM(zr_math_log2, log2),       PURE, REAL,   NONE, \
      "(x)", "The logarithm to base 2.") \
    X(owner, "log10",  1, 1,         LIBM(zr_math_log10, log10),     PURE, REAL,   NONE, \
      "(x)", "The logarithm to base 10.") \
    X(owner, "sin",    1, 1,         LIBM(zr_math_sin, sin),         PURE, REAL,   NONE, \
      "(x)", "The sine of an angle in radians.") \
    X(owner, "cos",    1, 1,         LIBM(zr_math_cos, cos),         PURE, REAL,   NONE, \
      "(x)", "The cosine of an angle in radians.") \
    X(owner, "tan",    1, 1,         LIBM(zr_math_tan, tan),         PURE, REAL,   NONE, \
      "(x)", "The tangent of an angle in radians.") \
    X(owner, "asin",   1, 1,         LIBM(zr_math_asin, asin),       PURE, REAL,   NONE, \
      "(x)", "The angle with this sine, in radians.") \
    X(owner, "acos",   1, 1,         LIBM(zr_math_acos, acos),       PURE, REAL,   NONE, \
      "(x)", "The angle with this cosine, in radians.") \
    X(owner, "atan",   1, 1,         LIBM(zr_math_atan, atan),       PURE, REAL,   NONE, \
      "(x)", "The angle with this tangent, in radians.") \
    X(owner, "atan2",  2, 2,         IN_C(zr_math_atan2),            PURE, ATAN2,  NONE, \
      "(y, x)", "The angle of the point (x, y), in radians.") \
    X(owner, "hypot",  1, ANY_COUNT, IN_C(zr_math_hypot),            PURE, NONE,   NONE, \
      "(x, …)", "The square root of the sum of the squares.") \
    X(owner, "imul",   2, 2,         IN_C(zr_math_imul),             PURE, IMUL,   NONE, \
      "(a, b)", "The product, wrapped to a 32-bit integer.") \
    X(owner, "isNaN",  1, 1,         IN_C(zr_math_is_nan),           PURE, IS_NAN, NONE, \
      "(x)", "Whether it is NaN.") \
    X(owner, "random", 0, 0,         IN_C(zr_math_random),           PURE, NONE,   NONE, \
      "()", "At least 0 and below 1. Not for secrets.") \
    X(owner, "seed",   1, 1,         IN_C(zr_math_seed),             PURE, NONE,   NONE, \
      "(x)", "Fixes the sequence that `random` gives.") \
    X(owner, "pi",     0, 0,         NUMBER(3.14159265358979323846), PURE, NONE,   NONE, \
      "", "Half a turn, in radians.") \
    X(owner, "e",      0, 0,         NUMBER(2.71828182845904523536), PURE, NONE,   NONE, \
      "", "The base of the natural logarithm.") \
    X(owner, "inf",    0, 0,         NUMBER(INFINITY),               PURE, NONE,   NONE, \
      "", "Positive infinity.") \
    X(owner, "nan",    0, 0,         NUMBER(NAN),                    PURE, NONE,   NONE, \
      "", "Not a number.")

#define MEMBERS_OF_json(X, owner) \
    X(owner, "parse",     1, 1, IN_C(zr_json_parse),     IMPURE, NONE, NONE, \
      "(text)", "The value of a JSON document.") \
    X(owner, "stringify", 1, 2, IN_C(zr_json_stringify), IMPURE, NONE, NONE, \
      "(value, indent?)", "JSON text: compact, or with `indent` over several lines.")

#define MEMBERS_OF_re(X, owner) \
    X(owner, "test",    2, 2, IN_C(zr_re_test),     IMPURE, NONE, NONE, \
      "(regex, text)", "Whether the regular expression matches anywhere.") \
    X(owner, "find",    2, 2, IN_C(zr_re_find),     IMPURE, NONE, NONE, \
      "(regex, text)", "The first match as `{text, start, end, groups, named}`, or `nil`.") \
    X(owner, "findAll", 2, 2, IN_C(zr_re_find_all), IMPURE, NONE, NONE, \
      "(regex, text)", "An array of all matches.") \
    X(owner, "replace", 3, 3, IN_C(zr_re_replace),  IMPURE, NONE, NONE, \
      "(regex, text, by)", "Replaces every match by a string with `$1`, or through a function.") \
    X(owner, "split",   2, 2, IN_C(zr_re_split),    IMPURE, NONE, NONE, \
      "(regex, text)", "The pieces between the matches.")

#define MEMBERS_OF_io(X, owner) \
    X(owner, "write",    0, ANY_COUNT, IN_C(zr_io_write),     IMPURE, NONE, NONE, \
      "(…)", "Writes the values to standard output, and adds nothing.") \
    X(owner, "error",    0, ANY_COUNT, IN_C(zr_io_error),     IMPURE, NONE, NONE, \
      "(…)", "As `print`, to standard error.") \
    X(owner, "readLine", 0, 0,         IN_C(zr_io_read_line), IMPURE, NONE, INPUT, \
      "()", "The next line of input without its end, or `nil` after the last.") \
    X(owner, "readAll",  0, 0,         IN_C(zr_io_read_all),  IMPURE, NONE, INPUT, \
      "()", "The rest of the input.")

#define MEMBERS_OF_fs(X, owner) \
    X(owner, "read",   1, 1, IN_C(zr_fs_read),   IMPURE, NONE, FILES, \
      "(path)", "The text of a file.") \
    X(owner, "write",  2, 2, IN_C(zr_fs_write),  IMPURE, NONE, FILES, \
      "(path, text)", "Replaces a file, whole or not at all.") \
    X(owner, "append", 2, 2, IN_C(zr_fs_append), IMPURE, NONE, FILES, \
      "(path, text)", "Adds to the end of a file, or makes it.") \
    X(owner, "exists", 1, 1, IN_C(zr_fs_exists), IMPURE, NONE, FILES, \
      "(path)", "Whether a file or folder is there.") \
    X(owner, "list",   1, 1, IN_C(zr_fs_list),   IMPURE, NONE, FILES, \
      "(path)", "The sorted names in a folder.") \
    X(owner, "mkdir",  1, 1, IN_C(zr_fs_mkdir),  IMPURE, NONE, FILES, \
      "(path)", "Makes a folder, and those above it.") \
    X(owner, "remove", 1, 1, IN_C(zr_fs_remove), IMPURE, NONE, FILES, \
      "(path)", "Removes a file or an empty folder.")

#define MEMBERS_OF_os(X, owner) \
    X(owner, "args", 0, 0, IN_C(zr_os_args), IMPURE, NONE, NONE, \
      "()", "The program's arguments.") \
    X(owner, "env",  1, 1, IN_C(zr_os_env),  IMPURE, NONE, ENVIRONMENT, \
      "(name)", "An environment variable, or `nil`.") \
    X(owner, "exit", 0, 1, IN_C(zr_os_exit), IMPURE, NONE, NONE, \
      "(status = 0)", "Ends the run at once.")

#define MEMBERS_OF_time(X, owner) \
    X(owner, "now",    0, 0, IN_C(zr_time_now),    IMPURE, NONE, NONE, \
      "()", "Seconds since 1970 began.") \
    X(owner, "clock",  0, 0, IN_C(zr_time_clock),  IMPURE, NONE, NONE, \
      "()", "Seconds on a clock that never goes back.") \
    X(owner, "sleep",  1, 1, IN_C(zr_time_sleep),  IMPURE, NONE, NONE, \
      "(seconds)", "Waits.") \
    X(owner, "format", 2, 2, IN_C(zr_time_format), IMPURE, NONE, NONE, \
      "(seconds, pattern)", "A date and time in UTC, by the letters of `strftime`.")

#define MEMBERS_OF_string(X, owner) \
    X(owner, "slice",       0, 2, IN_C(zr_string_slice),         PURE, NONE,    NONE, \
      "(start = 0, end?)", "The part before `end`. Negative positions count from the end.") \
    X(owner, "indexOf",     1, 2, IN_C(zr_string_index_of),      PURE, NONE,    NONE, \
      "(part, from = 0)", "The first position of `part`, or -1.") \
    X(owner, "lastIndexOf", 1, 2, IN_C(zr_string_last_index_of), PURE, NONE,    NONE, \
      "(part, from?)", "The last position of `part`, or -1.") \
    X(owner, "contains",    1, 1, IN_C(zr_string_contains),      PURE, NONE,    NONE, \
      "(part)", "Whether `part` occurs in it.") \
    X(owner, "startsWith",  1, 1, IN_C(zr_string_starts_with),   PURE, NONE,    NONE, \
      "(part)", "Whether it begins with `part`.") \
    X(owner, "endsWith",    1, 1, IN_C(zr_string_ends_with),     PURE, NONE,    NONE, \
      "(part)", "Whether it ends in `part`.") \
    X(owner, "split",       0, 1, IN_C(zr_string_split),         PURE, NONE,    NONE, \
      "(separator?)", "The pieces between separators, or between runs of white space.") \
    X(owner, "replace",     2, 2, IN_C(zr_string_replace),       PURE, NONE,    NONE, \
      "(part, by)", "A copy with every `part` replaced.") \
    X(owner, "trim",        0, 0, IN_C(zr_string_trim),          PURE, NONE,    NONE, \
      "()", "Without white space at either end.") \
    X(owner, "trimStart",   0, 0, IN_C(zr_string_trim_start),    PURE, NONE,    NONE, \
      "()", "Without white space at the start.") \
    X(owner, "trimEnd",     0, 0, IN_C(zr_string_trim_end),      PURE, NONE,    NONE, \
      "()", "Without white space at the end.") \
    X(owner, "upper",       0, 0, IN_C(zr_string_upper),         PURE, NONE,    NONE, \
      "()", "In upper case.") \
    X(owner, "lower",       0, 0, IN_C(zr_string_lower),         PURE, NONE,    NONE, \
      "()", "In lower case.") \
    X(owner, "repeat",      1, 1, IN_C(zr_string_repeat),        PURE, NONE,    NONE, \
      "(count)", "So many copies in a row.") \
    X(owner, "padStart",    1, 2, IN_C(zr_string_pad_start),     PURE, NONE,    NONE, \
      "(width, fill = \" \")", "Filled up to `width` at the start.") \
    X(owner, "padEnd",      1, 2, IN_C(zr_string_pad_end),       PURE, NONE,    NONE, \
      "(width, fill = \" \")", "Filled up to `width` at the end.") \
    X(owner, "codeAt",      1, 1, IN_C(zr_string_code_at),       PURE, CODE_AT, NONE, \
      "(index)", "The code point there, as a number.")

#define MEMBERS_OF_array(X, owner) \
    X(owner, "push",     1, ANY_COUNT, IN_C(zr_array_push),      IMPURE, PUSH, NONE, \
      "(value, …)", "Adds at the end.") \
    X(owner, "pop",      0, 0,         IN_C(zr_array_pop),       IMPURE, POP,  NONE, \
      "()", "Removes and returns the last element.") \
    X(owner, "insert",   2, 2,         IN_C(zr_array_insert),    IMPURE, NONE, NONE, \
      "(index, value)", "Inserts before `index`.") \
    X(owner, "removeAt", 1, 1,         IN_C(zr_array_remove_at), IMPURE, NONE, NONE, \
      "(index)", "Removes and returns an element.") \
    X(owner, "clear",    0, 0,         IN_C(zr_array_clear),     IMPURE, NONE, NONE, \
      "()", "Removes all elements.") \
    X(owner, "fill",     1, 1,         IN_C(zr_array_fill),      IMPURE, NONE, NONE, \
      "(value)", "Sets every element, and returns the array.") \
    X(owner, "slice",    0, 2,         IN_C(zr_array_slice),     PURE,   NONE, NONE, \
      "(start = 0, end?)", "A copy of the part before `end`. Negative positions count from the end.") \
    X(owner, "concat",   1, ANY_COUNT, IN_C(zr_array_concat),    PURE,   NONE, NONE, \
      "(other, …)", "A new array with the elements of all.") \
    X(owner, "indexOf",  1, 2,         IN_C(zr_array_index_of),  PURE,   NONE, NONE, \
      "(value, from = 0)", "The first position of `value`, or -1.") \
    X(owner, "contains", 1, 1,         IN_C(zr_array_contains),  PURE,   NONE, NONE, \
      "(value)", "Whether an element equals `value`.") \
    X(owner, "join",     0, 1,         IN_C(zr_array_join),      IMPURE, NONE, NONE, \
      "(separator = \",\")", "The texts of the elements as one string.") \
    X(owner, "reverse",  0, 0,         IN_C(zr_array_reverse),   IMPURE, NONE, NONE, \
      "()", "Reverses the array in place, and returns it.") \
    X(owner, "sort",     0, 1,         IN_C(zr_array_sort),      IMPURE, NONE, NONE, \
      "(compare?)", "Sorts in place, by `<` or by the sign of `compare(a, b)`, and returns the array.") \
    X(owner, "map",      1, 1,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(f)", "A new array of `f(element)`.") \
    X(owner, "filter",   1, 1,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(test)", "A new array of the elements that pass.") \
    X(owner, "find",     1, 1,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(test)", "The first element that passes, or `nil`.") \
    X(owner, "some",     1, 1,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(test)", "Whether any element passes.") \
    X(owner, "every",    1, 1,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(test)", "Whether all elements pass.") \
    X(owner, "forEach",  1, 1,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(f)", "Calls `f(element)` for each.") \
    X(owner, "reduce",   2, 2,         IN_BYTECODE,              IMPURE, NONE, NONE, \
      "(f, start)", "Folds from the left by `f(total, element)`.")

#define MEMBERS_OF_number(X, owner) \
    X(owner, "toFixed", 0, 1, IN_C(zr_number_to_fixed), PURE, NONE, NONE, \
      "(digits = 0)", "The text with so many decimals.")

#define MEMBERS_OF_fiber(X, owner) \
    X(owner, "resume", 0, 1, IN_C(zr_fiber_resume),  IMPURE, RESUME, NONE, \
      "(value = nil)", "Runs the fiber on, and returns what it yields or returns.") \
    X(owner, "isDone", 0, 0, IN_C(zr_fiber_is_done), IMPURE, NONE,   NONE, \
      "()", "Whether it has returned or thrown.")

// clang-format on

#endif
