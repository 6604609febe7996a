// Host functions, and the modules that offer them to scripts.
#include "api/binding.h"

#include "stdlib/standard.h"
#include "vm/core/limits.h"
#include "vm/objects/map.h"
#include "vm/objects/native.h"
#include "vm/objects/string.h"

#define HOST_PREFIX TEXT("host:")

// What the script gets from a function that has returned `status`, if that is not simply its result.
static NEVER_INLINE Value settle_failure(ZrVm *vm, const Binding *binding, ZrStatus status) {
    Host *host = host_of(vm);
    bool is_raised = host->gate != ZR_OK;
    host->gate = ZR_OK;
    host->is_catchable = false;
    if (is_raised) return VALUE_FAILED;
    if (status == ZR_OK) return zr_raise_slot(vm, ZR_RESULT, "a value");
    return status == ZR_OUT_OF_MEMORY ? zr_out_of_memory(vm) : zr_raise(vm, "%s failed", binding->name);
}

static NEVER_INLINE ZrStatus call_in_own_float_mode(ZrVm *vm, const Binding *binding, void *data) {
    leave_standard_floats(&host_of(vm)->floats);
    ZrStatus status = binding->call(vm, data);
    enter_standard_floats(&host_of(vm)->floats);
    return status;
}

static ALWAYS_INLINE Value call_in_window(ZrVm *vm, const Binding *binding, void *data, const Value *arguments,
                                          uint32_t count, ZrStatus *status) {
    Host *host = host_of(vm);
    ASSERT_SAYING(host->gate == ZR_OK, "no script runs behind a closed gate");
    size_t outer_base = host->base, base = host->slots.count, top = base + count + 1;
    if (UNLIKELY(top > host->capacity) && !zr_reserve_slots(vm, top)) return VALUE_FAILED;
    Value *window = host->slots.values + base;
    window[0] = VALUE_NIL;
    for (uint32_t i = 0; i < count; i++) window[i + 1] = arguments[i];
    HostCall call = {host->call, binding, count};
    host->call = &call;
    host->base = base;
    host->slots.count = top;
    host->is_catchable = false;

    *status = UNLIKELY(host->floats.is_set_aside) ? call_in_own_float_mode(vm, binding, data) : binding->call(vm, data);

    ASSERT(host->call == &call && host->base == base && host->slots.count >= top);
    Value result = host->slots.values[base];
    if (UNLIKELY(*status || host->gate || !is_visible(result))) result = settle_failure(vm, binding, *status);
    if (host->strings) zr_drop_strings(vm);
    host->call = call.outer;
    host->base = outer_base;
    host->slots.count = base;
    // The function may have taken any time, for no fuel.
    if (UNLIKELY(vm->watchdog.deadline > 0 || is_interrupted(vm))) zr_note_delay(vm);
    return result;
}

static Value call_function(ZrVm *vm, Value *arguments, uint32_t count) {
    const Binding *binding = binding_of(vm->running_native);
    ZrStatus status;
    return call_in_window(vm, binding, binding->data, arguments, count, &status);
}

static Value call_method(ZrVm *vm, Value *arguments, uint32_t count) {
    const Binding *binding = binding_of(vm->running_native);
    Attachment *attachment = zr_attachment_for(vm, binding, arguments);
    if (!attachment) return VALUE_FAILED;
    ZrStatus status = ZR_ERROR;
    Value result = call_in_window(vm, binding, payload_of(attachment), arguments, count, &status);
    if (status == ZR_OK) attachment->is_ready = true;
    return result;
}

static bool is_sound(ZrVm *vm, const ZrFunction *function) {
    if (!is_given(vm, function) || !is_given(vm, function->name)) return false;
    if (function->call && function->least >= 0 && function->least <= function->most && function->most <= ZR_ANY_COUNT)
        return true;
    zr_raise(vm, "the host function `%s` has no code, or an impossible count of arguments", function->name);
    return false;
}

Value zr_new_host_function(ZrVm *vm, const char *owner, const ZrFunction *function, void *data, const ZrClass *class) {
    if (!is_sound(vm, function)) return VALUE_FAILED;
    size_t name_size = strlen(owner) + strlen(function->name) + sizeof ".";
    Payload *payload = zr_allocate_old(vm, KIND_PAYLOAD, sizeof(Payload) + sizeof(Binding) + name_size, NULL, 0);
    if (!payload) return VALUE_FAILED;
    Binding *binding = (Binding *)payload->bytes;
    *binding = (Binding){function->call, data, class, .is_init = class && strcmp(function->name, "init") == 0};
    snprintf(binding->name, name_size, "%s%s%s", owner, *owner ? "." : "", function->name);
    NativeDefinition definition = {.name = binding->name,
                                   .call = class ? call_method : call_function,
                                   .least = (uint32_t)function->least,
                                   .most = (uint32_t)function->most};
    Value kept = reference_value(payload);
    Roots roots;
    add_roots(vm, &roots, &kept, 1);
    Value native = zr_host_name(vm, binding->name);
    if (native != VALUE_FAILED) native = zr_new_native(vm, &definition, class != NULL);
    remove_roots(vm, &roots);
    if (native != VALUE_FAILED) store(vm, &as_native(native)->data, kept);
    return native;
}

