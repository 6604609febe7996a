// The slow path: what each operation means, with no assumption about its operands.
#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"
#include "vm/interpreter/interpreter.h"
#include "vm/objects/array.h"
#include "vm/objects/string.h"
#include "vm/runtime/access.h"
#include "vm/runtime/call.h"
#include "vm/runtime/error.h"
#include "vm/runtime/format.h"
#include "vm/runtime/operators.h"

// An object without keys is likely to get some.
enum { ROOM_IN_EMPTY_OBJECT = 4 };

static Value raise_unset(ZrVm *vm, Text name) {
    return zr_raise(vm, "`%.*s` is used before its declaration has run", SHOW(name));
}

static Value raise_unset_global(ZrVm *vm, const Function *function, const Instruction *instruction) {
    const Module *module = function->program->module;
    uint32_t index = bytecode_of(function, instruction)->operands[0], name = module->globals.items[index].name;
    if (name == NO_INDEX) return zr_raise(vm, "global %u is used before it is set", (unsigned)index);
    return raise_unset(vm, module->constants.items[name].string);
}

static Value set_global(ZrVm *vm, const Function *function, const Instruction *instruction, Value value) {
    bool is_set = *instruction->global != VALUE_ABSENT;
    uint32_t index = bytecode_of(function, instruction)->operands[0];
    if (instruction->operation == DO_ASSIGN_GLOBAL && !is_set) return raise_unset_global(vm, function, instruction);
    if (is_set && function->program->module->globals.items[index].is_constant) {
        return zr_raise(vm, "global %u is a constant, and has its value already", (unsigned)index);
    }
    store(vm, instruction->global, value);
    return VALUE_NIL;
}

static Value use_cell(ZrVm *vm, const Function *function, const Instruction *instruction, Value *base) {
    Value cell = *register_at(base, instruction->b);
    if (!is_kind(cell, KIND_CELL)) return zr_raise_type(vm, "this instruction", "a cell", cell);
    if (instruction->operation != DO_SET_CELL && as_cell(cell)->value == VALUE_ABSENT) {
        return raise_unset(vm, string_text(reference_value(name_at(function, instruction))));
    }
    if (instruction->operation != DO_GET_CELL) store(vm, &as_cell(cell)->value, *register_at(base, instruction->a));
    return as_cell(cell)->value;
}

// Version 1 has no way to round, so it cuts off the fraction of an index or a size.
static Value whole_if_version_1(const Function *function, Value number) {
    bool truncates = function->program->module->layout != LAYOUT_V2 && is_double(number);
    return truncates ? number_value(trunc(as_double(number))) : number;
}

static Value element_key(const Function *function, const Instruction *instruction, Value *base) {
    return whole_if_version_1(function, key_operand(instruction, base, instruction->form));
}

// Once a literal is known to give a shape with all its fields inline, the instruction remembers that.
static Value make_object(ZrVm *vm, const Function *function, Instruction *instruction, const Value *values) {
    uint32_t count = (uint32_t)instruction->c;
    Value object = zr_new_object(vm, count ? count : ROOM_IN_EMPTY_OBJECT);
    for (uint32_t i = 0; i < count && object != VALUE_FAILED; i++) {
        const IndexVector *keys =
            &function->program->module->key_lists.items[bytecode_of(function, instruction)->operands[0]];
        object = zr_set_field(vm, object, as_string(program_constant(function->program, keys->items[i])), values[i]);
    }
    if (object == VALUE_FAILED || instruction->shape) return object;
    Shape *shape = shape_of(vm, as_record(object));
    if (shape->field_count == count && zr_keep_alive(function->owner, shape)) instruction->shape = shape;
    return object;
}

