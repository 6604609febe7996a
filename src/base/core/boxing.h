// A double, a 32-bit integer, a reference or a small marker in one 64-bit word ("NaN-boxing").
//
// Arithmetic only ever produces the NaNs 0x7FF8… and 0xFFF8…, so the bit patterns above those are free:
//
//     up to FFF8 0000 0000 0000   a double, as it is
//           FFF9 0000 iiii iiii   an integer
//           FFFA 0000 mmmm mmmm   a marker, whose meaning is up to the user
//           FFFF pppp pppp pppp   a reference: its 48-bit address with every bit inverted
//
// Inverting sets the tag and needs no constant, so a reference is boxed and unboxed by one short instruction. A NaN
// from outside (a file, a host) may carry any payload and must be replaced before it is boxed.
#ifndef ZR_BASE_CORE_BOXING_H
#define ZR_BASE_CORE_BOXING_H

#include <stdint.h>

#define BOXED_INTEGER UINT64_C(0xFFF9000000000000)
#define BOXED_MARKER UINT64_C(0xFFFA000000000000)
#define BOXED_REFERENCE UINT64_C(0xFFFF000000000000)

#endif
