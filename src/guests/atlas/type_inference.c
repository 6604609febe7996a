// Type inference. Each slot, field, element, parameter and result has one type for the whole program. Each instruction
// is visited once, and unifies what it finds on the stack with what its form asks for.
//
// That makes untagged values safe: a value only ever moves between places of one type, zero is a value of every type,
// and every use of a reference tests for zero.
#include "guests/atlas/analysis.h"

typedef struct {
    AtlasAnalysis *analysis;
    AtlasSolver solver;
    bool is_tentative; // the depths are not known, and conflicts are ignored
    AtlasType **structs, **lists;
    enum { UNREACHED, REACHED, VISITED } * states;

    // The instruction at hand.
    uint32_t index;
    const AtlasTypeStack *stack;
    AtlasType *t, *u;
} Inference;

static AtlasType *new_type(Inference *inference, AtlasKind kinds) {
    return zr_atlas_new_type(&inference->solver, kinds);
}

static void explain_origin(Inference *inference, AtlasTypePair conflict) {
    const AtlasAnalysis *analysis = inference->analysis;
    AtlasType *type = conflict.wanted->origin == inference->index ? conflict.found : conflict.wanted;
    if (type->origin == inference->index || type->origin == NO_INDEX) return;
    const Source *source = analysis->program->source;
    uint32_t place =
        source ? zr_source_locate(source, zr_atlas_place(analysis, type->origin).span.start).line : type->origin;
    zr_report_help(analysis->diagnostics, "%s %u made it %s", source ? "line" : "instruction", place,
                   zr_atlas_type_name(&inference->solver, type).bytes);
}

// `subject` is what wants the type; NULL stands for the instruction.
static void unify(Inference *inference, const char *subject, AtlasType *wanted, AtlasType *found) {
    AtlasTypePair conflict;
    AtlasAnalysis *analysis = inference->analysis;
    if (zr_atlas_unify(&inference->solver, (AtlasTypePair){wanted, found}, &conflict)) return;
    if (inference->is_tentative || analysis->failed) return;
    bool is_inside = zr_atlas_root(wanted) == zr_atlas_root(found);
    zr_atlas_refuse(analysis, inference->index, "%s needs %s%s, but finds %s",
                    subject ? subject : atlas_site_form(&analysis->sites[inference->index])->name,
                    zr_atlas_type_name(&inference->solver, conflict.wanted).bytes,
                    is_inside ? " for an element, field, parameter or result" : "",
                    zr_atlas_type_name(&inference->solver, conflict.found).bytes);
    explain_origin(inference, conflict);
}

static void push(Inference *inference, AtlasType *type) {
    AtlasTypeStack *cell = ARENA_NEW(inference->solver.arena, AtlasTypeStack);
    *cell = (AtlasTypeStack){type, inference->stack};
    inference->stack = cell;
}

static AtlasType *pop(Inference *inference) {
    const AtlasTypeStack *top = inference->stack;
    ASSERT(top || inference->is_tentative);
    if (top) inference->stack = top->below;
    return top ? top->type : new_type(inference, ATLAS_ANY_KIND);
}

// ---- What instructions ask for

static AtlasType *array_of(Inference *inference, AtlasType *element) {
    AtlasType *array = new_type(inference, ATLAS_ARRAY);
    unify(inference, NULL, zr_atlas_part(&inference->solver, array, ELEMENT_KEY), element);
    return array;
}

static AtlasType *variable(Inference *inference, AtlasType **place) {
    if (!*place) *place = new_type(inference, ATLAS_ANY_KIND);
    return *place;
}

static AtlasKind kinds_of_letter(char letter) {
    switch (letter) {
    case 'i': return ATLAS_SIGNED;
    case 'u': return ATLAS_UNSIGNED;
    case 'f': return ATLAS_FLOAT;
    case 'b': return ATLAS_BOOL;
    case 'c': return ATLAS_CHAR;
    case 's': return ATLAS_STRING;
    case 'n': return ATLAS_INTEGERS;
    case 'k': return ATLAS_SIGNED | ATLAS_CHAR;
    case 't': return ATLAS_INTEGERS | ATLAS_BOOL;
    case 'r': return ATLAS_REFERENCES;
    default: return ATLAS_UNIT;
    }
}

static AtlasType *type_of_letter(Inference *inference, char letter) {
    switch (letter) {
    case 'T': return variable(inference, &inference->t);
    case 'U': return variable(inference, &inference->u);
    case 'A': return array_of(inference, variable(inference, &inference->t));
    case 'S': return array_of(inference, new_type(inference, ATLAS_STRING));
    case 'C': return array_of(inference, new_type(inference, ATLAS_CHAR));
    default: return new_type(inference, kinds_of_letter(letter));
    }
}

