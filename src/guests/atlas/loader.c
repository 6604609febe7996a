// Runs the passes of analysis.h in their order.
#include "guests/atlas/analysis.h"

enum { BUDGET_PER_INSTRUCTION = 256, LEAST_BUDGET = 1 << 25 };

AtlasAnalysis *zr_atlas_analyse(Arena *arena, const AtlasProgram *program, Diagnostics *diagnostics) {
    AtlasAnalysis *analysis = ARENA_NEW(arena, AtlasAnalysis);
    *analysis = (AtlasAnalysis){arena, program, diagnostics, ARENA_ARRAY(arena, AtlasSite, program->code.count + 1),
                                .budget = LEAST_BUDGET + (int64_t)program->code.count * BUDGET_PER_INSTRUCTION};
    for (uint32_t i = 0; i <= program->code.count; i++) {
        AtlasInstruction instruction = i < program->code.count ? program->code.items[i] : ATLAS_RETURN;
        analysis->sites[i] =
            (AtlasSite){atlas_opcode(instruction), atlas_operand(instruction), .routine = NO_INDEX, .depth = NO_INDEX};
    }
    bool is_sound = zr_atlas_find_routines(analysis) && zr_atlas_infer_arities(analysis) &&
                    zr_atlas_find_depths(analysis) && zr_atlas_infer_types(analysis);
    return is_sound ? analysis : NULL;
}
