#include "jit/core/log.h"

#include "base/streams/standard_output.h"

void zr_jit_log(const ZrVm *vm, const Function *function, const Instruction *instruction, const char *format, ...) {
    FILE *log = vm->options.jit_log;
    if (!log) return;
    const ModuleFunction *source = function->source;
    uint32_t position = instruction ? function->origins[instruction - function->code] : 0;
    Text name = zr_function_name(function);
    if (name.size == 0) name = TEXT("<anonymous>");
    if (position < source->positions.count) {
        Text file = function->program->module->files.items[source->file];
        zr_log(log, "jit: %.*s (%.*s:%u): ", SHOW(name), SHOW(file), (unsigned)source->positions.items[position].line);
    } else {
        zr_log(log, "jit: %.*s (instruction %u): ", SHOW(name), (unsigned)position);
    }
    va_list arguments;
    va_start(arguments, format);
    zr_log_list(log, format, arguments);
    va_end(arguments);
    zr_log(log, "\n");
}
