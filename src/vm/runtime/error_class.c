#include "vm/runtime/error_class.h"

#include "vm/core/limits.h"
#include "vm/core/upcalls.h"
#include "vm/objects/record.h"
#include "vm/runtime/format.h"
#include "vm/runtime/trace.h"

enum { ERROR_FUEL = 64 };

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

// So that a subclass has both fields even if its `init` never calls that of Error.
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

Value zr_new_error(ZrVm *vm, Value message) {
    Value kept[] = {VALUE_NIL, message};
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    Value class = zr_error_class(vm);
    kept[0] = class == VALUE_FAILED ? class : zr_new_instance(vm, as_class(class));
    bool is_done = kept[0] != VALUE_FAILED && set_named_field(vm, &kept[0], TEXT("message"), &kept[1]);
    remove_roots(vm, &roots);
    return is_done ? kept[0] : VALUE_FAILED;
}
