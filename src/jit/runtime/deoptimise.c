// Leaving native code: from the words of an exit to pending frames, and from those to a fiber's stacks.
#include "jit/core/jit.h"

#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"
#include "vm/objects/fiber.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"
#include "vm/runtime/access.h"
#include "vm/runtime/error.h"

enum { MOST_PLANNED_FIELDS = MOST_FIELDS, LARGEST_KEPT_PENDING = 4096 };

// Adds so many zeroed values and returns the first. It must not collect, since an exit's words are not rooted yet.
static Value *add_pending(ZrVm *vm, size_t count) {
    PendingFrames *pending = &vm->jit->pending;
    if (pending->capacity - pending->count < count) {
        size_t capacity = MAX(pending->capacity * 2, pending->count + count);
        Value *values =
            zr_resize_memory(vm, pending->values, pending->capacity * sizeof(Value), capacity * sizeof(Value));
        if (!values) {
            zr_out_of_memory(vm);
            return NULL;
        }
        pending->values = values;
        pending->capacity = capacity;
    }
    pending->count += count;
    return memset(pending->values + pending->count - count, 0, count * sizeof(Value));
}

void zr_drop_pending_frames(ZrVm *vm) {
    PendingFrames *pending = &vm->jit->pending;
    if (pending->running) {
        // Nothing will go on with these fibers.
        Fiber *current = vm->fiber;
        STORE_POINTER(vm, &as_fiber(pending->child)->parent, current);
        for (vm->fiber = as_fiber(pending->running); vm->fiber != current;) zr_finish_fiber(vm);
    }
    if (pending->capacity > LARGEST_KEPT_PENDING) {
        free_memory(vm, pending->values, pending->capacity * sizeof(Value));
        *pending = (PendingFrames){0};
    }
    *pending = (PendingFrames){.values = pending->values, .capacity = pending->capacity};
}

static Value *write_trailer(Value *registers, Function *function, const Instruction *instruction) {
    FrameTrailer *trailer = (FrameTrailer *)(registers + register_count(function));
    trailer->function = reference_value(function);
    trailer->instruction = (uintptr_t)instruction;
    return (Value *)(trailer + 1);
}

bool zr_set_frames_aside(ZrVm *vm, const Fiber *fiber) {
    for (const Frame *frame = fiber->frame; frame > fiber->frames; frame--) {
        uint32_t count = register_count(frame->function);
        Value *registers = add_pending(vm, count + TRAILER_VALUES);
        if (!registers) return false;
        memcpy(registers, frame->base, count * sizeof(Value));
        if (frame->function->source->capture_count) registers[count] = frame->base[-1];
        write_trailer(registers, frame->function, frame->instruction);
    }
    return true;
}

static Value box_word(CodeValue word) {
    if (word.type == SSA_I64) return number_value((double)(int64_t)word.bits);
    return word.type == SSA_I32 ? integer_value((int32_t)word.bits) : word.type == SSA_REF ? ~word.bits : word.bits;
}

static Value follow_recipe(const ZrVm *vm, Recipe recipe, const Value *words, const Value *objects) {
    switch (recipe.kind) {
    case RECIPE_WORD: return words[recipe.index];
    case RECIPE_BOOLEAN: return boolean_value(as_integer(words[recipe.index]));
    case RECIPE_CHARACTER: return vm->characters[as_integer(words[recipe.index])];
    default: return objects[recipe.index];
    }
}

// The fields are rooted.
static Value make_object(ZrVm *vm, const ObjectPlan *plan, const Value *fields) {
    switch (plan->kind) {
    case KIND_ARRAY: return zr_array_of(vm, fields, plan->count);
    case KIND_CLOSURE: return zr_new_closure(vm, plan->model, fields, plan->count);
    case KIND_BOUND_METHOD: return zr_bind(vm, fields[0], reference_value(plan->model));
    case KIND_CELL: return zr_new_cell(vm, fields[0]);
    case KIND_RANGE: return zr_new_range(vm, as_number(fields[0]), as_number(fields[1]), as_number(fields[2]));
    default: break;
    }
    Value record = zr_new_record(vm, plan->model);
    if (record != VALUE_FAILED) zr_store_values(vm, as_record(record)->fields, fields, plan->count);
    return record;
}

