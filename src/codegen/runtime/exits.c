#include "codegen/runtime/exits.h"

#include "base/core/boxing.h"
#include "codegen/runtime/code_space.h"

uint64_t zr_dispatch_exit(void *context, const CodeSpace *space, const uint64_t *frame, uint32_t index) {
    CodeUnit *unit = zr_find_unit(space, (uintptr_t)frame[-1]);
    ASSERT_SAYING(unit, "code has been freed while it was running");
    const ExitRecord *record = &unit->exits[index];
    CodeExit exit = {unit, record->data, record->tag, record->place_count, unit->places + record->first_place, frame};
    return space->options.handle_exit(context, &exit);
}

CodeValue zr_code_exit_value(const CodeExit *exit, uint32_t index) {
    ASSERT(index < exit->count);
    uint32_t place = exit->places[index], at = place >> PLACE_INDEX_SHIFT;
    SsaType type = place & PLACE_TYPE_MASK;
    uint64_t bits = place & PLACE_IS_CONSTANT ? exit->places[at] | (uint64_t)exit->places[at + 1] << 32
                                              : (exit->frame - TARGET_SAVE_AREA)[at];
    if (!(place & PLACE_NEEDS_BOX)) return (CodeValue){type, bits};
    return (CodeValue){SSA_BOXED, type == SSA_I32 ? BOXED_INTEGER | bits : type == SSA_REF ? ~bits : bits};
}