static AtlasType *type_of_constant(Inference *inference, const AtlasConstant *constant) {
    if (constant->tag == TAG_FUNCTION) return inference->analysis->routines.items[constant->bits].type;
    if (constant->tag != TAG_LIST) return new_type(inference, zr_atlas_named_types[constant->tag].kind);
    AtlasType *element = new_type(inference, ATLAS_ANY_KIND);
    FOR_EACH(const AtlasConstant, item, &constant->items)
        unify(inference, "each item of the list", element, type_of_constant(inference, item));
    return array_of(inference, element);
}

// A list is typed once, however often it is loaded, except that an empty one can be of another type each time.
static AtlasType *type_of_pool_entry(Inference *inference, uint32_t index) {
    const AtlasConstant *constant = &inference->analysis->program->constants.list.items[index].constant;
    if (constant->items.count == 0) return type_of_constant(inference, constant);
    if (!inference->lists[index]) inference->lists[index] = type_of_constant(inference, constant);
    return inference->lists[index];
}

static AtlasKind castable_to(AtlasTag tag) {
    return tag == TAG_STRING ? ATLAS_ANY_KIND : ATLAS_INTEGERS | ATLAS_FLOAT | ATLAS_BOOL | ATLAS_CHAR | ATLAS_STRING;
}

// Sets T and U where the operand says what they are.
static void bind_variables(Inference *inference, const AtlasSite *site) {
    const AtlasRoutine *routine = &inference->analysis->routines.items[site->routine];
    inference->t = inference->u = NULL;
    switch (site->opcode) {
    case ATLAS_LOAD_CONST: inference->t = type_of_pool_entry(inference, site->operand); break;
    case ATLAS_LOAD_VAR:
    case ATLAS_STORE_VAR: inference->t = variable(inference, &routine->slots[site->operand]); break;
    case ATLAS_CALL: inference->u = inference->analysis->routines.items[site->operand].type; break;
    case ATLAS_CALL_INDIRECT:
        inference->u = new_type(inference, ATLAS_FUNCTION);
        inference->u->identity = site->operand;
        break;
    case ATLAS_NEW_OBJ:
        inference->u = inference->structs[site->operand];
        if (inference->u->origin == NO_INDEX) inference->u->origin = inference->index;
        break;
    case ATLAS_GET_FIELD:
    case ATLAS_SET_FIELD:
        // The object comes first, so that a wrong value is blamed on the value.
        inference->u = new_type(inference, ATLAS_STRUCT);
        const AtlasTypeStack *object = inference->stack;
        if (object && site->opcode == ATLAS_SET_FIELD) object = object->below;
        if (object) unify(inference, NULL, inference->u, object->type);
        inference->t = zr_atlas_part(&inference->solver, inference->u, site->operand);
        break;
    case ATLAS_CAST_TO:
        inference->u = new_type(inference, castable_to(site->operand));
        inference->t = new_type(inference, zr_atlas_named_types[site->operand].kind);
        break;
    default: break;
    }
}

static void pop_operands(Inference *inference, const char *letters) {
    AtlasType *found[3];
    size_t count = strlen(letters);
    ASSERT(count <= COUNT_OF(found));
    for (size_t i = count; i-- > 0;) found[i] = pop(inference);
    for (size_t i = 0; i < count; i++) unify(inference, NULL, type_of_letter(inference, letters[i]), found[i]);
}

// The callee's type is U.
static void pop_arguments(Inference *inference, uint32_t arity) {
    if (arity == NO_INDEX || !zr_atlas_charge(inference->analysis, inference->index, arity)) return;
    while (arity--) {
        AtlasType *parameter = zr_atlas_part(&inference->solver, inference->u, FIRST_PARAMETER_KEY + arity);
        unify(inference, "an argument of the call", parameter, pop(inference));
    }
    inference->t = zr_atlas_part(&inference->solver, inference->u, RESULT_KEY);
}

// ---- Control flow

static void flow_to(Inference *inference, uint32_t index) {
    AtlasSite *site = &inference->analysis->sites[index];
    if (inference->states[index] == UNREACHED) {
        inference->states[index] = REACHED;
        site->stack = inference->stack;
        return;
    }
    uint32_t count = 0;
    for (const AtlasTypeStack *earlier = site->stack, *cell = inference->stack;
         count < site->depth && earlier && cell && earlier != cell; earlier = earlier->below, cell = cell->below) {
        unify(inference, "the code that follows, by another path,", earlier->type, cell->type);
        count++;
    }
    zr_atlas_charge(inference->analysis, index, count);
}

