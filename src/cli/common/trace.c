// --trace: a line on standard error before each instruction, with the top of the operand stack.
#include "bytecode/assembly/disassemble.h"
#include "cli/common/run.h"
#include "vm/runtime/error.h"
#include "vm/runtime/format.h"

enum { MOST_VALUES_SHOWN = 6, LONGEST_NAME_SHOWN = 60, NUMBER_COLUMN = 16, STACK_COLUMN = 52 };

typedef struct {
    const WatchPoint *point;
    Text stack;
    TextBuilder out;
} TraceLine;

static void compose_line(void *context) {
    TraceLine *line = context;
    const Module *module = line->point->module;
    const ModuleFunction *function = &module->functions.items[line->point->function];
    Text name = function->name == NO_INDEX ? TEXT("") : module->constants.items[function->name].string;
    if (name.size && name.size <= LONGEST_NAME_SHOWN)
        zr_append_printable(&line->out, name);
    else
        zr_append_format(&line->out, "@%u", line->point->function);
    zr_pad_line(&line->out, NUMBER_COLUMN);
    zr_append_format(&line->out, "%4u  ", line->point->instruction);
    if (line->point->instruction < function->code.count)
        zr_print_instruction(&line->out, module, &function->code.items[line->point->instruction]);
    zr_pad_line(&line->out, STACK_COLUMN);
    zr_append_printable(&line->out, line->stack);
    zr_append_byte(&line->out, '\n');
}

static void summarise_stack(StringBuilder *builder, const WatchPoint *point) {
    uint32_t first = point->depth - MIN(point->depth, MOST_VALUES_SHOWN);
    build_text(builder, first ? TEXT("[...") : TEXT("["));
    for (uint32_t i = first; i < point->depth; i++) {
        if (i > 0) build_text(builder, TEXT(", "));
        zr_build_summary(builder, point->stack[i]);
    }
    build_text(builder, TEXT("]"));
}

bool zr_trace_instruction(ZrVm *vm, const WatchPoint *point, void *context) {
    StringBuilder stack;
    start_builder(vm, &stack);
    summarise_stack(&stack, point);
    // An arena of its own, because running out of memory must not jump across the running script.
    Arena arena = zr_arena(zr_system_allocator());
    TraceLine line = {point, builder_text(&stack), {.arena = &arena}};
    bool goes_on = !stack.failed;
    if (goes_on && !zr_arena_protect(&arena, compose_line, &line)) {
        zr_out_of_memory(vm);
        goes_on = false;
    }
    if (goes_on && !zr_write_stream(context, true, (Text){line.out.bytes.items, line.out.bytes.count})) {
        zr_halt(vm, EXIT_FAILED);
        goes_on = false;
    }
    zr_arena_free(&arena);
    zr_discard_builder(&stack);
    return goes_on;
}
