#include "guests/z/lower.h"

#include "guests/common/native.h"
#include "guests/common/notation.h"
#include "guests/z/interpret.h"

#if HAS_CODEGEN

enum { MOST_INSTRUCTIONS = 20000, MOST_ROUNDS = 12, MOST_COMPARED_LANDINGS = 4 };
enum { ALIAS_MEMORY, ALIAS_MACHINE, ALIAS_LANDINGS };

// The variables that follow those of the registers. The last two describe a `jmpr` on its way.
enum { RESULT = Z_REGISTER_COUNT, JUMP_SOURCE, JUMP_TARGET, VARIABLE_COUNT };

// What the native function returns, and the exit handler in its place.
enum { HAS_ENDED, HAS_MISSED };

typedef struct {
    ZMachine *machine;
    uint32_t *landing_numbers; // by address from the start of the code; 0 is no landing
    Arena *arena;
    SsaGraph *graph;
    SsaBlock **blocks; // by address from the start of the code, where one starts
    SsaBlock *dispatch;
    bool is_written[Z_REGISTER_COUNT];
    uint32_t pc;
} Lowering;

static SsaValue *word(Lowering *lowering, uint32_t value) { return ssa_i32(lowering->graph, (int32_t)value); }

static SsaValue *get(Lowering *lowering, uint8_t number) {
    if (lowering->is_written[number]) return zr_ssa_get(lowering->graph, number);
    return word(lowering, number == Z_NR ? 0 : lowering->machine->registers[number]);
}

static void set(Lowering *lowering, uint8_t number, SsaValue *value) {
    if (number != Z_NR) zr_ssa_set(lowering->graph, number, value);
}

static SsaBlock **block_at(Lowering *lowering, uint32_t address) {
    ASSERT(z_rank(&lowering->machine->code, address));
    return &lowering->blocks[address - lowering->machine->code.start];
}

// A fault ends the run, so its exit needs none of the registers.
static SsaExit fault_at(Lowering *lowering, SsaValue *pc, ZFault fault, SsaValue *address) {
    SsaValue *values[] = {pc, address ? address : word(lowering, 0)};
    return (SsaExit){.state = zr_ssa_state(lowering->graph, values, 2, NULL), .tag = fault};
}

static SsaExit fault_here(Lowering *lowering, ZFault fault, SsaValue *address) {
    return fault_at(lowering, word(lowering, lowering->pc), fault, address);
}

static uint64_t handle_exit(void *context, const CodeExit *exit) {
    GuestRun *run = context;
    zr_z_fail(run->machine, (uint32_t)zr_code_exit_value(exit, 0).bits, exit->tag,
              (uint32_t)zr_code_exit_value(exit, 1).bits);
    return HAS_ENDED;
}

// ---- Instructions

// Most stores go to the stack, which takes one comparison. The others must end before the code.
static void check_store(Lowering *lowering, SsaValue *address, uint32_t size, SsaExit exit) {
    SsaGraph *graph = lowering->graph;
    const ZCode *code = &lowering->machine->code;
    SsaBlock *elsewhere = zr_ssa_block(graph), *checked = zr_ssa_block(graph);
    SsaValue *depth = zr_ssa_binary(graph, SSA_SUBTRACT, address, word(lowering, (uint32_t)code->image.size));
    zr_ssa_branch(graph,
                  zr_ssa_binary(graph, SSA_BELOW_EQUAL, depth, word(lowering, lowering->machine->stack_size - size)),
                  checked, elsewhere);
    if (!zr_ssa_is_constant(address, NULL)) zr_ssa_mark_cold(elsewhere);
    zr_ssa_enter(graph, elsewhere);
    zr_ssa_guard(graph, zr_ssa_binary(graph, SSA_BELOW_EQUAL, address, word(lowering, code->start - size)), exit);
    zr_ssa_jump(graph, checked);
    zr_ssa_enter(graph, checked);
}