ZrStatus zr_set_function(ZrVm *vm, int into, const ZrFunction *function, void *data) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, zr_new_host_function(vm, "", function, data, NULL));
}

// Looks in a rooted table, which is a Map or was never made.
static Value find_entry(ZrVm *vm, const Value *table, Text name) {
    if (!is_map(*table)) return VALUE_ABSENT;
    Value key = zr_intern(vm, name);
    return key == VALUE_FAILED ? key : zr_map_get(vm, as_map(*table), key);
}

Value zr_import_for_host(ZrVm *vm, Text module, Text member) {
    if (!text_has_prefix(module, HOST_PREFIX)) return zr_standard_library().import(vm, module, member);
    Value members = find_entry(vm, &vm->kept[KEPT_MODULES], module);
    Roots roots;
    add_roots(vm, &roots, &members, 1);
    Value value = members == VALUE_FAILED ? members : find_entry(vm, &members, member);
    remove_roots(vm, &roots);
    return value;
}

ZrStatus zr_import(ZrVm *vm, int into, const char *module, const char *name) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    bool has_names = zr_host_name(vm, module) != VALUE_FAILED && zr_host_name(vm, name) != VALUE_FAILED;
    Value value = has_names ? zr_import_for_host(vm, text_of(module), text_of(name)) : VALUE_FAILED;
    return give(vm, into, value == VALUE_ABSENT ? zr_raise(vm, "\"%s\" has no member `%s`", module, name) : value);
}

// Both the table, which is made if need be, and the value are rooted.
static bool set_entry(ZrVm *vm, Value *table, const char *name, const Value *value) {
    if (!is_map(*table)) {
        Value map = zr_new_map(vm);
        if (map == VALUE_FAILED) return false;
        *table = map;
    }
    Value key = zr_host_name(vm, name);
    return key != VALUE_FAILED && zr_map_set(vm, *table, key, *value) != VALUE_FAILED;
}

static bool is_host_module(ZrVm *vm, const char *module) {
    if (zr_host_name(vm, module) == VALUE_FAILED) return false;
    if (text_has_prefix(text_of(module), HOST_PREFIX)) return true;
    zr_raise(vm, "the name of a host module starts with \"host:\", as in \"host:%s\"", module);
    return false;
}

static ZrStatus define(ZrVm *vm, const char *module, const char *name, Value value) {
    if (value == VALUE_FAILED) return zr_note_raised(vm);
    Value kept[] = {value, VALUE_NIL}, *modules = &vm->kept[KEPT_MODULES];
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    kept[1] = find_entry(vm, modules, text_of(module));
    bool is_done =
        kept[1] != VALUE_FAILED && set_entry(vm, &kept[1], name, &kept[0]) && set_entry(vm, modules, module, &kept[1]);
    remove_roots(vm, &roots);
    return is_done ? ZR_OK : zr_note_raised(vm);
}

ZrStatus zr_define(ZrVm *vm, const char *module, const char *name, int value) {
    if (gate_of(vm)) return gate_of(vm);
    return is_host_module(vm, module) ? define(vm, module, name, take(vm, value)) : zr_note_raised(vm);
}

ZrStatus zr_define_functions(ZrVm *vm, const char *module, const ZrFunction *functions, void *data) {
    if (gate_of(vm)) return gate_of(vm);
    if (!is_host_module(vm, module) || !is_given(vm, functions)) return zr_note_raised(vm);
    ZrStatus status = ZR_OK;
    for (const ZrFunction *row = functions; row->name && !status; row++) {
        status = define(vm, module, row->name, zr_new_host_function(vm, module + HOST_PREFIX.size, row, data, NULL));
    }
    return status;
}

ZrStatus zr_define_class(ZrVm *vm, const char *module, const ZrClass *description) {
    if (gate_of(vm)) return gate_of(vm);
    if (!is_host_module(vm, module) || !is_given(vm, description)) return zr_note_raised(vm);
    return define(vm, module, description->name, zr_host_class(vm, description));
}
