#include "jit/state/choice.h"

Choice zr_choice(const Builder *b, SsaType type) {
    SsaBlock *block = zr_ssa_block(b->graph);
    return (Choice){block, zr_ssa_phi(b->graph, block, type)};
}

void zr_choose(const Builder *b, const Choice *choice, SsaValue *value) {
    SsaBlock *from = zr_ssa_current(b->graph);
    zr_ssa_jump(b->graph, choice->block);
    zr_ssa_phi_input(b->graph, choice->value, from, value);
}

SsaValue *zr_chosen(const Builder *b, const Choice *choice) {
    zr_ssa_enter(b->graph, choice->block);
    return choice->value;
}

SsaBlock *zr_split(const Builder *b, SsaValue *condition) {
    SsaBlock *holds = zr_ssa_block(b->graph), *fails = zr_ssa_block(b->graph);
    zr_ssa_branch(b->graph, condition, holds, fails);
    zr_ssa_enter(b->graph, holds);
    return fails;
}

void zr_choose_unless(const Builder *b, const Choice *choice, SsaValue *condition, SsaValue *value) {
    SsaBlock *fails = zr_split(b, condition), *holds = zr_ssa_current(b->graph);
    zr_ssa_enter(b->graph, fails);
    zr_choose(b, choice, value);
    zr_ssa_enter(b->graph, holds);
}
