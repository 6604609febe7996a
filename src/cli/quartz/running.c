#include "cli/quartz/running.h"

#include "vm/objects/string.h"
#include "vm/runtime/format.h"

Status zr_echo(Invocation *invocation, ZrVm *vm, Value value) {
    if (!is_string(value)) return zr_vm_print(vm, value);
    StringBuilder builder;
    start_builder(vm, &builder);
    zr_build_quoted(&builder, string_text(value));
    build_text(&builder, TEXT("\n"));
    zr_write_stream(invocation, false, builder.failed ? TEXT("\"...\"\n") : builder_text(&builder));
    zr_discard_builder(&builder);
    return STATUS_OK;
}

void zr_explain_status(TextBuilder *out, const Session *session, Diagnostics *diagnostics, bool colour) {
    if (diagnostics->error_count) {
        zr_render_diagnostics(out, diagnostics, colour);
        *diagnostics = (Diagnostics){.arena = diagnostics->arena};
    } else {
        zr_render_failure(out, zr_vm_failure(session->vm), TEXT("quartz"), qz_failed_source(session), colour);
    }
}

void zr_work_in_session(Session *session, void (*work)(void *context), void *context) {
    bool is_done = zr_arena_protect(session->arena, work, context);
    qz_close_session(session);
    if (!is_done) zr_arena_exhausted(session->arena);
}
