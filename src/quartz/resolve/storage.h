// Closure analysis: where each variable lives, and when the closure of each declared function is made.
//
// The aim is to copy a captured variable into a flat closure, instead of sharing it through a cell. That is right if it
// never changes and already has its value when the closure is made. Statements run in the order of the source, so
// "already" is a comparison of two offsets. It holds more often the later a declared function is made, so that happens
// just before the first statement that can reach it, and not at the start of its block.
#ifndef QZ_QUARTZ_RESOLVE_STORAGE_H
#define QZ_QUARTZ_RESOLVE_STORAGE_H

#include "quartz/resolve/resolver.h"

// Settles captures, cells and globals once the whole file has been seen.
void qz_plan_storage(Resolver *resolver);

// Whether the global variable certainly has its value whenever `user` reaches a mention of it.
bool qz_is_initialised(const Symbol *global, const ResolvedFunction *user);

#endif
