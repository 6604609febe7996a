#include "vm/runtime/output.h"

#include "vm/core/limits.h"
#include "vm/runtime/format.h"

bool zr_write_output(ZrVm *vm, bool is_error, Text text) {
    note_output(vm);
    if (!charge(vm, text.size / BYTES_PER_FUEL)) return false;
    if (!vm->options.write || vm->options.write(vm->options.write_context, is_error, text)) return true;
    zr_halt(vm, 1); // a script that caught this could print into a closed pipe for ever
    return false;
}

Value zr_print(ZrVm *vm, bool is_error, Value *values, uint32_t count) {
    StringBuilder builder;
    start_builder(vm, &builder);
    for (uint32_t i = 0; i < count; i++) {
        if (i) build_text(&builder, TEXT(" "));
        zr_build_value(&builder, values[i]);
    }
    build_text(&builder, TEXT("\n"));
    bool is_written = !builder.failed && zr_write_output(vm, is_error, builder_text(&builder));
    zr_discard_builder(&builder);
    return is_written ? VALUE_NIL : VALUE_FAILED;
}
