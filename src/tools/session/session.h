// A machine that is given source piece by piece: what the REPL, the test runner and the debugger stand on.
//
// The session binds names to cells. An entry is compiled as a fragment (see quartz/driver/compile.h) that imports those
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

// Compiles and loads a whole program. After errors in the source, the status is STATUS_REJECTED with diagnostics.
Status qz_session_load(Session *session, SourceFile file, Diagnostics *diagnostics, LoadedProgram *loaded);

// Likewise for an entry, which it also runs. The last `;` may be left out. The result is that of a last expression.
Status qz_session_enter(Session *session, Text code, Diagnostics *diagnostics, Value *result);

// The code with a `;` after its last token, if that mends a syntax error.
Text qz_add_last_semicolon(Arena *arena, Text code);

// Whether an entry stops in the middle of something, so that more lines may complete it.
bool qz_entry_is_unfinished(Arena *arena, Text code);

// The source in which the machine's last failure lies, or NULL.
const Source *qz_failed_source(const Session *session);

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
Value *qz_place_of(const Program *program, const TopLevelName *name);

#endif
