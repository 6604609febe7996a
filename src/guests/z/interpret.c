#include "guests/z/interpret.h"

#include "guests/common/notation.h"

static Span span_at(const ZProgram *program, uint32_t address) {
    Span span = {0};
    FOR_EACH(const ZOrigin, origin, &program->origins)
        if (origin->address <= address) span = origin->span;
    return span;
}

// Whether the load or store at `pc` looks like that of a program whose stack grows downward.
static bool is_under_the_stack(const ZMachine *machine, uint32_t pc, uint32_t address) {
    enum { NEAR = 1 << 15 };
    ZInstruction access = zr_z_decode(machine->code.image, pc);
    uint8_t base = access.registers[access.opcode == Z_LOADW || access.opcode == Z_LOADB];
    return base != Z_GP && (uint32_t)machine->code.image.size - 1 - address < NEAR;
}

void zr_z_fail(ZMachine *machine, uint32_t pc, ZFault fault, uint32_t address) {
    GuestRun *run = machine->run;
    const char *reason = address < machine->code.image.size ? "which holds code" : "which is outside memory";
    if (fault == Z_BAD_LOAD || fault == Z_BAD_STORE) {
        zr_guest_stop(run, GUEST_FAILED, "cannot %s 0x%08X, %s%s", fault == Z_BAD_LOAD ? "load from" : "store at",
                      address, reason,
                      is_under_the_stack(machine, pc, address)
                          ? "; if the stack should grow downward, give it room with --stack-below BYTES"
                          : "");
    }
    if (fault == Z_BAD_JUMP)
        zr_guest_stop(run, GUEST_FAILED, "cannot jump to 0x%08X, where no instruction starts", address);
    if (fault == Z_ZERO_DIVISOR) zr_guest_stop(run, GUEST_FAILED, "division by zero");
    guest_add_place(run, (GuestPlace){.position = pc, .span = span_at(machine->program, pc)});
}

uint32_t zr_z_print(ZMachine *machine, uint32_t opcode, uint32_t operand) {
    if (opcode == Z_LNPRNT) return zr_guest_print(machine->run, TEXT("\n"));
    if (opcode == Z_RPRNT) {
        char text[] = "0x00000000";
        for (int i = 9; operand; i--, operand >>= 4) text[i] = "0123456789ABCDEF"[operand & 15];
        return zr_guest_print(machine->run, (Text){text, sizeof text - 1});
    }
    const char *start = (const char *)machine->memory + MIN(operand, machine->memory_size);
    const char *end = operand < machine->memory_size ? memchr(start, 0, machine->memory_size - operand) : NULL;
    if (end) return zr_guest_print(machine->run, (Text){start, (size_t)(end - start)});
    return zr_guest_stop(machine->run, GUEST_FAILED, "the string at 0x%08X %s", operand,
                         operand < machine->memory_size ? "runs past the end of memory" : "is outside memory");
}

static void describe(const void *context, TextBuilder *text, TextBuilder *values) {
    const ZMachine *machine = context;
    ZInstruction instruction = zr_z_decode(machine->code.image, machine->pc);
    zr_z_print_instruction(text, instruction, NULL, false);
    const uint8_t *number = instruction.registers;
    for (const char *letter = zr_z_forms[instruction.opcode].operands; *letter; letter++) {
        if (*letter == 'r' || instruction.opcode == Z_IINC || instruction.opcode == Z_IDEC)
            zr_append_format(values, "%s%s = 0x%08X", values->bytes.count ? ", " : "", zr_z_register_name(*number),
                             machine->registers[*number]);
        number += *letter == 'r' || *letter == 'd';
    }
    if (instruction.opcode == Z_JMPZ || instruction.opcode == Z_JMPNZ)
        zr_append(values, machine->result ? TEXT("not zero") : TEXT("zero"));
}

static NEVER_INLINE bool trace(ZMachine *machine, uint32_t pc) {
    char place[16];
    snprintf(place, sizeof place, "0x%08X", pc);
    machine->pc = pc;
    return pc == machine->code.image.size || zr_guest_trace(machine->run, text_of(place), describe, machine);
}

// A `jmpr` may show that what a file seemed to hold as globals is code, as long as nothing was stored there.
static NEVER_INLINE bool discover_code(ZMachine *machine, uint32_t address) {
    ZCode *code = &machine->code;
    uint32_t known = code->start;
    if (machine->program->source || address >= known || !guest_spend(machine->run, known)) return false;
    zr_z_extend_code(code, address);
    return code->ranks[address] &&
           memcmp(machine->memory + code->start, code->image.bytes + code->start, known - code->start) == 0;
}

static bool jump_to_label(ZMachine *machine, uint32_t pc, uint32_t target) {
    if (UNLIKELY(!z_rank(&machine->code, target))) return false;
    return target > pc || guest_spend(machine->run, z_distance(&machine->code, pc, target));
}

// Going forward gives back the fuel for what it skips. Native code can then charge in two parts, one that depends on
// where the jump is and one that depends on where it goes.
static bool jump_to_register(ZMachine *machine, uint32_t pc, uint32_t target) {
    if (UNLIKELY(!z_rank(&machine->code, target)) && !discover_code(machine, target)) return false;
    machine->landings[target] = true;
    return guest_spend(machine->run, z_distance(&machine->code, pc, target));
}

