// Opening and closing a machine, its hooks and its limits.
#include "api/host.h"

#include "stdlib/standard.h"
#include "vm/core/limits.h"

enum { FIRST_SLOTS = 32 };

// A host that was built with an older header has fewer options, and one built with a newer header has more.
static bool copy_options(ZrOptions *copy, const ZrOptions *options, size_t size) {
    *copy = (ZrOptions){0};
    if (!options) return true;
    memcpy(copy, options, MIN(size, sizeof *copy));
    for (size_t i = sizeof *copy; i < size; i++) {
        if (((const char *)options)[i]) return false;
    }
    return copy->grants < ZR_GRANT_IMPORT * 2;
}

static VmOptions machine_options(Host *host, Allocator allocator) {
    const ZrOptions *given = &host->options;
    VmOptions options = {
        .allocator = allocator,
        .library = zr_standard_library(),
        .write = zr_write_for_host,
        .write_context = host,
        .arguments = given->arguments,
        .grants = (given->grants & ZR_GRANT_FILES ? GRANT_FILES : 0) |
                  (given->grants & ZR_GRANT_ENVIRONMENT ? GRANT_ENVIRONMENT : 0) |
                  (given->grants & ZR_GRANT_INPUT ? GRANT_INPUT : 0),
        .max_memory = given->max_memory,
        .max_depth = given->max_depth,
        .max_c_stack = given->max_c_stack,
        .no_jit = given->no_jit,
    };
    options.library.import = zr_import_for_host;
    while (given->arguments && given->arguments[options.argument_count]) options.argument_count++;
    return options;
}

ZrVm *zr_open_sized(const ZrOptions *options, size_t size) {
    ZrOptions given;
    if (!copy_options(&given, options, size)) return NULL;
    Allocator allocator = given.allocate ? (Allocator){given.allocate, given.context} : zr_system_allocator();
    Host *host = allocator_allocate(allocator, sizeof *host);
    if (!host) return NULL;
    *host = (Host){.options = given, .free_handle = NO_INDEX};
    VmOptions settled = machine_options(host, allocator);
    ZrVm *vm = zr_vm_new(&settled);
    if (!vm) {
        allocator_free(allocator, host, sizeof *host);
        return NULL;
    }
    vm->host = host;
    suspend_fuel(&vm->fuel);
    host->next_serial = mix_bits(1, vm->hash_seed); // so that another machine's handles do not fit
    add_roots(vm, &host->slots, NULL, 0);
    if (!zr_count_memory(vm, sizeof *host) || !zr_reserve_slots(vm, FIRST_SLOTS)) {
        zr_close(vm);
        return NULL;
    }
    host->slots.values[host->slots.count++] = VALUE_NIL;
    return vm;
}

ZrStatus zr_close(ZrVm *vm) {
    if (!vm) return ZR_OK;
    Host *host = host_of(vm);
    if (host->call || host->is_in_hook) return zr_fail(vm, "a machine cannot be closed while it is running");
    Allocator allocator = vm->options.allocator;
    host->is_closing = true;
    zr_drop_strings(vm);
    free_memory(vm, host->slots.values, host->capacity * sizeof(Value));
    host->slots.count = 0;
    zr_vm_free(vm);
    allocator_free(allocator, host, sizeof *host);
    return ZR_OK;
}

void *zr_context(const ZrVm *vm) { return vm ? host_of(vm)->options.context : NULL; }

#define QUOTED(number) #number
#define DOTTED(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char *zr_version(void) { return DOTTED(ZR_VERSION_MAJOR, ZR_VERSION_MINOR, ZR_VERSION_PATCH); }

void zr_set_fuel(ZrVm *vm, int64_t fuel) {
    if (vm) zr_vm_set_fuel(vm, fuel);
}

int64_t zr_fuel(const ZrVm *vm) { return vm ? zr_vm_fuel(vm) : 0; }

ZrStatus zr_use_fuel(ZrVm *vm, uint64_t units) {
    if (gate_of(vm)) return gate_of(vm);
    if (!host_of(vm)->call) return zr_fail(vm, "only a host function can use fuel");
    bool may_go_on = charge(vm, MIN(units, (uint64_t)UNLIMITED_FUEL / 2)) && zr_check_clock(vm);
    return may_go_on ? ZR_OK : zr_note_raised(vm);
}

void zr_set_timeout(ZrVm *vm, double seconds) {
    CallerFloatMode floats;
    enter_standard_floats(&floats);
    if (vm) zr_vm_set_timeout(vm, seconds);
    leave_standard_floats(&floats);
}

void zr_interrupt(ZrVm *vm) {
    if (vm) zr_vm_interrupt(vm);
}

size_t zr_memory(const ZrVm *vm) { return vm ? vm->statistics.memory : 0; }

ZrStatus zr_collect(ZrVm *vm) {
    if (!gate_of(vm)) zr_collect_everything(vm);
    return gate_of(vm);
}