static SsaAccess checked_access(Lowering *lowering, uint8_t base, uint32_t offset, uint32_t size, ZFault fault) {
    SsaGraph *graph = lowering->graph;
    const ZMachine *machine = lowering->machine;
    SsaValue *address = zr_ssa_binary(graph, SSA_ADD, get(lowering, base), word(lowering, offset));
    SsaValue *last = word(lowering, machine->memory_size - size);
    SsaExit exit = fault_here(lowering, fault, address);
    if (fault == Z_BAD_STORE)
        check_store(lowering, address, size, exit);
    else
        zr_ssa_guard(graph, zr_ssa_binary(graph, SSA_BELOW_EQUAL, address, last), exit);
    return (SsaAccess){ssa_pointer(graph, machine->memory), address, .alias = ALIAS_MEMORY,
                       .width = size == 1 ? SSA_U8 : SSA_WHOLE};
}

static void lower_print(Lowering *lowering, ZInstruction instruction) {
    SsaGraph *graph = lowering->graph;
    SsaValue *operand = instruction.opcode == Z_LNPRNT ? word(lowering, 0) : get(lowering, instruction.registers[0]);
    SsaValue *arguments[] = {ssa_pointer(graph, lowering->machine), word(lowering, instruction.opcode),
                             zr_ssa_binary(graph, SSA_ADD, operand, word(lowering, instruction.value))};
    SsaCall call = {.function = (CFunction)zr_z_print, .result = SSA_I32, .uses_fuel = true};
    zr_ssa_guard(graph, zr_ssa_call_c(graph, &call, arguments, 3), fault_here(lowering, Z_STOPPED, NULL));
}

static void lower_jump(Lowering *lowering, ZInstruction instruction) {
    SsaGraph *graph = lowering->graph;
    const ZCode *code = &lowering->machine->code;
    SsaBlock *taken = zr_ssa_block(graph), *next = zr_ssa_block(graph);
    if (instruction.opcode == Z_JMP) zr_ssa_jump(graph, taken);
    if (instruction.opcode == Z_JMPNZ) zr_ssa_branch(graph, zr_ssa_get(graph, RESULT), taken, next);
    if (instruction.opcode == Z_JMPZ) zr_ssa_branch(graph, zr_ssa_get(graph, RESULT), next, taken);
    zr_ssa_enter(graph, taken);
    uint32_t target = instruction.value;
    if (z_rank(code, target)) {
        if (target <= lowering->pc)
            zr_guest_lower_spend(lowering->machine->run, graph, z_distance(code, lowering->pc, target),
                                 fault_here(lowering, Z_STOPPED, NULL));
        zr_ssa_jump(graph, *block_at(lowering, target));
    } else {
        zr_ssa_exit(graph, fault_here(lowering, Z_BAD_JUMP, word(lowering, target)));
    }
    if (instruction.opcode != Z_JMP) zr_ssa_enter(graph, next);
}

static void lower_register_jump(Lowering *lowering, uint8_t number) {
    SsaGraph *graph = lowering->graph;
    zr_ssa_set(graph, JUMP_SOURCE, word(lowering, lowering->pc));
    zr_ssa_set(graph, JUMP_TARGET, get(lowering, number));
    zr_guest_lower_spend(lowering->machine->run, graph, -(int32_t)lowering->machine->code.ranks[lowering->pc], NO_EXIT);
    if (!lowering->dispatch) lowering->dispatch = zr_ssa_block(graph);
    zr_ssa_jump(graph, lowering->dispatch);
}

