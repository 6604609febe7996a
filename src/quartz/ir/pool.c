#include "quartz/ir/pool.h"

#include <math.h>

static uint32_t add_constant(Pool *pool, Constant constant) {
    PUSH(pool->arena, &pool->module->constants, constant);
    return pool->module->constants.count - 1;
}

// The index stored for `key`. If there is none, it becomes `fresh`.
static uint32_t find_or_add(Pool *pool, Table *table, Text key, uint32_t fresh) {
    uint32_t index = zr_table_get(table, key);
    if (index != NO_INDEX) return index;
    return *zr_table_entry(pool->program->arena, table, zr_text_copy(pool->program->arena, key)) = fresh;
}

uint32_t qz_pool_string(Pool *pool, Atom *string) {
    if (string->constant == NO_INDEX)
        string->constant =
            add_constant(pool, (Constant){CONSTANT_STRING, .string = zr_text_copy(pool->arena, string->text)});
    return string->constant;
}

// Processors differ in the bits of the NaN that they compute.
static double with_plain_nan(double number) {
    const uint64_t quiet_nan = 0x7FF8000000000000;
    if (isnan(number)) memcpy(&number, &quiet_nan, sizeof number);
    return number;
}

uint32_t qz_pool_literal(Pool *pool, Literal literal) {
    if (literal.kind == LITERAL_STRING) return qz_pool_string(pool, literal.string);
    ASSERT(literal.kind != LITERAL_NIL);
    bool is_number = literal.kind == LITERAL_NUMBER;
    Constant constant = is_number ? (Constant){CONSTANT_NUMBER, .number = with_plain_nan(literal.number)}
                                  : (Constant){CONSTANT_BOOLEAN, .boolean = literal.boolean};
    // The key is the bits, which tell 0 from -0, and its size tells a number from a boolean.
    Text key = {(const char *)&constant.number, is_number ? sizeof constant.number : sizeof constant.boolean};
    uint32_t fresh = pool->module->constants.count, index = find_or_add(pool, &pool->literals, key, fresh);
    return index == fresh ? add_constant(pool, constant) : index;
}

uint32_t qz_pool_import(Pool *pool, Symbol *external) {
    ASSERT(external->kind == SYMBOL_EXTERNAL);
    if (external->index == NO_INDEX) {
        uint32_t module = qz_pool_string(pool, external->namespace->name);
        uint32_t member = qz_pool_string(pool, external->name);
        external->index = pool->module->imports.count;
        PUSH(pool->arena, &pool->module->imports, (ModuleImport){module, member});
    }
    return external->index;
}

uint32_t qz_pool_key_list(Pool *pool, IndexVector keys) {
    Text key = {(const char *)keys.items, keys.count * sizeof *keys.items};
    uint32_t fresh = pool->module->key_lists.count, index = find_or_add(pool, &pool->key_lists, key, fresh);
    if (index == fresh) {
        IndexVector copy = {0};
        FOR_EACH(uint32_t, name, &keys) PUSH(pool->arena, &copy, *name);
        PUSH(pool->arena, &pool->module->key_lists, copy);
    }
    return index;
}

void qz_report_beyond_layout(const Pool *pool, const Source *source, Span span, const char *construct) {
    ASSERT(pool->module->layout == LAYOUT_V1 || pool->module->layout == LAYOUT_V1_CLASSES);
    Diagnostics *diagnostics = pool->program->diagnostics;
    zr_report_error(diagnostics, source, span, "the format %s cannot hold %s",
                    pool->module->layout == LAYOUT_V1 ? "v1" : "v1-classes", construct);
    zr_report_help(diagnostics, "the default format, v2, holds the whole language");
}
