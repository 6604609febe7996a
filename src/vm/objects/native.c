#include "vm/objects/native.h"

#include "vm/gc/heap.h"

Value zr_new_native(ZrVm *vm, const NativeDefinition *definition, bool is_method) {
    Native *native = zr_allocate_old(vm, KIND_NATIVE, sizeof(Native), NULL, 0);
    if (!native) return VALUE_FAILED;
    native->definition = *definition;
    native->is_method = is_method;
    store_scalar(vm, &native->data, VALUE_NIL);
    return reference_value(native);
}

// A host's native may be collected while it runs, so nothing is read from it afterwards.
Value zr_run_native_and_check(ZrVm *vm, const Native *native, Value *arguments, uint32_t count) {
    ASSERT(native_accepts(native, count));
    const Roots *roots = vm->roots;
    Audit audit = zr_start_audit(vm);
    bool is_pure = native->definition.changes_nothing;
    if (is_pure) vm->running_native = NULL; // native code does not set it for these
    Value result = native->definition.call(vm, arguments, count);
    ASSERT_SAYING(vm->roots == roots, "a native removes the roots that it adds");
    ASSERT_SAYING(result != VALUE_FAILED || vm->signal != SIGNAL_NONE, "a native that fails has raised");
    ASSERT_SAYING(result != VALUE_ABSENT, "a native gives a value that a script may see");
    ASSERT_SAYING(!is_pure || !(zr_finish_audit(vm, &audit, result) & ~(unsigned)(EFFECT_ALLOCATES | EFFECT_THROWS)),
                  "a pure native runs no script, switches no fiber, prints nothing and changes no object");
    return result;
}
