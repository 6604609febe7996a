#include "guests/atlas/type.h"

typedef struct AtlasPart {
    struct {
        uint32_t owner, key;
    } name;
    AtlasType *type;
    struct AtlasPart *next;
} AtlasPart;

AtlasType *zr_atlas_new_type(AtlasSolver *solver, AtlasKind kinds) {
    AtlasType *type = ARENA_NEW(solver->arena, AtlasType);
    *type = (AtlasType){kinds, NO_INDEX, solver->origin, .parent = type, .number = solver->types.count};
    PUSH(solver->arena, &solver->types, type);
    return type;
}

AtlasType *zr_atlas_root(AtlasType *type) {
    for (; type->parent != type; type = type->parent) type->parent = type->parent->parent;
    return type;
}

// The part that a root has for a key. If it has none, `offered` becomes that, or else a new type.
static AtlasType *find_or_add_part(AtlasSolver *solver, AtlasType *root, uint32_t key, AtlasType *offered) {
    AtlasPart wanted = {{root->number, key}, offered, root->parts};
    uint32_t index = zr_table_get(&solver->part_indexes, (Text){(const char *)&wanted.name, sizeof wanted.name});
    if (index != NO_INDEX) return solver->parts.items[index]->type;
    AtlasPart *part = root->parts = ARENA_NEW(solver->arena, AtlasPart);
    *part = wanted;
    if (!offered) part->type = zr_atlas_new_type(solver, ATLAS_ANY_KIND);
    root->part_count++;
    *zr_table_entry(solver->arena, &solver->part_indexes, (Text){(const char *)&part->name, sizeof part->name}) =
        solver->parts.count;
    PUSH(solver->arena, &solver->parts, part);
    return part->type;
}

AtlasType *zr_atlas_part(AtlasSolver *solver, AtlasType *type, uint32_t key) {
    return find_or_add_part(solver, zr_atlas_root(type), key, NULL);
}

static void merge(AtlasSolver *solver, AtlasType *wanted, AtlasType *found) {
    // The older type wins a tie, which keeps the paths short: most merges are of a new type into an old one.
    bool keeps_wanted = wanted->part_count != found->part_count ? wanted->part_count > found->part_count
                                                                : wanted->number < found->number;
    AtlasType *root = keeps_wanted ? wanted : found, *other = keeps_wanted ? found : wanted;
    ASSERT(root->parent == root && other->parent == other && root != other);
    other->parent = root;
    if ((root->kind & other->kind) != root->kind || (root->identity == NO_INDEX && other->identity != NO_INDEX))
        root->origin = other->origin;
    root->kind &= other->kind;
    if (root->identity == NO_INDEX) root->identity = other->identity;
    for (const AtlasPart *part = other->parts; part; part = part->next) {
        AtlasType *own = find_or_add_part(solver, root, part->name.key, part->type);
        PUSH(solver->arena, &solver->pending,
             keeps_wanted ? (AtlasTypePair){own, part->type} : (AtlasTypePair){part->type, own});
    }
}

bool zr_atlas_unify(AtlasSolver *solver, AtlasTypePair pair, AtlasTypePair *conflict) {
    solver->pending.count = 0;
    for (;; pair = POP(&solver->pending)) {
        AtlasType *wanted = zr_atlas_root(pair.wanted), *found = zr_atlas_root(pair.found);
        bool both_known = wanted->identity != NO_INDEX && found->identity != NO_INDEX;
        if (!(wanted->kind & found->kind) || (both_known && wanted->identity != found->identity)) {
            *conflict = (AtlasTypePair){wanted, found};
            return false;
        }
        if (wanted != found) merge(solver, wanted, found);
        if (solver->pending.count == 0) return true;
    }
}

Text zr_atlas_type_name(AtlasSolver *solver, AtlasType *type) {
    static const char *const kind_names[] = {"int64", "uint64",     "float64", "bool",     "char",
                                             "unit",  "a function", "string",  "an array", "a struct"};
    TextBuilder out = {.arena = solver->arena};
    int brackets = 0;
    for (type = zr_atlas_root(type); type->kind == ATLAS_ARRAY && brackets < 4; brackets++) {
        AtlasType *element = zr_atlas_root(zr_atlas_part(solver, type, ELEMENT_KEY));
        if (element->kind == ATLAS_ANY_KIND) break;
        zr_append(&out, brackets ? TEXT("[") : TEXT("an array ["));
        type = element;
    }
    if (type->identity == NO_INDEX) {
        for (unsigned bit = 0, rest = type->kind; rest; bit++, rest >>= 1)
            if (rest & 1) zr_append_format(&out, "%s%s", kind_names[bit], rest > 1 ? " or " : "");
    } else if (type->kind == ATLAS_STRUCT) {
        zr_append_format(&out, "struct %.*s", SHOW(solver->program->structs.list.items[type->identity].name));
    } else {
        zr_append_format(&out, "a function of %u argument%s", type->identity, type->identity == 1 ? "" : "s");
    }
    while (brackets--) zr_append_byte(&out, ']');
    return zr_built_text(&out);
}

static uint32_t count_fields(const AtlasSolver *solver, const AtlasType *type) {
    if (type->kind != ATLAS_STRUCT) return type->kind == ATLAS_ARRAY;
    if (type->identity == NO_INDEX) return 0; // no object of it is ever made
    uint32_t count = solver->program->structs.list.items[type->identity].count;
    if (count != NO_INDEX) return count;
    count = 0;
    for (const AtlasPart *part = type->parts; part; part = part->next) count = MAX(count, part->name.key + 1);
    return count;
}

static void lay_out(AtlasSolver *solver, AtlasType *type, const AtlasType *unused) {
    type->element_size = type->kind == ATLAS_STRING ? 4 : 8;
    if (type->field_count == 0) return;
    type->fields = ARENA_ARRAY(solver->arena, const AtlasType *, type->field_count);
    for (uint32_t i = 0; i < type->field_count; i++) type->fields[i] = unused;
    for (const AtlasPart *part = type->parts; part; part = part->next) {
        if (part->name.key >= type->field_count) continue;
        const AtlasType *member = type->fields[part->name.key] = zr_atlas_root(part->type);
        type->holds_references |= is_reference(member);
        if (type->kind == ATLAS_ARRAY && member->kind == ATLAS_BOOL) type->element_size = 1;
        if (type->kind == ATLAS_ARRAY && member->kind == ATLAS_CHAR) type->element_size = 4;
    }
}

bool zr_atlas_settle_types(AtlasSolver *solver, uint64_t most_fields) {
    const AtlasType *unused = zr_atlas_new_type(solver, ATLAS_SIGNED);
    uint64_t field_count = 0;
    FOR_EACH(AtlasType *, each, &solver->types) {
        AtlasType *type = *each;
        if (type->parent != type) continue;
        type->kind &= 0U - type->kind;
        field_count += type->field_count = count_fields(solver, type);
    }
    if (field_count > most_fields) return false;
    FOR_EACH(AtlasType *, type, &solver->types)
        if ((*type)->parent == *type) lay_out(solver, *type, unused);
    FOR_EACH(AtlasType *, type, &solver->types)
        if ((*type)->parent != *type) **type = *zr_atlas_root(*type);
    return true;
}
