#include "tiers.h"

#include "base/text/utf8.h"
#include "bytecode/assembly/assemble.h"
#include "bytecode/assembly/disassemble.h"
#include "bytecode/binary/file.h"
#include "finding.h"
#include "stdlib/standard.h"
#include "vm/objects/fiber.h"

// Native code gets its stack in proportion to the limit on depth, and would not be entered under a much lower one.
// A run that gets as far as SUSPECT_DEPTH may have overflowed a stack, that of C included.
enum { MOST_DEPTH = 2000, SUSPECT_DEPTH = 300 };
enum { MOST_MEMORY = 4 << 20, MOST_C_STACK = 4 << 20, MOST_OUTPUT = 1 << 16 };

typedef struct {
    Verdict verdict;
    TextBuilder account;       // all that must not depend on the tier
    size_t size_without_pause; // a pause is reported at the first bytecode that was not merged into the next
} Outcome;

static Text without_pause(Outcome *outcome) {
    Text account = zr_built_text(&outcome->account);
    return (Text){account.bytes, MIN(account.size, outcome->size_without_pause)};
}

static bool keep_output(void *account, bool is_error, Text text) {
    (void)is_error;
    require(zr_utf8_valid_size(text) == text.size, "what a program prints is UTF-8");
    TextBuilder *out = account;
    if (out && out->bytes.count < MOST_OUTPUT) zr_append(out, text);
    return true;
}

VmOptions zr_confined_options(void) {
    return (VmOptions){.allocator = zr_system_allocator(),
                       .library = zr_standard_library(),
                       .write = keep_output,
                       .max_memory = MOST_MEMORY,
                       .max_depth = MOST_DEPTH,
                       .max_c_stack = MOST_C_STACK,
                       .no_jit = true};
}

static Status load_and_run(ZrVm *vm, const Trial *trial) {
    Program *program;
    Status status = zr_vm_load(vm, TEXT("input"), TEXT(""), trial->bytes, &trial->layout, &program);
    if (status != STATUS_OK) return status;
    Value result = VALUE_NIL;
    zr_vm_set_fuel(vm, trial->helping);
    status = zr_vm_run(vm, program, &result);
    for (int64_t given = trial->helping; given < trial->fuel && zr_vm_can_continue(vm); given += trial->helping) {
        zr_vm_set_fuel(vm, zr_vm_fuel(vm) + trial->helping);
        status = zr_vm_continue(vm, &result);
    }
    return status == STATUS_OK ? zr_vm_print(vm, result) : status;
}

static Outcome run(Arena *arena, const Trial *trial, VmOptions options) {
    Outcome outcome = {.account = {.arena = arena}};
    options.write_context = &outcome.account;
    ZrVm *vm = zr_vm_new(&options);
    require(vm, "a machine fits in the memory of a trial");
    Status status = load_and_run(vm, trial);
    zr_append_format(&outcome.account, "status %d, fuel %lld\n", (int)status, (long long)zr_vm_fuel(vm));
    const Failure *failure = zr_vm_failure(vm);
    outcome.size_without_pause = status == STATUS_OUT_OF_FUEL ? outcome.account.bytes.count : SIZE_MAX;
    if (status != STATUS_OK) {
        zr_append(&outcome.account, failure->message);
        zr_append_format(&outcome.account, " at %u:%u\n", failure->position.line, failure->position.column);
        zr_append(&outcome.account, failure->trace);
    }
    VmStatistics statistics = zr_vm_statistics(vm);
    require(statistics.peak_memory <= options.max_memory, "a machine keeps to its limit on memory");
    outcome.verdict = (Verdict){status, statistics.compilations, statistics.abandoned_compilations};
    zr_vm_free(vm);
    return outcome;
}

static bool note_depth(ZrVm *vm, const WatchPoint *point, void *is_too_deep) {
    (void)point;
    if (call_depth(vm->fiber) >= SUSPECT_DEPTH) *(bool *)is_too_deep = true;
    return true;
}

// Where memory runs out, or the stack overflows, may depend on the tier.
Verdict zr_compare_tiers(Arena *arena, const Trial *trial) {
    VmOptions options = zr_confined_options();
    Outcome interpreted = run(arena, trial, options);
    if (interpreted.verdict.status == STATUS_REJECTED) return interpreted.verdict;
    options.no_jit = false;
    options.jit_threshold = trial->jit_threshold;
    options.stress = trial->stress;
    Outcome native = run(arena, trial, options);
    if (interpreted.verdict.status == STATUS_OUT_OF_MEMORY || native.verdict.status == STATUS_OUT_OF_MEMORY)
        return native.verdict;
    Text expected = zr_built_text(&interpreted.account), actual = zr_built_text(&native.account);
    if (text_equals(expected, actual) && !trial->checks_translation) return native.verdict;

    bool is_too_deep = false;
    options = zr_confined_options();
    options.watcher = note_depth;
    options.watcher_context = &is_too_deep;
    Outcome watched = run(arena, trial, options);
    if (!is_too_deep) require_same(expected, actual, "native code does what the interpreter does");
    if (watched.verdict.status != STATUS_OUT_OF_MEMORY && trial->checks_translation)
        require_same(without_pause(&watched), without_pause(&interpreted), "merging bytecodes changes nothing");
    return native.verdict;
}

Text zr_check_round_trips(Arena *arena, const Module *module) {
    Diagnostics diagnostics = {.arena = arena};
    Text bytes = zr_write_module(arena, module);
    const Module *read = zr_read_module(arena, TEXT("input"), bytes, &module->layout, &diagnostics);
    require(read, "a module that was written can be read");
    TextBuilder text = {.arena = arena};
    zr_disassemble(&text, read);
    Source source;
    require(!zr_source_decode(arena, TEXT("input"), zr_built_text(&text), &source), "a disassembly is text");
    const Module *assembled = zr_assemble(arena, &source, ASSEMBLE_AS_WRITTEN, &diagnostics);
    require(assembled, "a disassembly assembles");
    require(text_equals(bytes, zr_write_module(arena, assembled)), "a disassembly assembles to the same bytes");
    return bytes;
}
