// One evaluator for each operation, under the name that its row in core/operations.h gives.
//
// Where an evaluator only hands over to vm/runtime, fast paths call that function too.
// A change of meaning then goes there.
//
// Registers are roots, and the stacks move only when a call is started. So an evaluator may allocate and call back
// into scripts, if its row admits that, and need only read its operands again afterwards.
#include "vm/interpreter/evaluate.h"

#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/cell.h"
#include "vm/objects/string.h"
#include "vm/runtime/access.h"
#include "vm/runtime/call.h"
#include "vm/runtime/error.h"
#include "vm/runtime/format.h"
#include "vm/runtime/iteration.h"
#include "vm/runtime/operators.h"
#include "vm/runtime/output.h"
#include "vm/runtime/resume.h"
#include "vm/translate/register_use.h"
#include "vm/translate/translate.h"

#define EVALUATOR(name) static Value name(MAYBE_UNUSED ZrVm *vm, MAYBE_UNUSED const Frame *frame)

// The registers that the fields of the instruction name, and the length of its row.
#define A (*register_at(frame->base, frame->instruction->a))
#define B (*register_at(frame->base, frame->instruction->b))
#define C (*register_at(frame->base, frame->instruction->c))
#define ROW (register_at(frame->base, frame->instruction->b))
#define COUNT ((uint32_t)frame->instruction->c)

// An object without keys is likely to get some.
enum { ROOM_IN_EMPTY_OBJECT = 4 };

static Value outcome_of(bool has_succeeded) { return has_succeeded ? VALUE_NIL : VALUE_FAILED; }

static uint32_t bytecode_operand(const Frame *frame, int number) {
    return bytecode_of(frame->function, frame->instruction)->operands[number];
}

static String *name_operand(const Frame *frame) { return name_at(frame->function, frame->instruction); }
static Text name_text(const Frame *frame) { return string_text(reference_value(name_operand(frame))); }

// Version 1 has no way to round, so it cuts off the fraction of an index or a size.
static Value whole_if_version_1(const Frame *frame, Value number) {
    bool truncates = frame->function->program->module->layout != LAYOUT_V2 && is_double(number);
    return truncates ? number_value(trunc(as_double(number))) : number;
}

// ---- Movement and operators

EVALUATOR(move) { return B; }
EVALUATOR(load) { return instruction_constant(frame->instruction); }

EVALUATOR(clear) {
    for (uint32_t i = 0; i < COUNT; i++) (&A)[i] = VALUE_NIL;
    return VALUE_NIL;
}

EVALUATOR(slide) {
    owe(vm, COUNT / SLIDES_PER_FUEL);
    memmove(&A, ROW, COUNT * sizeof(Value));
    return VALUE_NIL;
}

EVALUATOR(binary) {
    const Instruction *instruction = frame->instruction;
    unsigned form = instruction_form(instruction);
    return zr_apply_binary(vm, instruction->operation, left_operand(instruction, frame->base, form),
                           right_operand(instruction, frame->base, form));
}

EVALUATOR(unary) { return zr_apply_unary(vm, frame->instruction->operation, B); }

// ---- The tests of jumps

EVALUATOR(always) { return VALUE_TRUE; }
EVALUATOR(condition) { return is_boolean(A) ? A : zr_raise_condition(vm, A); }

EVALUATOR(compare) {
    const Instruction *branch = frame->instruction;
    return zr_apply_binary(vm, branch_comparison(branch->operation), A,
                           compared_operand(branch, frame->base, instruction_form(branch)));
}

EVALUATOR(for_next) {
    Value element = zr_next_element(vm, register_at(frame->base, instruction_other(frame->instruction)));
    if (element == VALUE_FAILED) return element;
    if (element != VALUE_ABSENT) A = element;
    return boolean_value(element != VALUE_ABSENT);
}

// ---- Variables. To set one is to run its declaration; only after that can it be read or assigned.

static Value raise_unset(ZrVm *vm, Text name) {
    return zr_raise(vm, "`%.*s` is used before its declaration has run", SHOW(name));
}

EVALUATOR(get_global) {
    Value value = *instruction_global(frame->instruction);
    if (value != VALUE_ABSENT) return value;
    const Module *module = frame->function->program->module;
    uint32_t index = bytecode_operand(frame, 0), name = module->globals.items[index].name;
    if (name == NO_INDEX) return zr_raise(vm, "global %u is used before it is set", (unsigned)index);
    return raise_unset(vm, module->constants.items[name].string);
}

EVALUATOR(set_global) {
    uint32_t index = bytecode_operand(frame, 0);
    bool is_constant = frame->function->program->module->globals.items[index].is_constant;
    if (is_constant && *instruction_global(frame->instruction) != VALUE_ABSENT)
        return zr_raise(vm, "global %u is a constant, and has its value already", (unsigned)index);
    store(vm, instruction_global(frame->instruction), A);
    return VALUE_NIL;
}

