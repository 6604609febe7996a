// Shorthand for building SSA. The parameter `b` is the builder throughout.
#ifndef ZR_JIT_STATE_SHORTHAND_H
#define ZR_JIT_STATE_SHORTHAND_H

#include "jit/state/aliases.h"
#include "jit/state/builder.h"

static inline SsaValue *i32(const Builder *b, int64_t number) { return ssa_i32(b->graph, (int32_t)number); }
static inline SsaValue *i64(const Builder *b, int64_t number) { return ssa_i64(b->graph, number); }
static inline SsaValue *boxed_constant(const Builder *b, Value value) {
    return zr_ssa_constant(b->graph, SSA_BOXED, value);
}
static inline SsaValue *reference(const Builder *b, const void *object) {
    return zr_ssa_constant(b->graph, SSA_REF, (uintptr_t)object);
}
static inline SsaValue *machine(const Builder *b) { return zr_ssa_context(b->graph); }
static inline SsaValue *unary(const Builder *b, SsaOperation operation, SsaValue *operand) {
    return zr_ssa_unary(b->graph, operation, operand);
}

static inline SsaValue *binary(const Builder *b, SsaOperation operation, SsaValue *left, SsaValue *right) {
    return zr_ssa_binary(b->graph, operation, left, right);
}

static inline SsaAccess at(SsaValue *base, size_t offset, Alias alias) {
    return (SsaAccess){.base = base, .offset = (int32_t)offset, .alias = (uint8_t)alias};
}

static inline SsaAccess indexed(SsaAccess access, SsaValue *index, size_t scale) {
    access.index = index;
    access.scale = (uint8_t)scale;
    return access;
}

static inline SsaValue *load(const Builder *b, SsaType type, SsaAccess access) {
    return zr_ssa_load(b->graph, type, access);
}

static inline SsaValue *load_size(const Builder *b, SsaAccess access) {
    access.flags |= SSA_NON_NEGATIVE;
    return load(b, SSA_I32, access);
}

// A value that is known to be a reference.
static inline SsaValue *load_reference(const Builder *b, SsaAccess access) {
    return zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, load(b, SSA_BOXED, access), NO_EXIT);
}

static inline SsaValue *load_byte(const Builder *b, SsaAccess access) {
    access.width = SSA_U8;
    return load(b, SSA_I32, access);
}

static inline void store_outside_heap(const Builder *b, SsaAccess access, SsaValue *value) {
    ASSERT(zr_ssa_type(access.base) == SSA_I64 && (MACHINE_ALIASES & ALIAS_BIT(access.alias)));
    zr_ssa_store(b->graph, access, value);
}

// All other stores are to objects, and belong in heap/barrier.c. Anywhere else they do not compile.
#define zr_ssa_store(...) _Static_assert(false, "write to objects through jit/heap/barrier.h")

#define VM_FIELD(b, field, alias) at(machine(b), offsetof(ZrVm, field), alias)
#define JIT_FIELD(b, field) at(ssa_pointer((b)->graph, (b)->vm->jit), offsetof(Jit, field), ALIAS_SCRATCH)

static inline SsaAccess scratch_register(const Builder *b, uint32_t number) {
    ASSERT(number < MOST_COMPILED_REGISTERS);
    SsaAccess access = JIT_FIELD(b, scratch);
    access.offset += (int32_t)(number * sizeof(Value));
    return access;
}

#endif
