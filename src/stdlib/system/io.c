// The module `io`: the standard streams.
#include "stdlib/support/member.h"

#include "stdlib/system/input.h"
#include "vm/runtime/output.h"

REGISTER_MEMBERS(io);

NATIVE(zr_io_write) {
    StringBuilder out;
    start_builder(vm, &out);
    for (uint32_t i = 0; i < count && !out.failed; i++) zr_build_value(&out, arguments[i]);
    bool is_written = !out.failed && (out.size == 0 || zr_write_output(vm, false, builder_text(&out)));
    zr_discard_builder(&out);
    return is_written ? VALUE_NIL : VALUE_FAILED;
}

NATIVE(zr_io_error) { return zr_print(vm, true, arguments, count); }

NATIVE(zr_io_read_line) { return zr_read_from_input(vm, false); }
NATIVE(zr_io_read_all) { return zr_read_from_input(vm, true); }
