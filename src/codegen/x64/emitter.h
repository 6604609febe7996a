// Turns allocated steps into instructions. What rarely runs is put off until all blocks are written.
#ifndef ZR_CODEGEN_X64_EMITTER_H
#define ZR_CODEGEN_X64_EMITTER_H

#include "codegen/x64/convention.h"

typedef struct Emitter Emitter;

// Out-of-line code for the unusual case of a step. Where `emit` does not leave by itself, it jumps to `resume`.
typedef struct SlowPath {
    void (*emit)(Emitter *emitter, const struct SlowPath *path);
    const PlanStep *step;
    Label start, resume, exit;
} SlowPath;

typedef struct {
    Label label;
    const SsaBlock *block;
} JumpTable;

struct Emitter {
    Assembler *assembler;
    Image *image;
    Plan *plan;
    const Environment *environment;
    const PlanStep *step;
    Label start;            // of the function; the blocks' labels follow, by order
    IndexVector exit_stubs; // their labels, by exit record
    VECTOR(SlowPath) slow_paths;
    VECTOR(JumpTable) tables;
};

static inline int size_of(const SsaValue *value) { return value->type == SSA_I32 ? 0 : WIDE; }
static inline ConditionCode opposite_of(ConditionCode condition) { return (ConditionCode)(condition ^ 1U); }

// ---- Operands (operands.c)

Rm zr_x64_location(Location location);

// Whether the current step is to do the work of this input itself.
bool zr_x64_is_absorbed(const Emitter *emitter, const SsaValue *value);

// Where the current step finds an operand, or an absorbed load.
Location zr_x64_locate(const Emitter *emitter, const SsaValue *value);
Rm zr_x64_operand(const Emitter *emitter, const SsaValue *value);
Rm zr_x64_input(const Emitter *emitter, uint32_t index);
Rm zr_x64_address(const Emitter *emitter, const SsaValue *access);

// The operand's register, or `scratch` after loading it there.
int zr_x64_in_register(Emitter *emitter, int size, Rm operand, int scratch);

// Whether the current step's exit needs what the register holds.
bool zr_x64_exit_reads(const Emitter *emitter, int reg);

// Leads to the current step's exit.
Label zr_x64_exit_label(Emitter *emitter);

// Jumps to a new slow path if the condition holds. Returns the label to bind where that should come back.
Label zr_x64_slow_path(Emitter *emitter, ConditionCode condition, void (*emit)(Emitter *, const SlowPath *));

// ---- Steps

// conditions.c. The first sets the flags and returns the code that then holds if the step's test succeeds.
ConditionCode zr_x64_test(Emitter *emitter);
ConditionCode zr_x64_test_kind(Emitter *emitter, Rm boxed, unsigned kinds);
void zr_x64_emit_condition(Emitter *emitter);
void zr_x64_emit_select(Emitter *emitter);

// integers.c
void zr_x64_emit_integer(Emitter *emitter);

// doubles.c
void zr_x64_float_binary(Emitter *emitter, int opcode, Rm left, Rm right, bool commutes);
void zr_x64_integer_to_double(Assembler *assembler, int size, int result, Rm integer);
void zr_x64_emit_double(Emitter *emitter);
void zr_x64_emit_exact_integer(Emitter *emitter);

// loads_and_stores.c
void zr_x64_emit_box(Emitter *emitter, int result, const SsaValue *content);
void zr_x64_emit_unbox(Emitter *emitter);
void zr_x64_emit_load(Emitter *emitter);
void zr_x64_emit_store(Emitter *emitter);

// calls.c
void zr_x64_emit_transfers(Emitter *emitter, TransferVector transfers);
void zr_x64_emit_call(Emitter *emitter);
void zr_x64_emit_call_if(Emitter *emitter);
void zr_x64_emit_countdown(Emitter *emitter);

#endif