// Returns false if the instruction has to wait until more is known.
static bool visit(Inference *inference, uint32_t index) {
    AtlasAnalysis *analysis = inference->analysis;
    AtlasSite *site = &analysis->sites[index];
    inference->index = inference->solver.origin = index;
    inference->stack = site->stack;
    if (site->opcode == ATLAS_CALL_INDIRECT && inference->is_tentative) {
        const AtlasType *callee = site->stack ? zr_atlas_root(site->stack->type) : NULL;
        site->operand = callee && callee->kind == ATLAS_FUNCTION ? callee->identity : NO_INDEX;
        if (site->operand == NO_INDEX) return false;
    }
    const AtlasForm *form = atlas_site_form(site);
    bind_variables(inference, site);
    pop_operands(inference, form->pops);
    if (site->opcode == ATLAS_CALL) pop_arguments(inference, analysis->routines.items[site->operand].arity);
    if (site->opcode == ATLAS_CALL_INDIRECT) pop_arguments(inference, site->operand);
    if (site->opcode == ATLAS_RETURN)
        unify(inference, NULL, analysis->routines.items[site->routine].result,
              site->stack && site->depth ? pop(inference) : new_type(inference, ATLAS_UNIT));
    for (const char *letter = form->pushes; *letter; letter++)
        push(inference, site->result = type_of_letter(inference, *letter));
    uint32_t successors[2];
    for (int i = zr_atlas_successors(analysis, index, successors); i-- > 0;) flow_to(inference, successors[i]);
    inference->states[index] = VISITED;
    return true;
}

static void declare_routine(Inference *inference, AtlasRoutine *routine) {
    AtlasSolver *solver = &inference->solver;
    routine->type = new_type(inference, ATLAS_FUNCTION);
    routine->type->identity = routine->arity;
    routine->result = zr_atlas_part(solver, routine->type, RESULT_KEY);
    routine->slots = ARENA_ARRAY(solver->arena, AtlasType *, routine->slot_count);
    for (uint32_t i = 0; i < routine->arity; i++)
        routine->slots[i] = zr_atlas_part(solver, routine->type, FIRST_PARAMETER_KEY + i);
    inference->states[routine->entry] = REACHED;
    inference->analysis->sites[routine->entry].stack = NULL;
}

static void infer(Inference *inference) {
    AtlasAnalysis *analysis = inference->analysis;
    const AtlasProgram *program = inference->solver.program = analysis->program;
    Arena *arena = inference->solver.arena;
    inference->solver.origin = NO_INDEX;
    inference->states = zr_arena_allocate(arena, program->code.count + 1, sizeof *inference->states);
    inference->lists = ARENA_ARRAY(arena, AtlasType *, program->constants.list.count);
    inference->structs = ARENA_ARRAY(arena, AtlasType *, program->structs.list.count);
    for (uint32_t i = 0; i < program->structs.list.count; i++) {
        inference->structs[i] = new_type(inference, ATLAS_STRUCT);
        inference->structs[i]->identity = i;
    }
    FOR_EACH(const uint32_t, number, &analysis->reached) declare_routine(inference, &analysis->routines.items[*number]);
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH(const uint32_t, number, &analysis->reached) {
            FOR_EACH(const uint32_t, index, &analysis->routines.items[*number].order) {
                if (!zr_atlas_charge(analysis, *index, 1)) return;
                if (inference->states[*index] == REACHED) changed |= visit(inference, *index);
            }
        }
    }
}

bool zr_atlas_infer_arities(AtlasAnalysis *analysis) {
    bool has_indirect_call = false;
    for (uint32_t i = 0; i < analysis->program->code.count; i++)
        has_indirect_call |= analysis->sites[i].opcode == ATLAS_CALL_INDIRECT;
    if (!has_indirect_call) return true;
    Inference inference = {analysis, {.arena = zr_arena_child(analysis->arena)}, .is_tentative = true};
    infer(&inference);
    zr_arena_free(inference.solver.arena);
    return !analysis->failed;
}

static bool check_field(AtlasAnalysis *analysis, uint32_t index) {
    const AtlasSite *site = &analysis->sites[index];
    if (site->depth == NO_INDEX || (site->opcode != ATLAS_GET_FIELD && site->opcode != ATLAS_SET_FIELD)) return true;
    const AtlasType *object = atlas_type_below(site, site->opcode == ATLAS_SET_FIELD);
    return object->identity == NO_INDEX || site->operand < object->field_count ||
           zr_atlas_refuse(analysis, index, "there is no field %u: struct %.*s has only %u", site->operand,
                           SHOW(analysis->program->structs.list.items[object->identity].name), object->field_count);
}

bool zr_atlas_infer_types(AtlasAnalysis *analysis) {
    Inference inference = {analysis, {.arena = analysis->arena}, .is_tentative = false};
    infer(&inference);
    if (analysis->failed) return false;
    if (!zr_atlas_settle_types(&inference.solver, (uint64_t)analysis->budget / 8))
        return zr_atlas_refuse(analysis, analysis->program->entry, "the structs have too many fields in all");
    for (uint32_t i = 0; i < analysis->program->code.count; i++)
        if (!check_field(analysis, i)) return false;
    return true;
}
