// How a native leads to a function of the host, and an instance to its payload. Both lie in Payload objects.
#ifndef ZR_API_BINDING_H
#define ZR_API_BINDING_H

#include "api/host.h"
#include "vm/objects/native.h"
#include "vm/objects/payload.h"

typedef struct Binding {
    ZrStatus (*call)(ZrVm *vm, void *data);
    void *data;
    const ZrClass *class; // of a method
    bool is_init;
    char name[];
} Binding;

static inline const Binding *binding_of(const Native *native) {
    return (const Binding *)as_payload(native->data)->bytes;
}

// `owner` is the module or class whose name goes before the function's in messages; it may be empty.
Value zr_new_host_function(ZrVm *vm, const char *owner, const ZrFunction *function, void *data, const ZrClass *class);

typedef struct {
    Host *host;
    const ZrClass *class;
    bool is_ready;
    char bytes[]; // the payload starts at the first aligned address
} Attachment;

enum { PAYLOAD_ALIGNMENT = 16 };

static inline void *payload_of(Attachment *attachment) {
    return attachment->bytes + (0 - (uintptr_t)attachment->bytes) % PAYLOAD_ALIGNMENT;
}

// What a method may work on: for `init` a new attachment, and else one that is ready. NULL after raising.
Attachment *zr_attachment_for(ZrVm *vm, const Binding *method, Value *instance);

// The class that a description stands for, made when it is first needed.
Value zr_host_class(ZrVm *vm, const ZrClass *description);

#endif
