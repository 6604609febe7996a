// The debugger, apart from how it talks to its user.
//
// The program is compiled without optimising and runs under a watcher (see vm/vm.h), which sees every instruction. To
// stop is to call the front end from there: the program waits on the C stack, with its frames intact, until that call
// returns. Without a debugger there is no watcher, and no instruction that would call one.
#ifndef QZ_TOOLS_DEBUG_DEBUGGER_H
#define QZ_TOOLS_DEBUG_DEBUGGER_H

#include "tools/session/session.h"
#include "vm/objects/fiber.h"

enum { MOST_DEBUG_FRAMES = 1000 };

typedef enum { STOP_ENTRY, STOP_BREAKPOINT, STOP_STEP, STOP_PAUSE, STOP_ERROR } StopReason;

// How the program goes on after a stop.
typedef enum {
    RESUME_NOT_YET, // before the start, this stops at the first line; to a front end, it means that the stop lasts
    RESUME_CONTINUE,
    RESUME_STEP_IN,
    RESUME_STEP_OVER,
    RESUME_STEP_OUT,
    RESUME_QUIT,
} ResumeMode;

typedef struct {
    Text full_path;
    const Source *source;
    bool *has_code, *has_breakpoint; // by line
} DebugFile;

typedef struct {
    Text name;
    uint32_t file;
    Position position;
    const Frame *frame;
} DebugFrame;

typedef struct Debugger Debugger;

struct Debugger {
    // For the front end to set.
    ResumeMode (*on_stop)(Debugger *debugger, StopReason reason);
    void *context;
    ResumeMode resume_mode;
    bool stops_on_errors;
    atomic_bool wants_pause;

    Session session;
    LoadedProgram loaded;
    DebugFile *files; // in the order of Module.files
    uint32_t file_count;

    // During a stop. Handles of the session last as long.
    Arena *scratch;
    VECTOR(DebugFrame) frames; // the innermost first
    bool is_stopped, has_failed;

    uint32_t step_depth; // where the step began
    uint32_t jump;       // the instruction that ran last, if it may have jumped; else NO_INDEX
};

// The front end's fields must be set by then.
void qz_open_debugger(Debugger *debugger, Arena *arena, VmOptions machine, CompileOptions compiler);
Status qz_debug_load(Debugger *debugger, SourceFile file, Diagnostics *diagnostics);

// By any path to it, or by its name alone. NULL if it is no part of the program.
DebugFile *qz_find_debug_file(Debugger *debugger, Arena *arena, Text path);

// The first line with code from `line` on, or 0.
uint32_t qz_line_with_code(const DebugFile *file, uint32_t line);

#endif
