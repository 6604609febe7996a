// A sampling profiler that needs no signals.
//
// All code, interpreted or native, polls the limits many times a millisecond, and its calls can be traced there. Now
// and then a poll takes a sample, which stands for all the time since the last. Polls lie at calls, at the back edges
// of loops and in the library, so those are the lines that time is charged to.
#ifndef QZ_TOOLS_RUN_PROFILER_H
#define QZ_TOOLS_RUN_PROFILER_H

#include "vm/vm.h"

typedef struct Profile Profile;

// Its clock starts now.
Profile *qz_new_profile(Arena *arena);

// For VmOptions.on_poll, with the profile as context.
void qz_sample(ZrVm *vm, void *context);

// The tables by function and by line.
void qz_write_profile(TextBuilder *out, Profile *profile);

// A line for each stack: its calls from the outermost on, joined by `;`, and its microseconds.
void qz_write_folded_stacks(TextBuilder *out, Profile *profile);

#endif
