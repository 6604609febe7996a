#include "codegen/ssa/print.h"

#include "base/number/number.h"

#include <inttypes.h>

static void print_operand(TextBuilder *out, const SsaValue *value) {
    char buffer[NUMBER_TEXT_SIZE];
    if (value->operation == SSA_CONTEXT)
        zr_append(out, TEXT("context"));
    else if (!is_constant(value))
        zr_append_format(out, "v%" PRIu32, value->id);
    else if (value->type == SSA_F64)
        zr_append(out, zr_number_text(double_from_bits(value->bits), buffer));
    else if (fits_int32(signed_bits(value)))
        zr_append(out, zr_integer_text(signed_bits(value), buffer));
    else
        zr_append_format(out, "0x%" PRIx64, value->bits);
}

static void print_access(TextBuilder *out, const SsaValue *access) {
    static const char widths[][5] = {[SSA_U8] = " u8", [SSA_S8] = " s8", [SSA_U16] = " u16", [SSA_S16] = " s16"};
    zr_append(out, TEXT(" ["));
    print_operand(out, base_of(access));
    if (index_of(access)) {
        zr_append(out, TEXT(" + "));
        print_operand(out, index_of(access));
        zr_append_format(out, "*%d", access->scale);
    }
    zr_append_format(out, " + %" PRId32 "]%s alias %d", access->offset, widths[access->width], access->alias);
}

static void print_state(TextBuilder *out, const SsaValue *value) {
    zr_append_format(out, " exit %" PRIu32 " {", value->tag);
    for (uint32_t i = 0; i < value->state->count; i++) {
        zr_append_format(out, "%s%s", i ? ", " : "", value->state->entries[i].needs_box ? "box " : "");
        print_operand(out, value->state->entries[i].value);
    }
    zr_append_byte(out, '}');
}

static void print_value(TextBuilder *out, const SsaValue *value) {
    static const char types[][6] = {
        [SSA_I32] = "i32", [SSA_I64] = "i64", [SSA_F64] = "f64", [SSA_REF] = "ref", [SSA_BOXED] = "boxed"};
    zr_append(out, TEXT("    "));
    if (value->type != SSA_VOID) zr_append_format(out, "v%" PRIu32 ": %s = ", value->id, types[value->type]);
    zr_append_format(out, "%s%s", zr_ssa_operations[value->operation].name, is_negated(value) ? " not" : "");
    for (uint32_t i = 0; i < (is_access(value) ? base_position(value) : value->input_count); i++) {
        zr_append(out, i ? TEXT(", ") : TEXT(" "));
        print_operand(out, value->inputs[i]);
    }
    if (is_access(value)) print_access(out, value);
    if (value->operation == SSA_PARAMETER) zr_append_format(out, " %" PRIu64, value->bits);
    if (value->operation == SSA_ADDRESS) zr_append_format(out, " 0x%" PRIx64, value->bits);
    if (is_safepoint(value)) zr_append(out, TEXT(" safepoint"));
    if (value->state) print_state(out, value);
    if (has_trait(value, TRAIT_TERMINATOR))
        FOR_EACH_BLOCK(successor, &value->block->successors) zr_append_format(out, " b%" PRIu32, successor->id);
    zr_append_byte(out, '\n');
}

void zr_print_graph(TextBuilder *out, const SsaGraph *graph) {
    FOR_EACH_BLOCK(block, &graph->blocks) {
        zr_append_format(out, "b%" PRIu32 ": %s", block->id, block == graph->entry ? "entry" : "from");
        FOR_EACH_BLOCK(from, &block->predecessors) zr_append_format(out, " b%" PRIu32, from->id);
        if (is_loop_header(block)) zr_append_format(out, ", loop of depth %" PRIu32, block->loop->depth);
        zr_append_format(out, "%s\n", block->is_cold ? ", cold" : "");
        FOR_EACH_VALUE(phi, &block->phis) print_value(out, phi);
        FOR_EACH_VALUE(value, &block->values) print_value(out, value);
    }
}
