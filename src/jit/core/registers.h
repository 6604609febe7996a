// Registers by number, where instructions name them by their offset in bytes, and sets of them.
#ifndef ZR_JIT_CORE_REGISTERS_H
#define ZR_JIT_CORE_REGISTERS_H

#include "jit/core/jit.h"
#include "vm/objects/function.h"

static inline uint32_t register_count(const Function *function) {
    return function->frame_bytes / (uint32_t)sizeof(Value);
}

static inline uint32_t register_number(int32_t offset) { return (uint32_t)offset / (uint32_t)sizeof(Value); }

// The offset of the register that lies so many after another.
static inline int32_t register_after(int32_t offset, uint32_t count) {
    return offset + (int32_t)(count * sizeof(Value));
}

// The closure of a call lies just before its first argument.
static inline int32_t register_before(int32_t offset) { return offset - (int32_t)sizeof(Value); }

// A set of registers is an array of words, with a bit for each.
enum { MOST_SET_WORDS = MOST_COMPILED_REGISTERS / 64 + 1 };

static inline bool set_has(const uint64_t *set, uint32_t number) { return set[number / 64] >> (number % 64) & 1; }

#endif