static SsaValue *lower_arithmetic(Lowering *lowering, ZInstruction instruction) {
    static const SsaOperation operations[Z_OPCODE_COUNT] = {
        [Z_IADD] = SSA_ADD,          [Z_ISUB] = SSA_SUBTRACT,  [Z_IMUL] = SSA_MULTIPLY,        [Z_IDIV] = SSA_DIVIDE,
        [Z_IMOD] = SSA_REMAINDER,    [Z_IINC] = SSA_ADD,       [Z_IDEC] = SSA_SUBTRACT,        [Z_ICMPEQ] = SSA_EQUAL,
        [Z_ICMPNE] = SSA_NOT_EQUAL,  [Z_ICMPGT] = SSA_GREATER, [Z_ICMPGE] = SSA_GREATER_EQUAL, [Z_ICMPLT] = SSA_LESS,
        [Z_ICMPLE] = SSA_LESS_EQUAL,
    };
    SsaGraph *graph = lowering->graph;
    SsaOperation operation = operations[instruction.opcode];
    if (instruction.opcode == Z_IINC || instruction.opcode == Z_IDEC)
        return zr_ssa_binary(graph, operation, get(lowering, instruction.registers[0]), word(lowering, 1));
    SsaValue *a = get(lowering, instruction.registers[1]), *b = get(lowering, instruction.registers[2]);
    if (instruction.opcode != Z_IDIV && instruction.opcode != Z_IMOD) return zr_ssa_binary(graph, operation, a, b);
    zr_ssa_guard(graph, b, fault_here(lowering, Z_ZERO_DIVISOR, NULL));
    return zr_guest_lower_division(graph, operation, a, b);
}

static void lower_instruction(Lowering *lowering, ZInstruction instruction) {
    SsaGraph *graph = lowering->graph;
    uint8_t first = instruction.registers[0], second = instruction.registers[1];
    uint32_t size = instruction.opcode == Z_LOADB || instruction.opcode == Z_STOREB ? 1 : 4;
    switch (instruction.opcode) {
    case Z_NOP: break;
    case Z_HALT: zr_ssa_return(graph, ssa_i64(graph, HAS_ENDED)); break;
    case Z_STRPRNT:
    case Z_RPRNT:
    case Z_LNPRNT: lower_print(lowering, instruction); break;
    case Z_MOV: set(lowering, first, get(lowering, second)); break;
    case Z_MOVW:
    case Z_MOVB: set(lowering, first, word(lowering, instruction.value)); break;
    case Z_LOADW:
    case Z_LOADB:
        set(lowering, first,
            zr_ssa_load(graph, SSA_I32, checked_access(lowering, second, instruction.value, size, Z_BAD_LOAD)));
        break;
    case Z_STOREW:
    case Z_STOREB:
        zr_ssa_store(graph, checked_access(lowering, first, instruction.value, size, Z_BAD_STORE),
                     get(lowering, second));
        break;
    case Z_JMP:
    case Z_JMPZ:
    case Z_JMPNZ: lower_jump(lowering, instruction); break;
    case Z_JMPR: lower_register_jump(lowering, first); break;
    case Z_ICMP: zr_ssa_set(graph, RESULT, get(lowering, first)); break;
    default:
        zr_ssa_set(graph, RESULT, lower_arithmetic(lowering, instruction));
        set(lowering, first, zr_ssa_get(graph, RESULT));
    }
}

// ---- Jumps through registers

static void store_in_machine(Lowering *lowering, const uint32_t *field, SsaVariable variable) {
    SsaGraph *graph = lowering->graph;
    int32_t offset = (int32_t)((const char *)field - (const char *)lowering->machine);
    zr_ssa_store(graph, (SsaAccess){ssa_pointer(graph, lowering->machine), .offset = offset, .alias = ALIAS_MACHINE},
                 zr_ssa_get(graph, variable));
}

// Leaves the machine as it was before the `jmpr`, apart from the fuel.
static void lower_miss(Lowering *lowering) {
    const ZMachine *machine = lowering->machine;
    for (SsaVariable number = 0; number < Z_REGISTER_COUNT; number++)
        if (lowering->is_written[number]) store_in_machine(lowering, &machine->registers[number], number);
    store_in_machine(lowering, &machine->result, RESULT);
    store_in_machine(lowering, &machine->pc, JUMP_SOURCE);
    zr_ssa_return(lowering->graph, ssa_i64(lowering->graph, HAS_MISSED));
}

