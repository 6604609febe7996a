#include "guests/atlas/slow_paths.h"

#include "guests/atlas/cast.h"
#include "guests/atlas/externals.h"
#include "guests/atlas/formatting.h"
#include "guests/atlas/heap.h"

#include <math.h>

void zr_atlas_fail(AtlasMachine *machine, const AtlasStep *step, uint64_t a, uint64_t b) {
    if (machine->run->status != GUEST_RUNNING) return;
    if (is_binary_operator(step->operation)) {
        zr_guest_stop(machine->run, GUEST_FAILED, "division by zero");
    } else if (a == 0) {
        atlas_fail_on_zero(machine);
    } else {
        const AtlasSite *site = &machine->analysis->sites[step->origin];
        const AtlasType *index = atlas_type_below(site, zr_atlas_pop_count(machine->analysis, site) - 1);
        if (zr_atlas_format(machine, index, b, false))
            zr_guest_stop(machine->run, GUEST_FAILED, "index %.*s is out of range for length %u",
                          SHOW(formatted_text(machine)), as_object(a)->length);
    }
}

// A string or list is made anew each time, so that changing it leaves the constant alone.
static uint64_t instantiate(AtlasMachine *machine, const AtlasConstant *constant, const AtlasType *type) {
    if (constant->tag == TAG_STRING) return object_value(zr_atlas_string(machine, type, constant->string));
    if (constant->tag == TAG_FUNCTION) return function_value(constant->bits);
    if (constant->tag != TAG_LIST) return constant->bits;
    AtlasObject *array = zr_atlas_allocate(machine, type, constant->items.count);
    for (uint32_t i = 0; i < constant->items.count && machine->run->status == GUEST_RUNNING; i++)
        store_element(array, type->element_size, i,
                      instantiate(machine, &constant->items.items[i], member_type(type, i)));
    return object_value(array);
}

static uint64_t new_array(AtlasMachine *machine, const AtlasSite *site, uint64_t length) {
    if ((int64_t)length < 0 && atlas_type_below(site, 0)->kind == ATLAS_SIGNED)
        return zr_guest_stop(machine->run, GUEST_FAILED, "an array cannot have the size %lld", (long long)length);
    return object_value(zr_atlas_allocate(machine, site->result, length));
}

uint64_t zr_atlas_perform(GuestRun *run, const AtlasStep *step, uint64_t a, uint64_t b, uint64_t c) {
    AtlasMachine *machine = run->machine;
    const AtlasSite *site = &machine->analysis->sites[step->origin];
    const AtlasItem *constants = machine->analysis->program->constants.list.items;
    switch (step->operation) {
    case ATLAS_NEW_OBJ: return object_value(zr_atlas_allocate(machine, site->result, site->result->field_count));
    case ATLAS_NEW_ARRAY: return new_array(machine, site, a);
    case ATLAS_LOAD_CONST: return instantiate(machine, &constants[site->operand].constant, site->result);
    case ATLAS_CAST_TO: return zr_atlas_cast(machine, site, a);
    case ATLAS_FLOAT_MOD: return float_bits(fmod(float_from_bits(a), float_from_bits(b)));
    default:
        ASSERT(step->operation == ATLAS_EXTERN_CALL);
        return zr_atlas_call_external(machine, site, (uint64_t[]){a, b, c});
    }
}
