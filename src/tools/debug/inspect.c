#include "tools/debug/inspect.h"

#include "base/core/invariant.h"
#include "vm/objects/array.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"
#include "vm/objects/map.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"
#include "vm/runtime/access.h"
#include "vm/runtime/error.h"
#include "vm/runtime/format.h"
#include "vm/runtime/report.h"
#include "vm/runtime/trace.h"

typedef struct {
    TopLevelName name;
    Slot *place;    // stays put while the program is stopped; NULL for a capture, whose closure may move
    uint32_t index; // among the locals or the captures
    bool in_cell;
} VisibleVariable;

typedef VECTOR(VisibleVariable) VisibleVariables;

static Slot *place_of(const DebugFrame *frame, const VisibleVariable *variable) {
    return variable->place ? variable->place : &as_closure(frame->frame->base[-1])->captures[variable->index];
}

static void add_locals(Debugger *debugger, const DebugFrame *frame, VisibleVariables *list) {
    uint32_t position = frame_position(frame->frame), first = list->count;
    FOR_EACH(const VariableInfo, info, &frame->frame->function->source->variables) {
        if (info->place == PLACE_GLOBAL || position < info->start || position >= info->end) continue;
        VisibleVariable variable = {{.name = info->name},
                                    info->place == PLACE_LOCAL ? frame->frame->base + info->index : NULL,
                                    info->index,
                                    info->in_cell};
        uint32_t at = first;
        while (at < list->count && !text_equals(list->items[at].name.name, info->name)) at++;
        if (at == list->count) PUSH(debugger->scratch, list, variable);
        list->items[at] = variable; // of two with one name, the later hides the earlier
    }
}

static void add_top_level_names(Debugger *debugger, const DebugFrame *frame, VisibleVariables *list) {
    FOR_EACH(const TopLevelName, name, &debugger->loaded.compilation.names) {
        if (name->file != frame->file) continue;
        VisibleVariable variable = {*name, .place = qz_place_of(debugger->loaded.program, name)};
        variable.name.is_constant |= name->kind != EXPORT_GLOBAL;
        PUSH(debugger->scratch, list, variable);
    }
}

// ---- Showing

static Text summarise(Debugger *debugger, Value value) {
    StringBuilder builder;
    start_builder(debugger->session.vm, &builder);
    zr_build_summary(&builder, value);
    Text summary = zr_text_copy(debugger->scratch, builder_text(&builder));
    zr_discard_builder(&builder);
    return summary;
}

ValueView qz_view_value(Debugger *debugger, Text name, Value value) {
    ValueView view = {name, summarise(debugger, value), zr_type_name(value, debugger->session.vm), NO_INDEX,
                      is_array(value) ? as_array(value)->count : 0};
    if (view.element_count || is_record(value) || is_map(value)) view.handle = qz_hold(&debugger->session, value);
    return view;
}

static void add_view(Debugger *debugger, ValueViews *list, Text name, Value value) {
    ValueView view = qz_view_value(debugger, name, value);
    PUSH(debugger->scratch, list, view);
}

ValueViews qz_view_variables(Debugger *debugger, const DebugFrame *frame, bool top_level) {
    VisibleVariables visible = {0};
    ValueViews list = {0};
    ASSERT(debugger->is_stopped);
    (top_level ? add_top_level_names : add_locals)(debugger, frame, &visible);
    FOR_EACH(const VisibleVariable, variable, &visible) {
        if (top_level && (variable->name.module.size || variable->name.kind != EXPORT_GLOBAL)) continue;
        Value value = *place_of(frame, variable);
        if (variable->in_cell && is_kind(value, KIND_CELL)) value = as_cell(value)->value;
        if (value != VALUE_ABSENT) add_view(debugger, &list, variable->name.name, value);
    }
    return list;
}

ValueViews qz_view_parts(Debugger *debugger, uint32_t handle, uint32_t start, uint32_t count) {
    Session *session = &debugger->session;
    ValueViews list = {0};
    uint64_t cursor = 0;
    for (uint32_t i = is_array(qz_held(session, handle)) ? start : 0; list.count < count; i++) {
        Value whole = qz_held(session, handle), key, part; // showing a part may have moved it
        if (is_array(whole)) {
            if (i >= as_array(whole)->count) break;
            key = integer_value((int32_t)i);
            part = array_get(as_array(whole), i);
        } else if (!(is_record(whole) || is_map(whole)) || !zr_next_entry(session->vm, whole, &cursor, &key, &part)) {
            break;
        }
        if (i < start) continue;
        Text name = is_record(whole) ? zr_text_copy(debugger->scratch, string_text(key)) : summarise(debugger, key);
        add_view(debugger, &list, name, part);
    }
    return list;
}

// ---- Evaluating. A variable that has no cell is lent one, and takes back what was assigned to that.

typedef struct {
    const VisibleVariable *variable;
    uint32_t cell, original; // handles
} Loan;

typedef VECTOR(Loan) Loans;

static bool bind_variable(Debugger *debugger, const DebugFrame *frame, const VisibleVariable *variable, Loans *loans) {
    Session *session = &debugger->session;
    if (variable->name.module.size) return qz_bind(session, variable->name, reference_value(debugger->loaded.program));
    Value value = *place_of(frame, variable);
    if (variable->in_cell && is_kind(value, KIND_CELL)) return qz_bind(session, variable->name, value);
    uint32_t original = qz_hold(session, value);
    if (original == NO_INDEX || !qz_bind(session, variable->name, zr_new_cell(session->vm, qz_held(session, original))))
        return false;
    PUSH(debugger->scratch, loans, (Loan){variable, LAST(&session->holders), original});
    return true;
}

static void repay(Debugger *debugger, const DebugFrame *frame, const Loan *loan) {
    Session *session = &debugger->session;
    const VisibleVariable *variable = loan->variable;
    Value value = as_cell(qz_held(session, loan->cell))->value;
    if (value == qz_held(session, loan->original) || variable->name.is_constant) return;
    if (variable->place && variable->place == frame->frame->base + variable->index)
        frame->frame->base[variable->index] = value; // a register needs no barrier
    else
        store(session->vm, place_of(frame, variable), value);
}

Status qz_evaluate(Debugger *debugger, const DebugFrame *frame, Text code, Diagnostics *diagnostics, Value *result) {
    Session *session = &debugger->session;
    VisibleVariables visible = {0};
    Loans loans = {0};
    add_top_level_names(debugger, frame, &visible);
    add_locals(debugger, frame, &visible);
    ASSERT(debugger->is_stopped);
    session->names.count = session->holders.count = 0;
    FOR_EACH(const VisibleVariable, variable, &visible) {
        if (!bind_variable(debugger, frame, variable, &loans)) return zr_report_failure(session->vm);
    }
    Status status = qz_session_enter(session, code, diagnostics, result);
    FOR_EACH(const Loan, loan, &loans) repay(debugger, frame, loan);
    return status;
}