static void lower_dispatch(Lowering *lowering) {
    SsaGraph *graph = lowering->graph;
    const ZCode *code = &lowering->machine->code;
    VECTOR(SsaBlock *) arrivals = {0};
    IndexVector addresses = {0};
    SsaBlock *miss = zr_ssa_block(graph);
    zr_ssa_mark_cold(miss);
    PUSH(lowering->arena, &arrivals, miss);
    for (uint32_t address = code->start; address <= code->image.size; address++) {
        if (!lowering->machine->landings[address]) continue;
        lowering->landing_numbers[address - code->start] = arrivals.count;
        PUSH(lowering->arena, &addresses, address);
        PUSH(lowering->arena, &arrivals, zr_ssa_block(graph));
        zr_ssa_enter(graph, LAST(&arrivals));
        zr_guest_lower_spend(lowering->machine->run, graph, (int32_t)code->ranks[address] + 1,
                             fault_at(lowering, zr_ssa_get(graph, JUMP_SOURCE), Z_STOPPED, NULL));
        zr_ssa_jump(graph, *block_at(lowering, address));
    }
    zr_ssa_enter(graph, miss);
    lower_miss(lowering);

    zr_ssa_enter(graph, lowering->dispatch);
    SsaValue *target = zr_ssa_get(graph, JUMP_TARGET);
    for (uint32_t i = 0; addresses.count <= MOST_COMPARED_LANDINGS && i < addresses.count; i++) {
        SsaBlock *next = zr_ssa_block(graph);
        zr_ssa_branch(graph, zr_ssa_binary(graph, SSA_EQUAL, target, word(lowering, addresses.items[i])),
                      arrivals.items[i + 1], next);
        zr_ssa_enter(graph, next);
    }
    if (addresses.count <= MOST_COMPARED_LANDINGS) {
        zr_ssa_jump(graph, miss);
        return;
    }
    SsaBlock *lookup = zr_ssa_block(graph);
    SsaValue *index = zr_ssa_binary(graph, SSA_SUBTRACT, target, word(lowering, code->start));
    SsaValue *code_size = word(lowering, (uint32_t)code->image.size - code->start);
    zr_ssa_branch(graph, zr_ssa_binary(graph, SSA_BELOW_EQUAL, index, code_size), lookup, miss);
    zr_ssa_enter(graph, lookup);
    SsaAccess entry = {ssa_pointer(graph, lowering->landing_numbers), index, .scale = 4, .alias = ALIAS_LANDINGS};
    zr_ssa_switch(graph, zr_ssa_load(graph, SSA_I32, entry), arrivals.items, arrivals.count, miss);
}

// ---- The whole function

static void start_block_at(Lowering *lowering, uint32_t address) {
    if (z_rank(&lowering->machine->code, address) && !*block_at(lowering, address))
        *block_at(lowering, address) = zr_ssa_block(lowering->graph);
}

// Finds the blocks, the registers that change, and the likely landings: instructions that nothing falls into, and
// whose address is in a `movw` or a global.
static void survey(Lowering *lowering) {
    ZMachine *machine = lowering->machine;
    const ZCode *code = &machine->code;
    uint32_t size = (uint32_t)code->image.size;
    bool *is_mentioned = ARENA_ARRAY(lowering->arena, bool, size + 1), falls_in = false;
    for (uint32_t at = Z_HEADER_SIZE; at + 4 <= code->start; at++) {
        uint64_t value = load_little_endian(code->image.bytes + at, 4);
        if (value <= size) is_mentioned[value] = true;
    }
    for (uint32_t at = code->start; at < size;) {
        ZInstruction instruction = zr_z_decode(code->image, at);
        if (zr_z_forms[instruction.opcode].operands[0] == 'd') lowering->is_written[instruction.registers[0]] = true;
        if (z_jumps_to_label(instruction.opcode)) start_block_at(lowering, instruction.value);
        if (instruction.opcode == Z_MOVW && instruction.value <= size) is_mentioned[instruction.value] = true;
        at += instruction.size;
    }
    lowering->is_written[Z_NR] = false;
    for (uint32_t at = code->start; at <= size; at++) {
        if (!code->ranks[at]) continue;
        if (is_mentioned[at] && !falls_in) machine->landings[at] = true;
        if (machine->landings[at] || at == machine->pc) start_block_at(lowering, at);
        falls_in = z_falls_through(machine->instructions[at]);
    }
}

