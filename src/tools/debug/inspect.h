// Looking into a stopped program. Only qz_evaluate runs any of its code.
#ifndef QZ_TOOLS_DEBUG_INSPECT_H
#define QZ_TOOLS_DEBUG_INSPECT_H

#include "tools/debug/debugger.h"

// A value as a front end shows it. It lasts until the stop ends.
typedef struct {
    Text name, summary;
    const char *type;
    uint32_t handle; // of the value, if it has parts; else NO_INDEX
    uint32_t element_count;
} ValueView;

typedef VECTOR(ValueView) ValueViews;

ValueView qz_view_value(Debugger *debugger, Text name, Value value);

// The variables of a call with those that it captures, or the top-level ones of its file.
ValueViews qz_view_variables(Debugger *debugger, const DebugFrame *frame, bool top_level);

// Up to `count` elements, fields or entries of a held value.
ValueViews qz_view_parts(Debugger *debugger, uint32_t handle, uint32_t start, uint32_t count);

// Runs an entry that sees the frame's names, and may assign to its variables.
Status qz_evaluate(Debugger *debugger, const DebugFrame *frame, Text code, Diagnostics *diagnostics, Value *result);

#endif
