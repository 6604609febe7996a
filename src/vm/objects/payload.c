#include "vm/objects/payload.h"

static void finalise_payload(MAYBE_UNUSED ZrVm *vm, Object *object) {
    Payload *payload = (Payload *)object;
    if (payload->finalise) payload->finalise(payload->bytes);
}

const KindHooks zr_payload_hooks = {.finalise = finalise_payload};
