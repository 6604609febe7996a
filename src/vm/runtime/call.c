#include "vm/runtime/call.h"

#include "vm/objects/string.h"
#include "vm/runtime/access.h"
#include "vm/runtime/error.h"

static bool raise_count(ZrVm *vm, Text name, uint32_t least, uint32_t most, uint32_t given) {
    char expected[48];
    if (least == most || most >= 0xFFFFFF) {
        snprintf(expected, sizeof expected, "%s%u argument%s", least == most ? "" : "at least ", (unsigned)least,
                 least == 1 ? "" : "s");
    } else {
        snprintf(expected, sizeof expected, "%u to %u arguments", (unsigned)least, (unsigned)most);
    }
    if (name.size == 0) name = TEXT("the function");
    zr_raise(vm, "%.*s takes %s, but was given %u", SHOW(name), expected, (unsigned)given);
    return false;
}

static bool raise_function_count(ZrVm *vm, const Function *function, uint32_t count) {
    const ModuleFunction *source = function->source;
    uint32_t hidden = function->is_method && count > 0, most = source->parameter_count - hidden;
    return raise_count(vm, zr_function_name(function), most - source->optional_count, most, count - hidden);
}

bool zr_call_function(ZrVm *vm, Function *function, Value *base, uint32_t count) {
    Fiber *fiber = vm->fiber;
    if (count != function->plain_count && !function_accepts(function, count)) {
        return raise_function_count(vm, function, count);
    }
    ASSERT(base >= fiber->frame->base && base + count <= fiber->register_limit);
    size_t start = (size_t)(base - fiber->registers), end = start + function->frame_bytes / sizeof(Value);
    if (fiber->frame + 1 >= fiber->frame_limit || end > (size_t)(fiber->register_limit - fiber->registers)) {
        if (!zr_grow_stack(vm, fiber, end)) return false;
        base = fiber->registers + start;
    }
    if (function->plain_count == NO_INDEX) complete_arguments(function, base, count);
    *++fiber->frame = (Frame){function->entry, base, function};
    vm->fuel.slice -= function->cost;
    return true;
}

static Value apply_native(ZrVm *vm, const Native *native, Value *arguments, uint32_t count) {
    if (native_accepts(native, count)) return run_native(vm, native, arguments, count);
    const NativeDefinition *definition = &native->definition;
    raise_count(vm, text_of(definition->name), definition->least, definition->most, count - native->is_method);
    return VALUE_FAILED;
}

static bool finish_call(ZrVm *vm, Value result) {
    if (result != VALUE_FAILED) deliver_result(vm->fiber->frame, result);
    return result != VALUE_FAILED;
}

bool zr_call_direct(ZrVm *vm, Value callee, Value *arguments, uint32_t count) {
    if (is_kind(callee, KIND_CLOSURE)) return zr_call_function(vm, as_closure(callee)->function, arguments, count);
    return finish_call(vm, apply_native(vm, as_native(callee), arguments, count));
}

// Each class has its own copy of `init`, even an inherited one, so that the stores in it meet a single shape.
static bool prepare_constructor(ZrVm *vm, Class *class) {
    if (class->constructor) return true;
    Function *init = as_closure(class->init)->function;
    Function *constructor = zr_copy_function(vm, init, init->owner);
    if (!constructor) return false;
    constructor->is_constructor = true;
    STORE_POINTER(vm, &class->constructor, constructor);
    return true;
}

// The native may overwrite its arguments, so the instance is kept apart.
static Value run_native_init(ZrVm *vm, const Native *init, Value *slot, uint32_t count) {
    Value instance = *slot;
    Roots roots;
    add_roots(vm, &roots, &instance, 1);
    Value result = apply_native(vm, init, slot, count + 1);
    remove_roots(vm, &roots);
    return result == VALUE_FAILED ? result : instance;
}

bool zr_call_class(ZrVm *vm, Class *class, Value *slot, uint32_t count) {
    if (class->init == VALUE_ABSENT && count) {
        return raise_count(vm, string_text(reference_value(class->name)), 0, 0, count);
    }
    Value instance = zr_new_instance(vm, class);
    if (instance == VALUE_FAILED || class->init == VALUE_ABSENT) return finish_call(vm, instance);
    *slot = instance;
    if (is_kind(class->init, KIND_NATIVE))
        return finish_call(vm, run_native_init(vm, as_native(class->init), slot, count));
    return prepare_constructor(vm, class) && zr_call_function(vm, class->constructor, slot, count + 1);
}

bool zr_call_value(ZrVm *vm, Value *slot, uint32_t count) {
    Value callee = *slot;
    if (is_kind(callee, KIND_CLOSURE) || is_kind(callee, KIND_NATIVE))
        return zr_call_direct(vm, callee, slot + 1, count);
    if (is_kind(callee, KIND_CLASS)) return zr_call_class(vm, as_class(callee), slot, count);
    if (is_kind(callee, KIND_BOUND_METHOD)) {
        const BoundMethod *bound = as_reference(callee);
        *slot = bound->receiver;
        return zr_call_direct(vm, bound->method, slot, count + 1);
    }
    zr_raise(vm, "%s is not a function, so it cannot be called", zr_describe_type(callee, vm));
    return false;
}

bool zr_call_member(ZrVm *vm, String *name, Value *slot, uint32_t count) {
    bool is_method;
    Value callee = zr_find_callee(vm, slot, name, &is_method);
    if (callee == VALUE_FAILED) return false;
    if (is_method) return zr_call_direct(vm, callee, slot, count + 1);
    *slot = callee;
    return zr_call_value(vm, slot, count);
}
