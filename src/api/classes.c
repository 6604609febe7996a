// Host classes. An instance is an ordinary record, whose hidden slot leads to its payload once `init` has begun.
//
// A script may call `init` twice, or not at all, or call a method from a callback while `init` is at work. The host
// sees none of that: its methods only ever get a payload that `init` has finished with.
#include "api/binding.h"

#include "vm/objects/array.h"
#include "vm/objects/class.h"
#include "vm/objects/record.h"

enum { EXPECTED_FIELDS = 2, LARGEST_PAYLOAD = 1 << 30 };

// Having this as `prepare` is what gives instances their hidden slot.
static Value keep_as_it_is(ZrVm *vm, Value instance) {
    (void)vm;
    return instance;
}

static Attachment *attachment_of(ZrVm *vm, Value instance) {
    const Class *class = class_of(vm, instance);
    if (!class || class->prepare != keep_as_it_is) return NULL;
    Value payload = *hidden_slot(vm, as_record(instance));
    return is_reference(payload) ? (Attachment *)as_payload(payload)->bytes : NULL;
}

static void finalise(void *bytes) {
    Attachment *attachment = bytes;
    if (!attachment->is_ready) return;
    Gate before = enter_hook(attachment->host);
    attachment->class->finalise(attachment->host->options.context, payload_of(attachment));
    leave_hook(attachment->host, before);
}

// The instance is rooted. NULL after raising.
static Attachment *attach(ZrVm *vm, const Value *instance, const ZrClass *class) {
    size_t size = sizeof(Payload) + sizeof(Attachment) + PAYLOAD_ALIGNMENT + class->payload_size;
    Payload *payload = zr_allocate_old(vm, KIND_PAYLOAD, size, NULL, 0);
    if (!payload) return NULL;
    payload->finalise = class->finalise ? finalise : NULL;
    ASSERT_SAYING(!is_reference(*hidden_slot(vm, as_record(*instance))), "an instance gets one payload only");
    Attachment *attachment = (Attachment *)payload->bytes;
    attachment->host = host_of(vm);
    attachment->class = class;
    store(vm, hidden_slot(vm, as_record(*instance)), reference_value(payload));
    return attachment;
}

Attachment *zr_attachment_for(ZrVm *vm, const Binding *method, Value *instance) {
    Attachment *attachment = attachment_of(vm, *instance);
    if (method->is_init && !attachment) return attach(vm, instance, method->class);
    if (!method->is_init && attachment && attachment->is_ready) return attachment;
    if (method->is_init) {
        zr_raise(vm, "%s has been called on this instance already", method->name);
    } else {
        zr_raise(vm, "%s needs an instance that %s.init has finished with", method->name, method->class->name);
    }
    return NULL;
}

static ZrStatus refuse_init(ZrVm *vm, void *payload) {
    (void)payload;
    return zr_fail(vm, "only the host can make an instance of %s", host_of(vm)->call->binding->class->name);
}

// The class is rooted.
static bool add_method(ZrVm *vm, Class *class, const ZrClass *description, const ZrFunction *row) {
    Value method = zr_new_host_function(vm, description->name, row, NULL, description);
    Roots roots;
    add_roots(vm, &roots, &method, 1);
    Value name = method == VALUE_FAILED ? method : zr_host_name(vm, row->name);
    remove_roots(vm, &roots);
    return name != VALUE_FAILED && zr_add_method(vm, class, name, method, false);
}

static bool add_methods(ZrVm *vm, Class *class, const ZrClass *description) {
    static const ZrFunction no_init = {"init", refuse_init, 0, ZR_ANY_COUNT};
    for (const ZrFunction *row = description->methods; row && row->name; row++) {
        if (!add_method(vm, class, description, row)) return false;
    }
    return class->init != VALUE_ABSENT || add_method(vm, class, description, &no_init);
}

static Value make_class(ZrVm *vm, const ZrClass *description) {
    if (description->payload_size > LARGEST_PAYLOAD) return zr_raise(vm, "a payload may take at most 1 GiB");
    Value name = zr_host_name(vm, description->name);
    Value class = name == VALUE_FAILED ? name : zr_new_class(vm, name, NULL, EXPECTED_FIELDS);
    if (class == VALUE_FAILED) return class;
    as_class(class)->prepare = keep_as_it_is;
    Roots roots;
    add_roots(vm, &roots, &class, 1);
    bool is_done = add_methods(vm, as_class(class), description) &&
                   zr_append_element(vm, vm->kept[KEPT_CLASSES], class) != VALUE_FAILED;
    remove_roots(vm, &roots);
    return is_done ? class : VALUE_FAILED;
}

Value zr_host_class(ZrVm *vm, const ZrClass *description) {
    if (!is_reference(vm->kept[KEPT_CLASSES])) {
        Value list = zr_new_array(vm, 0);
        if (list == VALUE_FAILED) return list;
        vm->kept[KEPT_CLASSES] = list;
    }
    const Array *classes = as_array(vm->kept[KEPT_CLASSES]);
    for (uint32_t i = 0; i < classes->count; i++) {
        Value class = array_get(classes, i);
        if (binding_of(as_native(as_class(class)->init))->class == description) return class;
    }
    return make_class(vm, description);
}

ZrStatus zr_set_instance(ZrVm *vm, int into, const ZrClass *description, void **payload) {
    if (payload) *payload = NULL;
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    if (into == ZR_NONE) return zr_fail(vm, "a new instance needs a slot to keep its payload alive");
    Value class = is_given(vm, description) ? zr_host_class(vm, description) : VALUE_FAILED;
    Value instance = class == VALUE_FAILED ? class : zr_new_instance(vm, as_class(class));
    Roots roots;
    add_roots(vm, &roots, &instance, 1);
    Attachment *attachment = instance == VALUE_FAILED ? NULL : attach(vm, &instance, description);
    remove_roots(vm, &roots);
    if (!attachment) return give(vm, into, VALUE_FAILED);
    attachment->is_ready = true;
    if (payload) *payload = payload_of(attachment);
    return give(vm, into, instance);
}

ZrStatus zr_get_payload(ZrVm *vm, int slot, const ZrClass *description, void **payload) {
    if (payload) *payload = NULL;
    if (gate_of(vm)) return gate_of(vm);
    if (!is_given(vm, (const void *)payload) || !is_given(vm, description) || !is_given(vm, description->name))
        return zr_note_raised(vm);
    Attachment *attachment = attachment_of(vm, peek(host_of(vm), slot));
    if (attachment && attachment->class == description && attachment->is_ready) {
        *payload = payload_of(attachment);
        return ZR_OK;
    }
    char expected[128];
    snprintf(expected, sizeof expected, "an initialised %s", description->name);
    return give(vm, ZR_NONE, zr_raise_slot(vm, slot, expected));
}
