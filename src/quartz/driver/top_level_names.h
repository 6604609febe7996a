// The list of a program's top-level names, by which the REPL, the test runner and the debugger find their values.
#ifndef QZ_QUARTZ_DRIVER_TOP_LEVEL_NAMES_H
#define QZ_QUARTZ_DRIVER_TOP_LEVEL_NAMES_H

#include "quartz/program/program.h"

TopLevelNames qz_list_names(Arena *arena, const ResolvedProgram *program);

#endif
