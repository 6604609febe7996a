#include "vm/runtime/error.h"

#include "vm/core/limits.h"
#include "vm/objects/class.h"
#include "vm/objects/string.h"
#include "vm/runtime/trace.h"

enum { LONGEST_MESSAGE = 1024, ERROR_FUEL = 64 };

Value zr_stop(ZrVm *vm, Status status) {
    zr_capture_trace(vm, &vm->trace);
    if (status == STATUS_OUT_OF_FUEL && vm->trace.count == 0) vm->trace = vm->overdraft; // all calls have ended since
    vm->kept[KEPT_TRACED_VALUE] = VALUE_ABSENT;
    vm->signal = SIGNAL_STOP;
    vm->status = status;
    return VALUE_FAILED;
}

Value zr_out_of_memory(ZrVm *vm) { return zr_stop(vm, STATUS_OUT_OF_MEMORY); }

Value zr_halt(ZrVm *vm, int exit_status) {
    vm->failure.exit_status = exit_status;
    return zr_stop(vm, STATUS_HALTED);
}

// The error and the value are rooted.
static bool set_named_field(ZrVm *vm, const Value *error, Text name, const Value *value) {
    Value key = *value == VALUE_FAILED ? VALUE_FAILED : zr_intern(vm, name);
    return key != VALUE_FAILED && zr_set_field(vm, *error, as_string(key), *value) != VALUE_FAILED;
}

static Value trace_string(ZrVm *vm) {
    Trace trace;
    trace.take = NULL;
    StringBuilder builder;
    zr_capture_trace(vm, &trace);
    start_builder(vm, &builder);
    zr_build_trace(&builder, &trace);
    Value text = builder.failed ? VALUE_FAILED : zr_new_string_mended(vm, builder_text(&builder));
    zr_discard_builder(&builder);
    return text;
}

// So that an heir has both fields even if its `init` never calls that of Error.
static Value prepare_error(ZrVm *vm, Value error) {
    Value kept[] = {error, VALUE_NIL};
    Roots roots;
    owe(vm, ERROR_FUEL);
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    kept[1] = zr_new_string(vm, TEXT(""));
    bool is_done = set_named_field(vm, &kept[0], TEXT("message"), &kept[1]);
    if (is_done) kept[1] = trace_string(vm);
    is_done = is_done && set_named_field(vm, &kept[0], TEXT("trace"), &kept[1]);
    remove_roots(vm, &roots);
    return is_done ? kept[0] : VALUE_FAILED;
}

static Value error_init(ZrVm *vm, Value *arguments, uint32_t count) {
    if (count < 2) return VALUE_NIL;
    Value message = zr_to_string(vm, arguments[1]);
    if (message == VALUE_FAILED) return message;
    arguments[1] = message;
    return set_named_field(vm, &arguments[0], TEXT("message"), &arguments[1]) ? VALUE_NIL : VALUE_FAILED;
}

static Value error_to_string(ZrVm *vm, Value *arguments, uint32_t count) {
    (void)count;
    Value key = zr_intern(vm, TEXT("message"));
    if (key == VALUE_FAILED) return key;
    Value message = zr_get_field(vm, as_record(arguments[0]), key);
    StringBuilder builder;
    start_builder(vm, &builder);
    build_text(&builder, string_text(reference_value(class_of(vm, arguments[0])->name)));
    if (message != VALUE_ABSENT && !(is_string(message) && as_string(message)->size == 0)) {
        build_text(&builder, TEXT(": "));
        zr_build_value(&builder, message);
    }
    return zr_finish_builder(&builder);
}

Value zr_error_class(ZrVm *vm) {
    static const NativeDefinition init = {.name = "Error.init", .call = error_init, .most = 1};
    static const NativeDefinition to_string = {.name = "Error.toString", .call = error_to_string};
    if (is_reference(vm->kept[KEPT_ERROR_CLASS])) return vm->kept[KEPT_ERROR_CLASS];
    Value name = zr_intern(vm, TEXT("Error"));
    Value class = name == VALUE_FAILED ? name : zr_new_class(vm, name, NULL, 2);
    if (class == VALUE_FAILED) return class;
    as_class(class)->prepare = prepare_error;
    Roots roots;
    add_roots(vm, &roots, &class, 1);
    bool is_done = zr_add_native_method(vm, as_class(class), TEXT("init"), &init) &&
                   zr_add_native_method(vm, as_class(class), TEXT("toString"), &to_string);
    remove_roots(vm, &roots);
    return is_done ? vm->kept[KEPT_ERROR_CLASS] = class : VALUE_FAILED;
}

bool zr_is_error(const ZrVm *vm, Value value) {
    const Class *class = class_of(vm, value);
    return class && class->prepare == prepare_error;
}

Value zr_raise_message(ZrVm *vm, Value message) {
    if (message == VALUE_FAILED) return message;
    Value kept[] = {VALUE_NIL, message};
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    Value class = zr_error_class(vm);
    kept[0] = class == VALUE_FAILED ? class : zr_new_instance(vm, as_class(class));
    bool is_done = kept[0] != VALUE_FAILED && set_named_field(vm, &kept[0], TEXT("message"), &kept[1]);
    remove_roots(vm, &roots);
    return is_done ? zr_throw(vm, kept[0]) : VALUE_FAILED;
}

Value zr_raise(ZrVm *vm, const char *format, ...) {
    char bytes[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(bytes, sizeof bytes, format, arguments);
    va_end(arguments);
    Text message = {bytes, size < 0 ? 0 : MIN((size_t)size, sizeof bytes - 1)};

    return zr_raise_message(vm, zr_new_string_mended(vm, message));
}

Value zr_raise_type(ZrVm *vm, const char *what, const char *expected, Value got) {
    return zr_raise(vm, "%s needs %s, but got %s", what, expected, zr_describe_type(got, vm));
}

Value zr_raise_stack_overflow(ZrVm *vm) { return zr_raise(vm, "stack overflow: calls are nested too deeply"); }

const char *zr_describe_type(Value value, const ZrVm *vm) {
    if (is_number(value)) return "a number";
    if (!is_reference(value)) return is_boolean(value) ? "a boolean" : "nil";
    switch (as_object(value)->kind) {
    case KIND_STRING: return "a string";
    case KIND_ARRAY: return "an array";
    case KIND_RECORD: return class_of(vm, value) ? "an instance" : "an object";
    case KIND_MAP: return "a map";
    case KIND_RANGE: return "a range";
    case KIND_CELL: return "a cell";
    case KIND_CLASS: return "a class";
    case KIND_FIBER: return "a fiber";
    default: return "a function";
    }
}

const char *zr_type_name(Value value, const ZrVm *vm) {
    const char *described = zr_describe_type(value, vm), *space = strchr(described, ' ');
    return space ? space + 1 : described;
}