// The parent's method, if it has one that can take this receiver.
static Value check_super(ZrVm *vm, const Function *function, const Instruction *instruction, Value receiver) {
    uint32_t index = bytecode_of(function, instruction)->operands[instruction->operation == DO_CALL_SUPER ? 2 : 1];
    const Class *parent = as_class(slots_of(function->program->classes)[index])->parent;
    Text name = string_text(reference_value(name_at(function, instruction)));
    Text parent_name = string_text(reference_value(parent->name));
    if (instruction->constant == VALUE_ABSENT)
        return zr_raise(vm, "%.*s has no method `%.*s`", SHOW(parent_name), SHOW(name));
    if (!class_inherits(class_of(vm, receiver), parent))
        return zr_raise_type(vm, "`super`", "an instance of its class", receiver);
    return instruction->constant;
}

static Value get_super(ZrVm *vm, const Function *function, const Instruction *instruction, Value receiver) {
    Value method = check_super(vm, function, instruction, receiver);
    return method == VALUE_FAILED ? method : zr_bind(vm, receiver, method);
}

static bool call_super(ZrVm *vm, const Frame *frame, Value *arguments) {
    const Instruction *instruction = frame->instruction;
    if (instruction->constant == VALUE_ABSENT && instruction->c == 1 &&
        text_equals(string_text(reference_value(name_at(frame->function, instruction))), TEXT("init"))) {
        deliver_result(vm->fiber->frame, VALUE_NIL);
        return true;
    }
    Value method = check_super(vm, frame->function, instruction, arguments[0]);
    return method != VALUE_FAILED && zr_call_direct(vm, method, arguments, (uint32_t)instruction->c);
}

static bool call_native(ZrVm *vm, const Instruction *instruction, Value *arguments) {
    Value native = reference_value(instruction->native);
    if (instruction->c != 1) return zr_call_direct(vm, native, arguments, (uint32_t)instruction->c);
    // A native may overwrite its argument, which here may be a local.
    Value argument = *arguments;
    Roots roots;
    add_roots(vm, &roots, &argument, 1);
    bool is_done = zr_call_direct(vm, native, &argument, 1);
    remove_roots(vm, &roots);
    return is_done;
}

bool zr_start_call(ZrVm *vm, const Frame *frame) {
    const Instruction *instruction = frame->instruction;
    Value *row = register_at(frame->base, instruction->b);
    uint32_t count = (uint32_t)instruction->c;
    switch (instruction->operation) {
    case DO_CALL: return zr_call_function(vm, instruction->function, row, count);
    case DO_CALL_NATIVE: return call_native(vm, instruction, row);
    case DO_CALL_VALUE: return zr_call_value(vm, row, count);
    case DO_CONSTRUCT: return zr_call_class(vm, instruction->class, row, count);
    case DO_CALL_SUPER: return call_super(vm, frame, row);
    default:
        return zr_call_member(vm, name_at(frame->function, instruction), row,
                              call_row_size(frame->function, instruction) - 1);
    }
}

static bool call(ZrVm *vm, const Frame *frame) {
    uint32_t depth = call_depth(vm->fiber);
    if (!zr_start_call(vm, frame)) return false;
    return vm->slice >= 0 || call_depth(vm->fiber) == depth || zr_poll(vm);
}

// What a call is about to call, as far as that can be told without raising.
static Value peek_callee(ZrVm *vm, const Frame *frame) {
    const Instruction *call = frame->instruction;
    Value first = *register_at(frame->base, call->b);
    if (call->operation == DO_CALL_NATIVE) return reference_value(call->native);
    if (call->operation == DO_CONSTRUCT) return reference_value(call->class);
    if (call->operation == DO_CALL_SUPER) return call->constant;
    if (call->operation != DO_CALL_METHOD) return call->operation == DO_CALL_VALUE ? first : VALUE_NIL;
    int64_t slice = vm->slice; // the call itself pays for the lookup
    Value member = zr_peek_member(vm, first, name_at(frame->function, call));
    vm->slice = slice;
    return member;
}

