// Finds the functions that can be called, and for each its instructions, its arity and its frame. A function is what
// can be reached from its label. Operands are checked on the way, so those of dead code never are.
#include "base/core/wide.h"
#include "guests/atlas/analysis.h"
#include "guests/common/notation.h"

typedef struct {
    AtlasAnalysis *analysis;
    bool *is_reached, *is_searched; // by routine, and by constant
    uint64_t *unwritten;            // by instruction
} Search;

static void reach(Search *search, uint32_t routine) {
    if (!search->is_reached[routine]) PUSH(search->analysis->arena, &search->analysis->reached, routine);
    search->is_reached[routine] = true;
}

static void reach_functions_in(Search *search, const AtlasConstant *constant) {
    if (constant->tag == TAG_FUNCTION) reach(search, (uint32_t)constant->bits);
    FOR_EACH(const AtlasConstant, item, &constant->items) reach_functions_in(search, item);
}

// ---- Operands

static bool resolve_item(AtlasAnalysis *analysis, uint32_t index, const AtlasItems *items, const char *noun) {
    uint32_t id = analysis->sites[index].operand;
    analysis->sites[index].operand = atlas_find_item(items, id);
    return analysis->sites[index].operand != NO_INDEX ||
           zr_atlas_refuse(analysis, index, "there is no %s %u", noun, id);
}

static bool resolve_external(AtlasAnalysis *analysis, uint32_t index) {
    AtlasSite *site = &analysis->sites[index];
    const AtlasConstant *name = &analysis->program->constants.list.items[site->operand].constant;
    if (name->tag != TAG_STRING)
        return zr_atlas_refuse(analysis, index, "EXTERN_CALL needs a string constant, but finds %s",
                               zr_atlas_named_types[name->tag].name);
    for (site->operand = 0; site->operand < EXTERNAL_COUNT; site->operand++)
        if (text_equals(name->string, text_of(zr_atlas_externals[site->operand].name))) break;
    if (site->operand < EXTERNAL_COUNT && analysis->program->uses_standard_library) return true;

    zr_atlas_refuse(analysis, index, "unknown external function `%.*s`", SHOW(name->string));
    Spelling spelling = {.written = name->string};
    for (int i = 0; i < EXTERNAL_COUNT; i++) zr_spelling_consider(&spelling, text_of(zr_atlas_externals[i].name));
    if (site->operand < EXTERNAL_COUNT)
        zr_report_help(analysis->diagnostics, "it needs `USE_STANDARD_LIB: true` in `section .config`");
    else
        zr_guest_suggest(analysis->diagnostics, &spelling);
    return false;
}

static bool resolve_operand(Search *search, uint32_t index) {
    AtlasAnalysis *analysis = search->analysis;
    const AtlasProgram *program = analysis->program;
    AtlasSite *site = &analysis->sites[index];
    switch (site->opcode) {
    case ATLAS_LOAD_CONST:
        if (!resolve_item(analysis, index, &program->constants, "constant")) return false;
        if (!search->is_searched[site->operand])
            reach_functions_in(search, &program->constants.list.items[site->operand].constant);
        search->is_searched[site->operand] = true;
        return true;
    case ATLAS_CALL:
        if (!resolve_item(analysis, index, &program->functions, "function")) return false;
        reach(search, site->operand);
        return true;
    case ATLAS_EXTERN_CALL:
        return resolve_item(analysis, index, &program->constants, "constant") && resolve_external(analysis, index);
    case ATLAS_NEW_OBJ: return resolve_item(analysis, index, &program->structs, "struct");
    case ATLAS_JMP:
    case ATLAS_JMP_Z:
        site->operand = (uint32_t)atlas_jump_target(program->code.items[index], index);
        if (site->operand > program->code.count) return zr_atlas_refuse(analysis, index, "the jump leaves the code");
        analysis->sites[site->operand].is_target = true;
        return true;
    case ATLAS_LOAD_VAR:
    case ATLAS_STORE_VAR:
    case ATLAS_GET_FIELD:
    case ATLAS_SET_FIELD:
        return site->operand < ATLAS_MOST_SLOTS ||
               zr_atlas_refuse(analysis, index, "slots and fields are numbered below %d", ATLAS_MOST_SLOTS);
    default: return true;
    }
}

// ---- Instructions

// Gives an instruction to a routine that comes to it from `from`.
static bool claim(Search *search, uint32_t routine, uint32_t from, uint32_t index) {
    AtlasAnalysis *analysis = search->analysis;
    uint32_t owner = analysis->sites[index].routine;
    if (owner != NO_INDEX)
        return zr_atlas_refuse(analysis, from, "`%.*s` goes on into the code of `%.*s`",
                               SHOW(analysis->routines.items[routine].name),
                               SHOW(analysis->routines.items[owner].name));
    analysis->sites[index].routine = routine;
    return resolve_operand(search, index);
}

