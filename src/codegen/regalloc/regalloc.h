// The register allocator.
//
// It is a linear scan over SSA form that splits lifetimes wherever it must, close to second-chance binpacking (Traub,
// Holloway and Smith), with spills chosen by the distance to the next use (Belady; Braun and Hack). It builds neither
// an interference graph nor a list of intervals. It walks the steps once, knowing at each what every register holds,
// and never goes back on a choice.
//
// ---- Why this design
//
// The program waits while we compile, so the time must stay close to linear. And speculative code has a shape of its
// own: short hot loops, guards whose exits keep many values alive that nothing else wants, and calls on paths that
// almost never run. An allocator that gives each value one home would let those rare paths push values out of the
// registers everywhere. Here a value is in a register on one path and in memory on another, and each path pays only for
// its own calls.
//
// ---- The state
//
// At any point, a live value is in one of three states:
//
//     dirty      in a register only, as it is when it has just been computed
//     clean      in a register and in its spill slot
//     spilled    in its spill slot only
//
// A value never changes, so a slot that is written once on a path stays right. Evicting a dirty value costs a store,
// and evicting a clean one nothing. Literals have no slot: they are rematerialised.
//
// ---- The phases
//
// 1. Liveness (liveness.h) numbers the steps and records where each value is used. Uses in cold blocks keep a value
//    alive but do not attract it to a register, and neither does being in the state of an exit, which reads it wherever
//    it lies. This phase also measures each loop's register pressure, and notes two kinds of advice. A preferred
//    register is one that a user wants, such as that of an argument. A coalescing hint names a later value that had
//    best get the same register: the phi that this one feeds, or the result of a two-address instruction.
//
// 2. The scan (linear_scan.h) takes the blocks in an order that keeps each loop in one piece. At each step it reloads
//    the operands that need a register, moves or spills what the step would clobber, and picks a register for the
//    result, which may be that of an operand that dies here. When none is free, it evicts the value whose next use is
//    furthest away. That distance follows the loops: a use earlier in the current loop comes again in the next
//    iteration, and any use inside the loop is nearer than any beyond it. Most operands may stay in memory on x86-64.
//
// 3. At the start of a block (block_entry.h) the scan needs a state to go on from. A merge takes that of its best hot
//    predecessor. A loop's header cannot wait for its back edge, and what it inherits is a poor guide, so it looks
//    ahead: phis get registers first, then the values that the loop uses soonest, as far as its temporaries leave room.
//    The rest are spilled before the loop. So are those that it will probably evict, so that no iteration stores them.
//
// 4. Resolution (resolution.h) compares the two ends of each edge into a merge, and adds the spills, reloads and copies
//    that make them agree, with those for the phis. They form a parallel move, which parallel_moves.h puts in sequence.
//    There is no coalescing phase: where the hints were followed, the copies are from a register to itself, and vanish.
//
// 5. Each value that was spilled anywhere gets a slot (spill_slots.h), shared with values that are not live with it.
//
// ---- An example
//
//     header:  i = phi 0, next       i, sum and limit get registers; x, which only the code after the loop
//              sum = phi 0, more     uses, keeps one only while there is room
//              branch i < limit
//     body:    more = sum + i        hint: the phi `sum`. So it takes sum's register, which has just become free
//              branch more > 1000
//     cold:    call report           saves what it would clobber, which the edge to the latch then puts back
//     latch:   next = i + 1          takes its state from the body, not from the cold block
//              jump header           needs no moves
//
// ---- Exits and the collector
//
// A step that can exit records the register of each value of its state, and a safepoint records every copy of each live
// reference, which is its stack map. A real call spills all references first, since the collector could not find one
// that a callee has saved. The rare calls of helpers go through a routine that saves all registers in a known place, so
// they spill nothing.
//
// ---- What it gives up
//
// A choice is final, so a poor one early in a long block is paid for in moves. Positions say nothing of how likely a
// branch is, beyond cold or not. An irreducible cycle gets no looking ahead. All of that costs only speed: whatever the
// scan has chosen, resolution makes the paths agree. In checked builds, checker.h replays the result to confirm it.
#ifndef ZR_CODEGEN_REGALLOC_REGALLOC_H
#define ZR_CODEGEN_REGALLOC_REGALLOC_H

#include "codegen/target/plan.h"

// Takes a plan whose steps are selected, and fills in their registers and moves, the transfers and the slots.
void zr_allocate_registers(Plan *plan);

#endif