// Nothing may be printed, and no native started, on fuel that is already spent. Intrinsics are left out, since their
// fast paths do not poll, and where a run stops must not depend on which path it took.
static bool is_polled_before(ZrVm *vm, const Frame *frame) {
    if (!operation_calls(frame->instruction->operation)) return frame->instruction->operation == DO_PRINT;
    Value callee = peek_callee(vm, frame);
    if (is_kind(callee, KIND_BOUND_METHOD)) callee = as_bound_method(callee)->method;
    if (is_kind(callee, KIND_CLASS)) callee = as_class(callee)->init;
    return is_kind(callee, KIND_NATIVE) && !as_native(callee)->definition.intrinsic;
}

static Value test_branch(ZrVm *vm, const Instruction *instruction, Value *base) {
    if (instruction->operation == DO_JUMP) return VALUE_TRUE;
    Value left = *register_at(base, instruction->a);
    if (instruction->operation == DO_BRANCH_TRUE) return is_boolean(left) ? left : zr_raise_condition(vm, left);
    return zr_apply_binary(vm, branch_comparison(instruction->operation), left,
                           compared_operand(instruction, base, instruction->form));
}

static bool jump(ZrVm *vm, Frame *frame) {
    Instruction *instruction = frame->instruction;
    bool is_taken;
    if (instruction->operation == DO_FOR_NEXT) {
        Value element = zr_next_element(vm, register_at(frame->base, instruction->other));
        if (element == VALUE_FAILED) return false;
        is_taken = element != VALUE_ABSENT;
        if (is_taken) *register_at(frame->base, instruction->a) = element;
    } else {
        Value holds = test_branch(vm, instruction, frame->base);
        if (holds == VALUE_FAILED) return false;
        is_taken = (holds == VALUE_TRUE) != ((instruction->form & FORM_NEGATED) != 0);
    }
    frame->instruction = is_taken ? jump_target(instruction) : instruction + 1;
    if (!is_taken || instruction->b == 0) return true;
    vm->slice -= instruction->b;
    return vm->slice >= 0 || zr_poll(vm);
}

static bool finish(ZrVm *vm) {
    Fiber *fiber = vm->fiber;
    if (fiber->origin != STARTED_BY_SCRIPT) {
        // A run that ends in debt has not kept to its fuel.
        if (fiber->parent || vm->slice >= 0 || zr_refill_slice(vm, vm->slice_size)) vm->signal = SIGNAL_NONE;
        return false;
    }
    Value result = fiber->registers[0];
    zr_finish_fiber(vm);
    Frame *resumer = vm->fiber->frame;
    if (resumer->instruction->operation == DO_FOR_NEXT) {
        resumer->instruction++;
    } else {
        deliver_result(resumer, result);
    }
    return true;
}

static Value watch(ZrVm *vm, const Frame *frame) {
    const Function *function = frame->function;
    const Module *module = function->program->module;
    WatchPoint point = {module,
                        (uint32_t)(function->source - module->functions.items),
                        frame_position(frame),
                        frame->base,
                        frame->base + function->first_temporary,
                        (uint32_t)frame->instruction->b};
    return vm->options.watcher(vm, &point, vm->options.watcher_context) ? VALUE_NIL : VALUE_FAILED;
}

// The operations that have no result.
static Value perform(ZrVm *vm, const Frame *frame) {
    const Function *function = frame->function;
    const Instruction *instruction = frame->instruction;
    Value *base = frame->base, *a = register_at(base, instruction->a);
    switch (instruction->operation) {
    case DO_CLEAR:
        for (int32_t i = 0; i < instruction->c; i++) a[i] = VALUE_NIL;
        return VALUE_NIL;
    case DO_SLIDE:
        owe(vm, (uint32_t)instruction->c / SLIDES_PER_FUEL);
        memmove(a, register_at(base, instruction->b), (size_t)instruction->c * sizeof(Value));
        return VALUE_NIL;
    case DO_SET_GLOBAL:
    case DO_ASSIGN_GLOBAL: return set_global(vm, function, instruction, *a);
    case DO_SET_CELL:
    case DO_ASSIGN_CELL: return use_cell(vm, function, instruction, base);
    case DO_SET_ELEMENT:
        return zr_set_element(vm, *register_at(base, instruction->b), element_key(function, instruction, base), *a);
    case DO_SET_PROPERTY:
        return zr_set_property(vm, *register_at(base, instruction->b), name_at(function, instruction), *a);
    case DO_THROW: return zr_throw(vm, *a);
    case DO_RETHROW: return zr_rethrow(vm, *a, *register_at(base, instruction->b));
    case DO_PRINT: return zr_print(vm, false, a, 1);
    case DO_HALT: return zr_halt(vm, 0);
    default: return watch(vm, frame);
    }
}