// The words, the objects and one object's fields are kept after the frames for a while, where they are rooted.
static bool record_frames(ZrVm *vm, const Snapshot *snapshot, const CodeExit *exit) {
    size_t size = 0,
           extra = (size_t)exit->count + snapshot->object_count + (snapshot->object_count ? MOST_PLANNED_FIELDS : 0);
    for (const Place *place = snapshot->place; place; place = place->caller)
        size += register_count(place->function) + TRAILER_VALUES;
    Value *frames = add_pending(vm, size + extra);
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
        frames = write_trailer(frames, place->function, place->instruction);
    }
    vm->jit->pending.count -= extra;
    return true;
}

uint64_t zr_handle_exit(void *context, const CodeExit *exit) {
    ZrVm *vm = context;
    Snapshot *snapshot = exit->data;
    PendingFrames *pending = &vm->jit->pending;
    vm->fuel.slice -= snapshot->owed;
    if (exit->tag == EXIT_SIGNAL) {
        // A frame that a throw would only pass through need not be rebuilt.
        bool is_passed = vm->signal == SIGNAL_THROW && pending->count == 0 && !snapshot->has_handler;
        if (is_passed || vm->signal == SIGNAL_STOP) return VALUE_FAILED;
    } else {
        vm->signal = SIGNAL_NONE;
        pending->must_poll = exit->tag == EXIT_POLL;
    }
    if (exit->tag <= EXIT_BOUNDS) zr_note_exit(vm, zr_code_data(exit->unit), snapshot, exit->tag);
    if (!vm->jit->forced_failure) vm->jit->forced_failure = 1 + mix_bits((uint64_t)zr_vm_fuel(vm), 0) % 61;
    record_frames(vm, snapshot, exit);
    return VALUE_FAILED;
}

// Pops the outermost pending frame onto the fiber. A callee goes just above its caller's row, where its closure is.
static bool rebuild_frame(ZrVm *vm, Fiber *fiber, bool is_first) {
    PendingFrames *pending = &vm->jit->pending;
    const FrameTrailer *trailer = (FrameTrailer *)(pending->values + pending->count) - 1;
    Function *function = as_reference(trailer->function);
    uint32_t count = register_count(function);
    if (!is_first) {
        size_t start = (size_t)(register_at(fiber->frame->base, fiber->frame->instruction->b) - fiber->registers) + 1;
        if (!zr_grow_stack(vm, fiber, start + count)) return false;
        (++fiber->frame)->base = fiber->registers + start;
    }
    Frame *frame = fiber->frame;
    frame->function = function;
    frame->instruction = (Instruction *)(uintptr_t)trailer->instruction;
    memcpy(frame->base, (const Value *)trailer - count, count * sizeof(Value));
    if (!is_first) frame->base[-1] = trailer->closure;
    pending->count -= count + TRAILER_VALUES;
    return true;
}

bool zr_rebuild_frames(ZrVm *vm) {
    PendingFrames *pending = &vm->jit->pending;
    Fiber *fiber = vm->fiber;
    // These calls have happened, so they cannot be refused now. If they are too deep, the next one will be.
    uint32_t max_depth = vm->options.max_depth;
    vm->options.max_depth = UINT32_MAX / 2;
    bool is_whole = rebuild_frame(vm, fiber, true);
    while (is_whole && pending->count) is_whole = rebuild_frame(vm, fiber, false);
    vm->options.max_depth = max_depth;
    set_frame_limit(vm, fiber);
    if (is_whole && pending->running) {
        STORE_POINTER(vm, &as_fiber(pending->child)->parent, fiber);
        vm->fiber = as_fiber(pending->running);
        pending->running = 0;
    }
    zr_drop_pending_frames(vm);
    return is_whole;
}
