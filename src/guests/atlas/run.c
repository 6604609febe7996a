// Runs a program from start to end: in native code if it can be compiled, and else in the interpreter.
#include "guests/atlas/heap.h"
#include "guests/atlas/interpret.h"
#include "guests/atlas/native.h"

#include <stdlib.h>

void zr_atlas_run(Arena *arena, const AtlasAnalysis *analysis, GuestRun *run) {
    AtlasMachine machine = {run, analysis, .bodies = zr_atlas_translate(arena, analysis, &run->options)};
    run->machine = &machine;
    zr_atlas_start_heap(&machine);
    const AtlasBody *entry = &machine.bodies[analysis->reached.items[0]];
    uint64_t result = 0, *frame;
    if (!zr_atlas_run_native(arena, &machine, &result) && (frame = zr_atlas_new_frame(&machine, entry, 0)) != NULL) {
        memset(frame + ATLAS_FIRST_SLOT, 0, entry->arity * sizeof *frame);
        result = zr_atlas_interpret(&machine, entry, 0);
    }
    if (run->status == GUEST_RUNNING) {
        run->status = GUEST_HALTED;
        if (is_reference(entry->routine->result) && result) as_object(result)->references--;
    }
    if (run->options.counts_survivors) zr_atlas_collect_cycles(&machine);
    zr_atlas_free_heap(&machine);
    ASSERT(machine.heap_size == 0);
    free(machine.stack);
    free(machine.text);
    run->machine = NULL;
}