EVALUATOR(assign_global) { return get_global(vm, frame) == VALUE_FAILED ? VALUE_FAILED : set_global(vm, frame); }

EVALUATOR(get_capture) { return as_closure(frame->base[-1])->captures[frame->instruction->b]; }

static Value raise_no_cell(ZrVm *vm, Value operand) { return zr_raise_type(vm, "this instruction", "a cell", operand); }

EVALUATOR(get_cell) {
    if (!is_kind(B, KIND_CELL)) return raise_no_cell(vm, B);
    return as_cell(B)->value != VALUE_ABSENT ? as_cell(B)->value : raise_unset(vm, name_text(frame));
}

EVALUATOR(set_cell) {
    if (!is_kind(B, KIND_CELL)) return raise_no_cell(vm, B);
    store(vm, &as_cell(B)->value, A);
    return VALUE_NIL;
}

EVALUATOR(assign_cell) { return get_cell(vm, frame) == VALUE_FAILED ? VALUE_FAILED : set_cell(vm, frame); }

// ---- Elements and properties

static Value element_key(const Frame *frame) {
    const Instruction *instruction = frame->instruction;
    return whole_if_version_1(frame, key_operand(instruction, frame->base, instruction_form(instruction)));
}

EVALUATOR(get_element) { return zr_get_element(vm, B, element_key(frame)); }
EVALUATOR(set_element) { return zr_set_element(vm, B, element_key(frame), A); }
EVALUATOR(get_property) { return zr_get_property(vm, B, name_operand(frame)); }
EVALUATOR(set_property) { return zr_set_property(vm, B, name_operand(frame), A); }

// ---- New objects

EVALUATOR(new_cell) { return zr_new_cell(vm, B); }
EVALUATOR(new_empty_cell) { return zr_new_cell(vm, VALUE_ABSENT); }
EVALUATOR(make_array) { return zr_array_of(vm, ROW, COUNT); }
EVALUATOR(new_closure) { return zr_new_closure(vm, instruction_function(frame->instruction), ROW, COUNT); }
EVALUATOR(new_array) { return zr_array_of_size(vm, whole_if_version_1(frame, B)); }
EVALUATOR(interpolate) { return zr_interpolate(vm, ROW, COUNT); }

// Once a literal is known to give a shape with all its fields inline, the instruction remembers that.
EVALUATOR(make_object) {
    const Program *program = frame->function->program;
    Value object = zr_new_object(vm, COUNT ? COUNT : ROOM_IN_EMPTY_OBJECT);
    for (uint32_t i = 0; i < COUNT && object != VALUE_FAILED; i++) {
        const IndexVector *keys = &program->module->key_lists.items[bytecode_operand(frame, 0)];
        object = zr_set_field(vm, object, as_string(program_constant(program, keys->items[i])), ROW[i]);
    }
    if (object == VALUE_FAILED || instruction_shape(frame->instruction)) return object;
    Shape *shape = shape_of(vm, as_record(object));
    if (shape->field_count == COUNT && zr_keep_alive(vm, frame->function->owner, shape))
        set_instruction_object(frame->instruction, shape);
    return object;
}

// ---- `super`. The constant is the parent's method, or VALUE_ABSENT; the translator calls a script's method directly.

// That method, if there is one and it can take the receiver in b.
static Value super_method(ZrVm *vm, const Frame *frame, uint32_t class) {
    const Class *parent = as_class(slots_of(frame->function->program->classes)[class])->parent;
    Value method = instruction_constant(frame->instruction);
    if (method == VALUE_ABSENT) {
        Text parent_name = string_text(reference_value(parent->name)), name = name_text(frame);
        return zr_raise(vm, "%.*s has no method `%.*s`", SHOW(parent_name), SHOW(name));
    }
    if (!class_inherits(class_of(vm, B), parent)) return zr_raise_type(vm, "`super`", "an instance of its class", B);
    return method;
}

EVALUATOR(get_super) {
    Value method = super_method(vm, frame, bytecode_operand(frame, 1));
    return method == VALUE_FAILED ? method : zr_bind(vm, B, method);
}

// `super.init()` does nothing if the parent has no `init`.
EVALUATOR(call_super) {
    bool is_absent = instruction_constant(frame->instruction) == VALUE_ABSENT;
    if (is_absent && COUNT == 1 && text_equals(name_text(frame), TEXT("init"))) {
        deliver_result(vm->fiber->frame, VALUE_NIL);
        return VALUE_NIL;
    }
    Value method = super_method(vm, frame, bytecode_operand(frame, 2));
    return outcome_of(method != VALUE_FAILED && zr_call_direct(vm, method, ROW, COUNT));
}

// ---- Calls. Frames overlap, so that the arguments become the callee's first registers.

