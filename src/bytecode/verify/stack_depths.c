#include "bytecode/verify/stack_depths.h"

enum { FREE_SWEEPS = 16 };

// While the order is sought, `depths` holds UNREACHABLE_DEPTH or how far the search has come at an instruction.
enum { TRY_TARGET, TRY_NEXT };

static void enter(Verifier *verifier, ModuleFunction *function, uint32_t at) {
    if (at == function->code.count || function->depths[at] != UNREACHABLE_DEPTH) return;
    function->depths[at] = TRY_TARGET;
    PUSH(verifier->scratch, &verifier->path, at);
}

// Appends what can be reached from `root` to the postorder.
static void search(Verifier *verifier, ModuleFunction *function, uint32_t root) {
    enter(verifier, function, root);
    while (verifier->path.count) {
        uint32_t at = LAST(&verifier->path);
        const Bytecode *instruction = &function->code.items[at];
        switch (function->depths[at]++) {
        case TRY_TARGET:
            if (opcode_jumps(instruction->opcode)) enter(verifier, function, instruction->operands[0]);
            break;
        case TRY_NEXT:
            if (opcode_falls_through(instruction->opcode)) enter(verifier, function, at + 1);
            break;
        default: verifier->path.count--; PUSH(verifier->scratch, &verifier->order, at);
        }
    }
}

static void clear_depths(ModuleFunction *function) {
    for (uint32_t i = 0; i <= function->code.count; i++) function->depths[i] = UNREACHABLE_DEPTH;
}

static void find_order(Verifier *verifier, ModuleFunction *function) {
    verifier->order.count = 0;
    clear_depths(function);
    search(verifier, function, 0);
    FOR_EACH(const Handler, handler, &function->handlers) search(verifier, function, handler->target);
    clear_depths(function);
}

// Notes that a path comes to instruction `at` with `depth` values. `lowered` is set if that corrects a known depth.
static bool arrive(Verifier *verifier, ModuleFunction *function, uint32_t at, uint32_t depth, bool *lowered) {
    uint32_t known = function->depths[at];
    function->max_depth = MAX(function->max_depth, depth);
    function->depths[at] = MIN(known, depth);
    if (known == UNREACHABLE_DEPTH || known == depth || at == function->code.count) return true;
    *lowered |= depth < known;
    if (verifier->module->layout != LAYOUT_V2) return true;
    verifier->refusal->instruction = at;
    return zr_refuse(verifier, "paths meet here with %u and with %u values on the stack", known, depth);
}

static bool sweep(Verifier *verifier, ModuleFunction *function, bool *lowered) {
    function->max_depth = 0;
    verifier->refusal->instruction = NO_INDEX;
    if (!arrive(verifier, function, 0, 0, lowered)) return false;
    FOR_EACH(const Handler, handler, &function->handlers)
        if (!arrive(verifier, function, handler->target, 1, lowered)) return false;
    for (uint32_t i = verifier->order.count; i-- > 0;) {
        uint32_t at = verifier->refusal->instruction = verifier->order.items[i];
        const Bytecode *instruction = &function->code.items[at];
        uint32_t depth = function->depths[at], pops = zr_bytecode_pops(verifier->module, instruction);
        ASSERT_SAYING(depth != UNREACHABLE_DEPTH, "an instruction is visited before any that leads to it");
        if (pops > depth)
            return zr_refuse(verifier, "stack underflow: it takes %u value%s, but the stack holds %u", pops,
                             pops == 1 ? "" : "s", depth);
        depth = depth - pops + (uint32_t)zr_opcodes[instruction->opcode].pushes;
        if (depth > MOST_SLOTS) return zr_refuse(verifier, "the stack grows above the limit of %u values", MOST_SLOTS);
        if (opcode_jumps(instruction->opcode) && !arrive(verifier, function, instruction->operands[0], depth, lowered))
            return false;
        if (opcode_falls_through(instruction->opcode) && !arrive(verifier, function, at + 1, depth, lowered))
            return false;
    }
    return true;
}

static bool can_arrive(const Module *module, const ModuleFunction *function, uint32_t at, uint32_t depth) {
    bool may_drop = module->layout != LAYOUT_V2 || at == function->code.count;
    return depth <= function->max_depth && (may_drop ? function->depths[at] <= depth : function->depths[at] == depth);
}

// What the machine relies on, stated without the order of the sweeps: no instruction that can be reached takes more
// than its depth, and every edge brings what its target expects.
static bool depths_keep_promise(const Module *module, const ModuleFunction *function) {
    FOR_EACH(const Handler, handler, &function->handlers)
        if (!can_arrive(module, function, handler->target, 1)) return false;
    for (uint32_t at = 0; at < function->code.count; at++) {
        const Bytecode *instruction = &function->code.items[at];
        uint32_t depth = function->depths[at], pops = zr_bytecode_pops(module, instruction);
        if (depth == UNREACHABLE_DEPTH) continue;
        uint32_t after = depth - pops + (uint32_t)zr_opcodes[instruction->opcode].pushes;
        if (pops > depth) return false;
        if (opcode_jumps(instruction->opcode) && !can_arrive(module, function, instruction->operands[0], after))
            return false;
        if (opcode_falls_through(instruction->opcode) && !can_arrive(module, function, at + 1, after)) return false;
    }
    return function->depths[0] == 0;
}

bool zr_verify_stack(Verifier *verifier, ModuleFunction *function) {
    function->depths = ARENA_ARRAY(verifier->arena, uint32_t, (size_t)function->code.count + 1);
    find_order(verifier, function);
    for (uint32_t sweeps = 1;; sweeps++) {
        bool lowered = false;
        if (!sweep(verifier, function, &lowered)) return false;
        if (!lowered) {
            ASSERT(depths_keep_promise(verifier->module, function));
            return true;
        }
        if (sweeps < FREE_SWEEPS) continue;
        if (verifier->spare_steps < verifier->order.count) break;
        verifier->spare_steps -= verifier->order.count;
    }
    verifier->refusal->instruction = NO_INDEX;
    return zr_refuse(verifier,
                     "the depth of the stack does not settle: a loop drains it, or the jumps are too tangled");
}
