// Sets up the machine for a program, and runs it: in native code as far as that goes, and then in the interpreter.
#include "guests/z/interpret.h"
#include "guests/z/lower.h"

void zr_z_run(Arena *arena, const ZProgram *program, GuestRun *run) {
    uint32_t size = (uint32_t)program->image.size;
    uint32_t below = run->options.stack_below, stack_size = below + Z_STACK_SIZE;
    if (!guest_claim(run, size + stack_size)) return;
    uint8_t *instructions = memcpy(ARENA_ARRAY(arena, uint8_t, size + 1), program->image.bytes, size);
    instructions[size] = Z_HALT;
    ZMachine machine = {
        .registers = {[Z_BP] = size + below},
        .result = 1,
        .pc = program->entry,
        .memory = memcpy(ARENA_ARRAY(arena, uint8_t, size + stack_size), program->image.bytes, size),
        .memory_size = size + stack_size,
        .stack_size = stack_size,
        .instructions = instructions,
        .landings = ARENA_ARRAY(arena, uint8_t, size + 1),
        .code = zr_z_find_code(arena, program),
        .program = program,
        .run = run,
    };
    run->machine = &machine;
    if (guest_spend(run, machine.code.ranks[machine.pc] - 1))
        zr_z_run_native(&machine);
    else
        zr_z_fail(&machine, machine.pc, Z_STOPPED, 0);
    if (run->status == GUEST_RUNNING) zr_z_interpret(&machine, UINT64_MAX);
    run->machine = NULL;
}
