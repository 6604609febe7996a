// Fuel in native code. The interpreter polls at every call and backward jump; native code needs to do so only once an
// iteration, because of FUEL_MARGIN. What inlined calls cost in between is added up while building, in State.owed, and
// paid with the next poll, or by the exit that comes first. So both tiers run out of fuel at the same instruction.
#ifndef ZR_JIT_STATE_FUEL_H
#define ZR_JIT_STATE_FUEL_H

#include "jit/state/builder.h"

// Both pay on the way to an instruction of the current scope, which becomes the current one. The second only polls
// if the fuel might be spent.
void zr_poll_at(Builder *b, Instruction *instruction, uint32_t cost);
void zr_pay_at(Builder *b, Instruction *instruction, uint32_t cost);

// Makes sure of so much fuel, or leaves the current instruction to the interpreter.
void zr_require_fuel(Builder *b, uint32_t amount);

// Adds to what is owed, for work that the interpreter does not poll after either.
void zr_owe_fuel(Builder *b, uint32_t amount);

// Subtracts what is owed, but for `left`.
void zr_settle_fuel(Builder *b, uint32_t left);

// Comes before the compiled function returns, and counts that as a transfer.
void zr_poll_return(Builder *b);

// Comes before a call that may use any amount of fuel, which is an effect of the current instruction.
void zr_hand_over_fuel(Builder *b);

#endif
