// A machine that is given source piece by piece: what the REPL, the test runner and the debugger stand on.
//
// The session binds names to cells. An entry is compiled as a fragment (quartz/program/options.h) that imports those
// cells, and what it declares goes into them. Declaring a name again fills the same cell, so older functions see the
// change.
#ifndef QZ_TOOLS_SESSION_SESSION_H
#define QZ_TOOLS_SESSION_SESSION_H

#include "quartz/driver/compile.h"
#include "vm/vm.h"

typedef struct {
    Compilation compilation;
    Program *program;
} LoadedProgram;

// It must stay in place while it is open.
typedef struct {
    Arena *arena;
    ZrVm *vm;
    CompileOptions options;
    Library library;
    TopLevelNames names;
    IndexVector holders; // for each name, the handle of its cell; for a module's member, of its program
    VECTOR(LoadedProgram) loaded;
    uint32_t entry_count;
} Session;

void qz_open_session(Session *session, Arena *arena, VmOptions machine, CompileOptions compiler);
void qz_close_session(Session *session);

// Does `work`, and closes the session even if memory runs out meanwhile.
void qz_work_in_session(Session *session, void (*work)(void *context), void *context);

// Compiles and loads a whole program. After errors in the source, the status is STATUS_REJECTED with diagnostics.
Status qz_session_load(Session *session, SourceFile file, Diagnostics *diagnostics, LoadedProgram *loaded);

// Likewise for an entry, which it also runs. The last `;` may be left out. The result is that of a last expression.
Status qz_session_enter(Session *session, Text code, Diagnostics *diagnostics, Value *result);

// Says why something failed: the diagnostics, which it empties, or else the machine's last failure.
void qz_explain_failure(TextBuilder *out, const Session *session, Diagnostics *diagnostics, bool colour);

// A handle keeps a value alive, and finds it wherever it has moved. NO_INDEX if the machine's memory ran out.
uint32_t qz_hold(Session *session, Value value);
Value qz_held(const Session *session, uint32_t handle);

// Drops all names and handles.
void qz_clear_session(Session *session);

// Binds a name, in place of whatever it meant. False if the machine's memory ran out.
bool qz_bind(Session *session, TopLevelName name, Value holder);

// VALUE_ABSENT if the name is not bound, or has no value yet.
Value qz_bound_value(const Session *session, Text module, Text name);

// Where a loaded program keeps one of its top-level names.
Slot *qz_place_of(const Program *program, const TopLevelName *name);

#endif
