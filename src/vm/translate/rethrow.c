// A `finally` is a handler that starts with SetLocal, and ends in GetLocal and Rethrow. Other values may be thrown and
// caught in between, so the origin of what it has caught (vm/runtime/throw.h) goes into a register beside the local.
#include "vm/translate/translator.h"

// The local that the bytecode at a position rethrows, or NO_INDEX.
static uint32_t rethrown_local(const ModuleFunction *source, uint32_t position) {
    const Bytecode *bytecode = &source->code.items[position];
    bool is_so = bytecode->opcode == OP_RETHROW && position > 0 && bytecode[-1].opcode == OP_GET_LOCAL;
    return is_so ? bytecode[-1].operands[0] : NO_INDEX;
}

void zr_reserve_origins(Translator *translator) {
    const ModuleFunction *source = translator->source;
    Function *function = translator->function;
    uint32_t first = function->first_temporary;
    for (uint32_t i = 0; source->handlers.count && i < source->code.count; i++) {
        uint32_t local = rethrown_local(source, i);
        if (local == NO_INDEX) continue;
        if (!translator->origin_of)
            translator->origin_of = ARENA_ARRAY(translator->arena, int32_t, source->local_count);
        if (!translator->origin_of[local]) translator->origin_of[local] = local_register(function->first_temporary++);
    }
    uint32_t count = function->first_temporary - first;
    if (count) zr_emit(translator, DO_CLEAR, local_register(first), 0, (int32_t)count);
}

static int32_t origin_register(const Translator *translator, uint32_t local) {
    return translator->origin_of && local != NO_INDEX ? translator->origin_of[local] : 0;
}

void zr_note_origin(Translator *translator) {
    const Bytecode *first = &translator->source->code.items[translator->position];
    int32_t origin = first->opcode == OP_SET_LOCAL ? origin_register(translator, first->operands[0]) : 0;
    if (origin) zr_emit(translator, DO_NEW_ORIGIN, origin, 0, 0);
}

void zr_translate_rethrow(Translator *translator) {
    int32_t thrown = zr_pop_register(translator);
    int32_t origin = origin_register(translator, rethrown_local(translator->source, translator->position));
    zr_emit(translator, DO_RETHROW, thrown, origin ? origin : thrown, 0);
}
