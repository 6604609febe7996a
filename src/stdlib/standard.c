#include "stdlib/standard.h"

#include "base/text/spelling.h"
#include "stdlib/support/arguments.h"

typedef struct {
    const char *name;
    double number;
} Number;

#define FUNCTION_ROW(module, function, name, least, most) {#module "." name, zr_##module##_##function, least, most},
#define NUMBER_ROW(module, name, value) {#module "." name, value},
static const Member functions[] = {LIBRARY(FUNCTION_ROW, SKIP_ROW, SKIP_ROW)};
static const Number numbers[] = {LIBRARY(SKIP_ROW, SKIP_ROW, NUMBER_ROW)};

static const struct {
    NativeFunction *call;
    Intrinsic intrinsic;
    double (*real)(double);
} intrinsics[] = {
    {zr_core_len, INTRINSIC_LEN, NULL},        {zr_core_chr, INTRINSIC_CHR, NULL},
    {zr_core_range, INTRINSIC_RANGE, NULL},    {zr_core_yield, INTRINSIC_YIELD, NULL},
    {zr_math_floor, INTRINSIC_FLOOR, floor},   {zr_math_ceil, INTRINSIC_CEIL, ceil},
    {zr_math_trunc, INTRINSIC_TRUNC, trunc},   {zr_math_abs, INTRINSIC_ABS, fabs},
    {zr_math_sqrt, INTRINSIC_SQRT, sqrt},      {zr_math_min, INTRINSIC_MIN, NULL},
    {zr_math_max, INTRINSIC_MAX, NULL},        {zr_math_imul, INTRINSIC_IMUL, NULL},
    {zr_math_is_nan, INTRINSIC_IS_NAN, NULL},  {zr_math_round, INTRINSIC_ROUND, round},
    {zr_math_pow, INTRINSIC_POW, NULL},        {zr_math_atan2, INTRINSIC_ATAN2, NULL},
    {zr_core_assert, INTRINSIC_ASSERT, NULL},  {zr_math_exp, INTRINSIC_REAL, exp},
    {zr_math_log, INTRINSIC_REAL, log},        {zr_math_log2, INTRINSIC_REAL, log2},
    {zr_math_log10, INTRINSIC_REAL, log10},    {zr_math_sin, INTRINSIC_REAL, sin},
    {zr_math_cos, INTRINSIC_REAL, cos},        {zr_math_tan, INTRINSIC_REAL, tan},
    {zr_math_asin, INTRINSIC_REAL, asin},      {zr_math_acos, INTRINSIC_REAL, acos},
    {zr_math_atan, INTRINSIC_REAL, atan},      {zr_array_push, INTRINSIC_PUSH, NULL},
    {zr_array_pop, INTRINSIC_POP, NULL},       {zr_string_code_at, INTRINSIC_CODE_AT, NULL},
    {zr_fiber_resume, INTRINSIC_RESUME, NULL},
};

static const char *last_name(const char *name) { return strchr(name, '.') + 1; }

static bool is_named(const char *name, Text module, Text member) {
    if (module.size == 0 || name[0] != module.bytes[0]) return false;
    const char *last = last_name(name);
    return text_equals((Text){name, (size_t)(last - 1 - name)}, module) && text_equals(text_of(last), member);
}

// Across a call of one of these, native code can keep what it has loaded.
static bool changes_nothing(const char *full_name) {
    Text name = text_of(full_name), owner = {full_name, strcspn(full_name, ".")};
    return zr_is_among(owner, "string number math") ||
           zr_is_among(name, "core.num core.type core.chr core.array core.range core.keys core.values core.has "
                             "core.Map array.slice array.concat array.contains array.indexOf");
}

static Value new_native(ZrVm *vm, const Member *row, bool is_method) {
    const char *name = text_has_prefix(text_of(row->name), TEXT("core.")) ? last_name(row->name) : row->name;
    NativeDefinition definition = {.name = name, .call = row->call, .least = row->least, .most = row->most};
    definition.changes_nothing = changes_nothing(row->name);
    for (size_t i = 0; i < COUNT_OF(intrinsics); i++) {
        if (intrinsics[i].call != row->call) continue;
        definition.intrinsic = intrinsics[i].intrinsic;
        definition.real = intrinsics[i].real;
    }
    return zr_new_native(vm, &definition, is_method);
}

// Every program of a machine gets the same value for the same function.
static Value import_function(ZrVm *vm, size_t index) {
    Value *made = zr_kept_slots(vm, KEPT_IMPORTS, COUNT_OF(functions));
    if (!made) return VALUE_FAILED;
    if (!is_reference(made[index])) store(vm, &made[index], new_native(vm, &functions[index], false));
    return made[index];
}

static Value import_member(ZrVm *vm, Text module, Text member) {
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (is_named(functions[i].name, module, member)) return import_function(vm, i);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (is_named(numbers[i].name, module, member)) return number_value(numbers[i].number);
    return is_named("core.Error", module, member) ? zr_error_class(vm) : VALUE_ABSENT;
}

static const Member *methods_of(Kind kind) {
    static const Member none[1] = {{0}};
    switch (kind) {
    case KIND_STRING: return zr_string_methods;
    case KIND_ARRAY: return zr_array_methods;
    case KIND_NUMBER: return zr_number_methods;
    case KIND_FIBER: return zr_fiber_methods;
    default: return none;
    }
}

// The machine remembers the result, so each method is made once.
static Value make_method(ZrVm *vm, Kind kind, Text name) {
    for (const Member *row = methods_of(kind); row->name; row++)
        if (text_equals(text_of(last_name(row->name)), name))
            return row->call ? new_native(vm, row, true) : zr_new_walker(vm, row->name);
    return VALUE_ABSENT;
}

static const char *method_name(Kind kind, uint32_t index) {
    const Member *row = methods_of(kind);
    for (; row->name && index; index--) row++;
    return row->name ? last_name(row->name) : NULL;
}

Library zr_standard_library(void) { return (Library){import_member, make_method, method_name}; }
