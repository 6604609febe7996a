#include "jit/runtime/deoptimise.h"

#include "jit/core/jit.h"
#include "jit/core/registers.h"
#include "jit/core/snapshot.h"
#include "jit/runtime/abandon.h"
#include "jit/runtime/pending_frames.h"
#include "jit/runtime/slices.h"
#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"

// An I64 is a whole number, and the box of a reference is its complement.
static Value box_word(CodeValue word) {
    if (word.type == SSA_I64) return number_value((double)(int64_t)word.bits);
    return word.type == SSA_I32 ? integer_value((int32_t)word.bits) : word.type == SSA_REF ? ~word.bits : word.bits;
}

static Value follow_recipe(const ZrVm *vm, Recipe recipe, const Value *words, const Value *objects) {
    switch (recipe.kind) {
    case RECIPE_WORD: return words[recipe.index];
    case RECIPE_BOOLEAN: return boolean_value(as_integer(words[recipe.index]));
    case RECIPE_CHARACTER: return vm->characters[as_integer(words[recipe.index])];
    case RECIPE_OBJECT: break;
    }
    ASSERT_SAYING(objects[recipe.index], "an object is planned after its parts");
    return objects[recipe.index];
}

// The fields are rooted.
static Value make_record(ZrVm *vm, Shape *shape, const Value *fields, uint32_t count) {
    ASSERT(count == shape->field_count && count <= shape->inline_count);
    Value record = zr_new_record(vm, shape);
    if (record != VALUE_FAILED) zr_store_values(vm, as_record(record)->fields, fields, count);
    return record;
}

static Value make_object(ZrVm *vm, const ObjectPlan *plan, const Value *fields) {
    switch (plan->kind) {
    case VIRTUAL_ARRAY: return zr_array_of(vm, fields, plan->count);
    case VIRTUAL_CLOSURE: return zr_new_closure(vm, plan->model, fields, plan->count);
    case VIRTUAL_BOUND_METHOD: return zr_bind(vm, fields[0], reference_value(plan->model));
    case VIRTUAL_CELL: return zr_new_cell(vm, fields[0]);
    case VIRTUAL_RANGE: return zr_new_range(vm, as_number(fields[0]), as_number(fields[1]), as_number(fields[2]));
    case VIRTUAL_RECORD: break;
    }
    return make_record(vm, plan->model, fields, plan->count);
}

// The words, the objects and one object's fields are kept after the frames for a while, where they are rooted.
static bool record_frames(ZrVm *vm, const Snapshot *snapshot, const CodeExit *exit) {
    size_t size = 0,
           extra = (size_t)exit->count + snapshot->object_count + (snapshot->object_count ? MOST_PLANNED_FIELDS : 0);
    for (const Place *place = snapshot->place; place; place = place->caller)
        size += register_count(place->function) + TRAILER_VALUES;
    // Nothing may collect until the words are copied, since the native frame is no longer a root.
    Value *frames = zr_add_pending(vm, size + extra);
    if (!frames) return false;
    Value *words = frames + size, *objects = words + exit->count, *fields = objects + snapshot->object_count;
    for (uint32_t i = 0; i < exit->count; i++) words[i] = box_word(zr_code_exit_value(exit, i));
    for (uint32_t i = 0; i < snapshot->object_count; i++) {
        const ObjectPlan *plan = &snapshot->objects[i];
        for (uint32_t j = 0; j < plan->count; j++) fields[j] = follow_recipe(vm, plan->fields[j], words, objects);
        objects[i] = make_object(vm, plan, fields);
        if (objects[i] == VALUE_FAILED) return false;
    }
    for (uint32_t i = 0; i < snapshot->register_count; i++) {
        frames[snapshot->registers[i].target] = follow_recipe(vm, snapshot->registers[i], words, objects);
    }
    for (const Place *place = snapshot->place; place; place = place->caller) {
        frames = zr_write_trailer(frames, place->function, place->instruction);
    }
    ASSERT(frames == words);
    vm->jit->pending.count -= extra;
    return true;
}

uint64_t zr_deoptimise(void *context, const CodeExit *exit) {
    ZrVm *vm = context;
    Snapshot *snapshot = exit->data;
    PendingFrames *pending = &vm->jit->pending;
    pay_owed_fuel(vm, snapshot->owed);
    if (exit->tag == EXIT_SIGNAL) {
        // A frame that a throw would only pass through need not be rebuilt.
        bool is_passed = vm->signal == SIGNAL_THROW && pending->count == 0 && !snapshot->has_handler;
        if (is_passed || vm->signal == SIGNAL_STOP) return VALUE_FAILED;
    } else {
        ASSERT_SAYING(pending->count == 0, "the callers of a deoptimised frame exit by its failure");
        vm->signal = SIGNAL_NONE;
        pending->must_poll = exit->tag == EXIT_POLL;
    }
    ASSERT_SAYING(snapshot->place, "only what admits that it may suspend does so");
    zr_note_exit(vm, zr_code_data(exit->unit), snapshot, exit->tag);
    // The self-test has struck, so choose when it does so next.
    if (!vm->jit->forced_failure) vm->jit->forced_failure = 1 + mix_bits((uint64_t)zr_vm_fuel(vm), 0) % 61;
    record_frames(vm, snapshot, exit);
    return VALUE_FAILED;
}