static inline bool can_store(const ZMachine *machine, uint32_t address, uint32_t size) {
    return address - (uint32_t)machine->code.image.size <= machine->stack_size - size ||
           address <= machine->code.start - size;
}

static inline uint32_t word_at(const uint8_t *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline uint32_t offset_at(const uint8_t *bytes) { return (uint32_t)(int16_t)(bytes[0] | bytes[1] << 8); }

static inline uint32_t divide(ZOpcode opcode, uint32_t a, uint32_t b) {
    if (b == UINT32_MAX) return opcode == Z_IDIV ? 0 - a : 0;
    return (uint32_t)(opcode == Z_IDIV ? (int32_t)a / (int32_t)b : (int32_t)a % (int32_t)b);
}

// The register that the instruction's nth byte names.
#define R(n) registers[bytes[n]]
#define SIGNED(n) ((int32_t)R(n))
#define NEXT(size) \
    pc += (size);  \
    continue
#define RESULT(size, value)           \
    machine->result = R(1) = (value); \
    NEXT(size)
#define REQUIRE(condition, fault)               \
    if (UNLIKELY(!(condition))) {               \
        zr_z_fail(machine, pc, fault, address); \
        return;                                 \
    }

void zr_z_interpret(ZMachine *machine, uint64_t jumps) {
    uint32_t *registers = machine->registers, pc = machine->pc, address = 0;
    uint8_t *memory = machine->memory;
    const uint8_t *instructions = machine->instructions;
    for (bool is_traced = machine->run->options.trace;;) {
        const uint8_t *bytes = instructions + pc;
        ASSERT_SAYING(z_rank(&machine->code, pc), "bytes run that were not checked as code");
        registers[Z_NR] = 0;
        REQUIRE(LIKELY(!is_traced) || trace(machine, pc), Z_STOPPED);
        switch ((ZOpcode)bytes[0]) {
        case Z_NOP: NEXT(1);
        case Z_STRPRNT: REQUIRE(zr_z_print(machine, Z_STRPRNT, R(1) + offset_at(bytes + 2)), Z_STOPPED); NEXT(4);
        case Z_RPRNT: REQUIRE(zr_z_print(machine, Z_RPRNT, R(1)), Z_STOPPED); NEXT(2);
        case Z_LNPRNT: REQUIRE(zr_z_print(machine, Z_LNPRNT, 0), Z_STOPPED); NEXT(1);
        case Z_MOV: R(1) = R(2); NEXT(3);
        case Z_MOVW: R(1) = word_at(bytes + 2); NEXT(6);
        case Z_MOVB: R(1) = bytes[2]; NEXT(3);
        case Z_LOADW:
        case Z_LOADB:
            address = R(2) + offset_at(bytes + 3);
            REQUIRE(address <= machine->memory_size - (bytes[0] == Z_LOADW ? 4 : 1), Z_BAD_LOAD);
            R(1) = bytes[0] == Z_LOADW ? word_at(memory + address) : memory[address];
            NEXT(5);
        case Z_STOREW:
            address = R(1) + offset_at(bytes + 2);
            REQUIRE(can_store(machine, address, 4), Z_BAD_STORE);
            store_little_endian(memory + address, 4, R(4));
            NEXT(5);
        case Z_STOREB:
            address = R(1) + offset_at(bytes + 2);
            REQUIRE(can_store(machine, address, 1), Z_BAD_STORE);
            memory[address] = (uint8_t)R(4);
            NEXT(5);
        case Z_ICMP: machine->result = R(1); NEXT(2);
        case Z_ICMPEQ: RESULT(4, R(2) == R(3));
        case Z_ICMPNE: RESULT(4, R(2) != R(3));
        case Z_ICMPGT: RESULT(4, SIGNED(2) > SIGNED(3));
        case Z_ICMPLT: RESULT(4, SIGNED(2) < SIGNED(3));
        case Z_ICMPGE: RESULT(4, SIGNED(2) >= SIGNED(3));
        case Z_ICMPLE: RESULT(4, SIGNED(2) <= SIGNED(3));
        case Z_IINC: RESULT(2, R(1) + 1);
        case Z_IDEC: RESULT(2, R(1) - 1);
        case Z_IADD: RESULT(4, R(2) + R(3));
        case Z_ISUB: RESULT(4, R(2) - R(3));
        case Z_IMUL: RESULT(4, R(2) * R(3));
        case Z_IDIV:
        case Z_IMOD: REQUIRE(R(3) != 0, Z_ZERO_DIVISOR); RESULT(4, divide(bytes[0], R(2), R(3)));
        case Z_JMP:
        case Z_JMPZ:
        case Z_JMPNZ:
            if (bytes[0] == (machine->result ? Z_JMPZ : Z_JMPNZ)) {
                NEXT(5);
            }
            address = word_at(bytes + 1);
            REQUIRE(jump_to_label(machine, pc, address), Z_BAD_JUMP);
            break;
        case Z_JMPR:
            address = R(1);
            REQUIRE(jump_to_register(machine, pc, address), Z_BAD_JUMP);
            break;
        default:
            ASSERT(bytes[0] == Z_HALT);
            machine->run->status = GUEST_HALTED;
            return;
        }
        machine->pc = pc = address;
        if (--jumps == 0) return;
    }
}