// A depth-first search. It takes a jump before it falls through, so that the order stays close to that of the text.
static bool find_instructions(Search *search, uint32_t number, IndexVector *path) {
    AtlasAnalysis *analysis = search->analysis;
    AtlasRoutine *routine = &analysis->routines.items[number];
    if (!claim(search, number, routine->entry, routine->entry)) return false;
    analysis->sites[routine->entry].is_target = true;
    PUSH(analysis->arena, path, routine->entry);
    while (path->count) {
        uint32_t index = LAST(path), successors[2];
        int count = zr_atlas_successors(analysis, index, successors), next = 0;
        while (next < count && analysis->sites[successors[next]].routine == number) next++;
        if (next == count)
            PUSH(analysis->arena, &routine->order, POP(path));
        else if (claim(search, number, index, successors[next]))
            PUSH(analysis->arena, path, successors[next]);
        else
            return false;
    }
    for (uint32_t *low = routine->order.items, *high = &LAST(&routine->order); low < high; low++, high--) {
        uint32_t index = *low;
        *low = *high;
        *high = index;
    }
    return true;
}

// ---- Frames

// Which of the 64 slots from `first` on can be read before they are written, as bits.
static uint64_t find_early_reads(Search *search, const AtlasRoutine *routine, uint32_t first) {
    AtlasAnalysis *analysis = search->analysis;
    FOR_EACH(const uint32_t, index, &routine->order) search->unwritten[*index] = 0;
    search->unwritten[routine->entry] = UINT64_MAX;
    uint64_t early = 0;
    for (bool changed = true; changed && zr_atlas_charge(analysis, routine->entry, routine->order.count);) {
        changed = false;
        FOR_EACH(const uint32_t, index, &routine->order) {
            const AtlasSite *site = &analysis->sites[*index];
            uint64_t unwritten = search->unwritten[*index];
            uint64_t bit = site->operand - first < 64 ? (uint64_t)1 << (site->operand - first) : 0;
            if (site->opcode == ATLAS_LOAD_VAR) early |= unwritten & bit;
            if (site->opcode == ATLAS_STORE_VAR) unwritten &= ~bit;
            uint32_t successors[2];
            for (int i = zr_atlas_successors(analysis, *index, successors); i-- > 0;) {
                changed |= (unwritten & ~search->unwritten[successors[i]]) != 0;
                search->unwritten[successors[i]] |= unwritten;
            }
        }
    }
    return early;
}

static uint32_t infer_arity(Search *search, const AtlasRoutine *routine) {
    uint32_t limit = 0;
    FOR_EACH(const uint32_t, index, &routine->order) {
        const AtlasSite *site = &search->analysis->sites[*index];
        if (site->opcode == ATLAS_LOAD_VAR) limit = MAX(limit, site->operand + 1);
    }
    while (limit && !search->analysis->failed) {
        uint32_t first = limit - MIN(limit, 64);
        uint64_t early = find_early_reads(search, routine, first);
        if (early) return first + 64 - (uint32_t)leading_zero_bits(early);
        limit = first;
    }
    return 0;
}

static bool find_frame(Search *search, AtlasRoutine *routine) {
    AtlasAnalysis *analysis = search->analysis;
    if (routine->arity == NO_INDEX) routine->arity = infer_arity(search, routine);
    routine->slot_count = routine->arity;
    FOR_EACH(const uint32_t, index, &routine->order) {
        if (analysis->sites[*index].opcode == ATLAS_LOCAL_SPACE) routine->slot_count += analysis->sites[*index].operand;
        if (routine->slot_count > ATLAS_MOST_SLOTS)
            return zr_atlas_refuse(analysis, *index, "a frame can have at most %d slots", ATLAS_MOST_SLOTS);
    }
    FOR_EACH(const uint32_t, index, &routine->order) {
        const AtlasSite *site = &analysis->sites[*index];
        if ((site->opcode != ATLAS_LOAD_VAR && site->opcode != ATLAS_STORE_VAR) || site->operand < routine->slot_count)
            continue;
        return zr_atlas_refuse(analysis, *index, "there is no slot %u: arguments and LOCAL_SPACE give `%.*s` only %u",
                               site->operand, SHOW(routine->name), routine->slot_count);
    }
    return zr_atlas_charge(analysis, routine->entry, (uint64_t)routine->slot_count * ATLAS_STEP_COST);
}

bool zr_atlas_find_routines(AtlasAnalysis *analysis) {
    const AtlasProgram *program = analysis->program;
    uint32_t first = program->functions.list.count;
    FOR_EACH(const AtlasItem, function, &program->functions.list) {
        if (text_equals(function->name, TEXT("main"))) first = analysis->routines.count;
        PUSH(analysis->arena, &analysis->routines,
             (AtlasRoutine){function->name, function->entry, .arity = function->count});
    }
    if (first == analysis->routines.count)
        PUSH(analysis->arena, &analysis->routines, (AtlasRoutine){TEXT("main"), program->entry, .arity = 0});

    Search search = {analysis, ARENA_ARRAY(analysis->arena, bool, analysis->routines.count),
                     ARENA_ARRAY(analysis->arena, bool, program->constants.list.count),
                     ARENA_ARRAY(analysis->arena, uint64_t, program->code.count + 1)};
    IndexVector path = {0};
    reach(&search, first);
    for (uint32_t i = 0; i < analysis->reached.count; i++) {
        uint32_t number = analysis->reached.items[i];
        if (!find_instructions(&search, number, &path) || !find_frame(&search, &analysis->routines.items[number]))
            return false;
    }
    return true;
}