EVALUATOR(call_function) {
    return outcome_of(zr_call_function(vm, instruction_function(frame->instruction), ROW, COUNT));
}

EVALUATOR(call_value) { return outcome_of(zr_call_value(vm, ROW, COUNT)); }
EVALUATOR(construct) { return outcome_of(zr_call_class(vm, instruction_class(frame->instruction), ROW, COUNT)); }

EVALUATOR(call_method) {
    return outcome_of(
        zr_call_member(vm, name_operand(frame), ROW, call_row_size(frame->function, frame->instruction) - 1));
}

// A native may overwrite its arguments, and the only one of an intrinsic may be a local. So that one is copied.
EVALUATOR(call_native) {
    Value native = reference_value(instruction_native(frame->instruction));
    if (COUNT != 1) return outcome_of(zr_call_direct(vm, native, ROW, COUNT));
    Value argument = B;
    Roots roots;
    add_roots(vm, &roots, &argument, 1);
    bool is_done = zr_call_direct(vm, native, &argument, 1);
    remove_roots(vm, &roots);
    return outcome_of(is_done);
}

EVALUATOR(returned) { return A; }

// ---- Throwing and output

// Where the value that has just been caught was thrown. A rethrow finds that in b; see runtime/throw.h.
EVALUATOR(new_origin) { return zr_new_origin(vm); }
EVALUATOR(throw_value) { return zr_throw(vm, A); }
EVALUATOR(rethrow) { return zr_rethrow(vm, A, B); }
EVALUATOR(halt) { return zr_halt(vm, 0); }
EVALUATOR(print) { return zr_print(vm, false, &A, 1); }

// Shows a debugger or a tracer the state before a bytecode instruction. `b` is the depth of the operand stack. What
// those write is no output of the program: with the effect O, being watched would change where the fuel runs out.
EVALUATOR(watch) {
    const Function *function = frame->function;
    const Module *module = function->program->module;
    WatchPoint point = {module,
                        (uint32_t)(function->source - module->functions.items),
                        frame_position(frame),
                        frame->base,
                        frame->base + function->first_temporary,
                        (uint32_t)frame->instruction->b};
    uint64_t outputs = vm->audit.outputs;
    bool goes_on = vm->options.watcher(vm, &point, vm->options.watcher_context);
    vm->audit.outputs = outputs;
    return outcome_of(goes_on);
}

// ---- The machine's own instructions

// Calls of a function begin here until it has instructions.
EVALUATOR(translate) {
    if (!zr_translate(vm, frame->function)) return VALUE_FAILED;
    vm->fiber->frame->instruction = frame->function->code;
    return VALUE_NIL;
}

// And here while it has native code.
EVALUATOR(enter_native) { return outcome_of(zr_jit_enter(vm)); }

// A fiber's first call returns to this.
EVALUATOR(finish) {
    Fiber *fiber = vm->fiber;
    if (fiber->origin == STARTED_BY_SCRIPT) {
        zr_return_to_resumer(vm, fiber->registers[0]);
        return VALUE_NIL;
    }
    // A run that ends in debt has not kept to its fuel.
    if (fiber->parent || vm->fuel.slice >= 0 || zr_refill_slice(vm, vm->fuel.slice_size)) vm->signal = SIGNAL_NONE;
    return VALUE_FAILED;
}

static ALWAYS_INLINE Value dispatch(ZrVm *vm, const Frame *frame) {
#define EVALUATE(NAME, OPCODE, FAMILY, a, b, c, EXTRA, FLOW, allocates, throws, writes, script, suspends, output, \
                 evaluator)                                                                                       \
    evaluator,
    static Value (*const evaluators[])(ZrVm *, const Frame *) = {OPERATIONS(EVALUATE)};
    return evaluators[frame->instruction->operation](vm, frame);
}

static const char *describe_excess(char *message, size_t size, Operation operation, unsigned effects) {
    static const char columns[] = "ATWRSO";
    size_t column = 0;
    while (!(effects >> column & 1)) column++;
    snprintf(message, size, "the row of the operation %s admits the effect %c", zr_operation_name(operation),
             columns[column]);
    return message;
}

static Value dispatch_audited(ZrVm *vm, const Frame *frame) {
    Operation operation = frame->instruction->operation;
    Audit audit = zr_start_audit(vm);
    Value outcome = dispatch(vm, frame);
    unsigned unadmitted = zr_finish_audit(vm, &audit, outcome) & ~(unsigned)zr_operations[operation].effects;
    char message[80];
    ASSERT_SAYING(!unadmitted, describe_excess(message, sizeof message, operation, unadmitted));
    ASSERT(outcome == VALUE_FAILED || operation_flow(operation) != FLOW_EXIT);
    return outcome;
}

Value zr_evaluate(ZrVm *vm, const Frame *frame) {
    return IS_CHECKED_BUILD ? dispatch_audited(vm, frame) : dispatch(vm, frame);
}
