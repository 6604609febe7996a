#include "vm/runtime/error.h"

#include "vm/objects/string_builder.h"

enum { LONGEST_MESSAGE = 1024 };

Value zr_raise_message(ZrVm *vm, Value message) {
    Value error = message == VALUE_FAILED ? message : zr_new_error(vm, message);
    return error == VALUE_FAILED ? error : zr_throw(vm, error);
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
