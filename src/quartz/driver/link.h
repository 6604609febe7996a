// Puts the files of a resolved program together as one module: classes, globals, exports, the code of every function,
// and an entry that starts it all.
#ifndef QZ_QUARTZ_DRIVER_LINK_H
#define QZ_QUARTZ_DRIVER_LINK_H

#include "quartz/program/program.h"

// The program must be free of errors. The module is not to be used if this reports one. The IR of each function is
// appended to `ir_dump`, unless that is NULL.
Module *qz_link(Arena *arena, ResolvedProgram *program, TextBuilder *ir_dump);

#endif
