// The depth of the operand stack at each instruction.
//
// Where paths meet, only as many of the top values are kept as the shallowest path has. Of those, the ones that nothing
// will ever pop are dropped too. No program can tell, and it lets code leave values of any type behind.
#include "guests/atlas/analysis.h"

static uint32_t push_count(const AtlasSite *site) { return (uint32_t)strlen(atlas_site_form(site)->pushes); }

static bool find_least_depths(AtlasAnalysis *analysis, const AtlasRoutine *routine) {
    analysis->sites[routine->entry].depth = 0;
    for (bool changed = true; changed && zr_atlas_charge(analysis, routine->entry, routine->order.count);) {
        changed = false;
        FOR_EACH(const uint32_t, index, &routine->order) {
            const AtlasSite *site = &analysis->sites[*index];
            uint32_t pops = zr_atlas_pop_count(analysis, site), successors[2];
            if (site->depth == NO_INDEX) continue;
            if (site->depth < pops)
                return zr_atlas_refuse(analysis, *index, "%s needs %u value%s on the operand stack, which has %u",
                                       atlas_site_form(site)->name, pops, pops == 1 ? "" : "s", site->depth);
            uint32_t after = site->depth - pops + push_count(site);
            for (int i = zr_atlas_successors(analysis, *index, successors); i-- > 0;) {
                uint32_t *depth = &analysis->sites[successors[i]].depth;
                changed |= after < *depth;
                *depth = MIN(*depth, after);
            }
        }
    }
    return !analysis->failed;
}

// How many of the top values before each instruction may yet be popped.
static bool find_needs(AtlasAnalysis *analysis, const AtlasRoutine *routine, uint32_t *needs) {
    for (bool changed = true; changed && zr_atlas_charge(analysis, routine->entry, routine->order.count);) {
        changed = false;
        for (uint32_t place = routine->order.count; place-- > 0;) {
            uint32_t index = routine->order.items[place], successors[2];
            const AtlasSite *site = &analysis->sites[index];
            if (site->depth == NO_INDEX) continue;
            uint32_t after = push_count(site);
            for (int i = zr_atlas_successors(analysis, index, successors); i-- > 0;)
                after = MAX(after, needs[successors[i]]);
            uint32_t need = after - push_count(site) + zr_atlas_pop_count(analysis, site);
            need = MIN(site->depth, site->opcode == ATLAS_RETURN ? 1 : need);
            changed |= need != needs[index];
            needs[index] = need;
        }
    }
    return !analysis->failed;
}

// An instruction that is no target comes straight after its only predecessor.
static bool drop_unneeded(AtlasAnalysis *analysis, AtlasRoutine *routine, const uint32_t *needs) {
    uint32_t depth = 0;
    FOR_EACH(const uint32_t, index, &routine->order) {
        AtlasSite *site = &analysis->sites[*index];
        if (site->depth == NO_INDEX) continue;
        site->depth = site->is_target ? needs[*index] : depth;
        depth = site->depth - zr_atlas_pop_count(analysis, site) + push_count(site);
        routine->deepest = MAX(routine->deepest, MAX(site->depth, depth));
        // The later passes go through the whole stack wherever control leaves a straight line.
        bool leaves = site->opcode == ATLAS_JMP || site->opcode == ATLAS_JMP_Z || site->opcode == ATLAS_RETURN ||
                      analysis->sites[*index + 1].is_target;
        if (leaves && !zr_atlas_charge(analysis, *index, (uint64_t)depth * ATLAS_STEP_COST)) return false;
    }
    return true;
}

bool zr_atlas_find_depths(AtlasAnalysis *analysis) {
    uint32_t *needs = ARENA_ARRAY(analysis->arena, uint32_t, analysis->program->code.count + 1);
    FOR_EACH(const uint32_t, number, &analysis->reached) {
        AtlasRoutine *routine = &analysis->routines.items[*number];
        if (!find_least_depths(analysis, routine) || !find_needs(analysis, routine, needs) ||
            !drop_unneeded(analysis, routine, needs))
            return false;
    }
    return true;
}
