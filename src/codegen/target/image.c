#include "codegen/target/image.h"

static uint32_t place_in_frame(SsaType type, Location location) {
    ASSERT(location.index != IN_CONSTANT);
    int32_t word = location.index < FIRST_SLOT ? location.index : TARGET_SAVE_AREA + location.index - FIRST_SLOT;
    return type | (uint32_t)word << PLACE_INDEX_SHIFT;
}

static void add_state_places(Image *image, const Plan *plan, const PlanStep *step) {
    const SsaState *state = step->value->state;
    uint32_t first = image->places.count;
    RESERVE(plan->arena, &image->places, state->count);
    image->places.count += state->count;
    for (uint32_t i = 0; i < state->count; i++) {
        const StateEntry *entry = &state->entries[i];
        Location location = zr_locate(plan, entry->value, step->state_registers[i]);
        uint32_t place = entry->value->type | PLACE_IS_CONSTANT | (image->places.count - first) << PLACE_INDEX_SHIFT;
        if (location.index != IN_CONSTANT) {
            place = place_in_frame(entry->value->type, location);
        } else if (i && entry->value == entry[-1].value) {
            place = image->places.items[first + i - 1] & ~(uint32_t)PLACE_NEEDS_BOX;
        } else {
            PUSH(plan->arena, &image->places, (uint32_t)location.bits);
            PUSH(plan->arena, &image->places, (uint32_t)(location.bits >> 32));
        }
        image->places.items[first + i] = place | (entry->needs_box ? PLACE_NEEDS_BOX : 0);
    }
}

uint32_t zr_record_exit(Image *image, const Plan *plan, const PlanStep *step) {
    const SsaState *state = step->value->state;
    const PlanStep *last = image->last_exit;
    ExitRecord record = {state->data, step->value->tag, image->places.count, state->count};
    if (last && last->value->state == state &&
        memcmp(last->state_registers, step->state_registers, state->count * sizeof *step->state_registers) == 0) {
        if (LAST(&image->exits).tag == record.tag) return image->exits.count - 1;
        record.first_place = LAST(&image->exits).first_place;
    } else {
        add_state_places(image, plan, step);
    }
    image->last_exit = step;
    PUSH(plan->arena, &image->exits, record);
    return image->exits.count - 1;
}

void zr_record_safepoint(Image *image, const Plan *plan, const PlanStep *step, uint32_t offset) {
    SafepointRecord record = {step->value->call->data, offset, image->places.count, step->roots.count, false};
    PUSH(plan->arena, &image->safepoints, record);
    FOR_EACH(PlacedValue, root, &step->roots)
        PUSH(plan->arena, &image->places, place_in_frame(root->value->type, zr_locate(plan, root->value, root->reg)));
}