// The operations that have one.
static Value evaluate(ZrVm *vm, const Frame *frame) {
    const Function *function = frame->function;
    Instruction *instruction = frame->instruction;
    Operation operation = instruction->operation;
    Value *base = frame->base;
    if (operation >= DO_ADD && operation <= DO_OR) {
        return zr_apply_binary(vm, operation, left_operand(instruction, base, instruction->form),
                               right_operand(instruction, base, instruction->form));
    }
    if (operation == DO_GET_CAPTURE) return as_closure(base[-1])->captures[instruction->b];
    Value *b = register_at(base, instruction->b);
    uint32_t count = (uint32_t)instruction->c;
    switch (operation) {
    case DO_MOVE: return *b;
    case DO_LOAD: return instruction->constant;
    case DO_NEW_ARRAY: return zr_apply_unary(vm, operation, whole_if_version_1(function, *b));
    case DO_GET_GLOBAL:
        return *instruction->global != VALUE_ABSENT ? *instruction->global
                                                    : raise_unset_global(vm, function, instruction);
    case DO_NEW_CELL: return zr_new_cell(vm, *b);
    case DO_NEW_EMPTY_CELL: return zr_new_cell(vm, VALUE_ABSENT);
    case DO_GET_CELL: return use_cell(vm, function, instruction, base);
    case DO_GET_ELEMENT: return zr_get_element(vm, *b, element_key(function, instruction, base));
    case DO_GET_PROPERTY: return zr_get_property(vm, *b, name_at(function, instruction));
    case DO_MAKE_ARRAY: return zr_array_of(vm, b, count);
    case DO_MAKE_OBJECT: return make_object(vm, function, instruction, b);
    case DO_INTERPOLATE: return zr_interpolate(vm, b, count);
    case DO_NEW_CLOSURE: return zr_new_closure(vm, instruction->function, b, count);
    case DO_NEW_ORIGIN: return zr_new_origin(vm);
    case DO_GET_SUPER: return get_super(vm, function, instruction, *b);
    default: return zr_apply_unary(vm, operation, *b);
    }
}

Value zr_evaluate(ZrVm *vm, const Frame *frame) {
    return operation_has_result(frame->instruction->operation) ? evaluate(vm, frame) : perform(vm, frame);
}

bool zr_execute(ZrVm *vm) {
    Frame *frame = vm->fiber->frame;
    Operation operation = frame->instruction->operation;
    if (operation == DO_ENTER_NATIVE) return zr_jit_enter(vm);
    if (operation == DO_FINISH) return finish(vm);
    if (operation == DO_TRANSLATE) {
        if (!zr_translate(vm, frame->function)) return false;
        frame->instruction = frame->function->code;
        return true;
    }
    if (!zr_observe(vm, frame)) return false;
    if (operation_jumps(operation)) return jump(vm, frame);
    if (vm->slice < 0 && is_polled_before(vm, frame) && !zr_refill_slice(vm, vm->slice_size)) return false;
    if (operation_calls(operation)) return call(vm, frame);
    if (operation == DO_RETURN) {
        if (!poll_transfer(vm)) return false;
        deliver_result(--vm->fiber->frame, *register_at(frame->base, frame->instruction->a));
        return true;
    }
    Value result = zr_evaluate(vm, frame);
    if (result == VALUE_FAILED) return false;
    if (operation_has_result(operation)) *register_at(frame->base, frame->instruction->a) = result;
    frame->instruction++;
    return true;
}