static void build(Arena *arena, SsaGraph *graph, void *context) {
    Lowering *lowering = context;
    const ZMachine *machine = lowering->machine;
    const ZCode *code = &machine->code;
    lowering->arena = arena;
    lowering->graph = graph;
    lowering->blocks = ARENA_ARRAY(arena, SsaBlock *, code->image.size - code->start + 1);
    survey(lowering);
    for (int i = 0; i < VARIABLE_COUNT; i++) zr_ssa_variable(graph, SSA_I32);
    for (int i = 0; i < Z_REGISTER_COUNT; i++) set(lowering, (uint8_t)i, word(lowering, machine->registers[i]));
    zr_ssa_set(graph, RESULT, word(lowering, machine->result));
    zr_ssa_jump(graph, *block_at(lowering, machine->pc));

    for (lowering->pc = code->start; lowering->pc <= code->image.size;) {
        SsaBlock *block = *block_at(lowering, lowering->pc);
        if (block && zr_ssa_current(graph)) zr_ssa_jump(graph, block);
        if (block) zr_ssa_enter(graph, block);
        ZInstruction instruction =
            zr_z_decode((Text){(const char *)machine->instructions, code->image.size + 1}, lowering->pc);
        if (zr_ssa_current(graph)) lower_instruction(lowering, instruction);
        lowering->pc += instruction.size;
    }
    if (lowering->dispatch) lower_dispatch(lowering);
}

// Returns whether it is worth compiling again.
static bool compile_and_run(ZMachine *machine, CodeSpace *space) {
    GuestRun *run = machine->run;
    const ZCode *code = &machine->code;
    if (code->ranks[code->start] > MOST_INSTRUCTIONS) return false;
    size_t table_size = (code->image.size - code->start + 1) * sizeof(uint32_t);
    Lowering lowering = {machine, .landing_numbers = allocator_allocate(zr_system_allocator(), table_size)};
    if (!lowering.landing_numbers) return false;
    memset(lowering.landing_numbers, 0, table_size);
    CodeUnit *unit = zr_guest_compile(run, space, TEXT("program"), ALIAS_BIT(ALIAS_LANDINGS), build, &lowering);
    bool has_missed = unit && zr_code_call(space, run, zr_code_entry(unit), NULL, 0, NULL) == HAS_MISSED;
    if (has_missed) run->slice -= code->ranks[machine->pc];
    if (unit && !has_missed && run->status == GUEST_RUNNING) run->status = GUEST_HALTED;
    if (unit) zr_code_free(space, unit);
    allocator_free(zr_system_allocator(), lowering.landing_numbers, table_size);
    return has_missed;
}

// The interpreter runs for longer each time, so that compiling stays a small part of the time.
void zr_z_run_native(ZMachine *machine) {
    CodeSpace *space = zr_guest_code_space(machine->run, handle_exit);
    for (int round = 0; space && round < MOST_ROUNDS && compile_and_run(machine, space); round++) {
        zr_z_interpret(machine, (uint64_t)machine->code.ranks[machine->code.start] << 2 * round);
        if (machine->run->status != GUEST_RUNNING) break;
    }
    zr_code_space_free(space);
}

#else

void zr_z_run_native(ZMachine *machine) { (void)machine; }

#endif
