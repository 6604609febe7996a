// The engines that run a program or one of its twins, which lie side by side: NAME.qz, NAME.lua, NAME.js and NAME.c.
// LuaJIT takes NAME.luajit.lua instead where there is one.
#ifndef ZR_BENCH_ENGINE_H
#define ZR_BENCH_ENGINE_H

#include "race.h"

typedef enum { QUARTZ, QUARTZ_NO_JIT, LUAJIT, LUAJIT_JOFF, LUA, NODE, NATIVE_C, ENGINE_COUNT } Engine;

#define ALL_ENGINES ((1U << ENGINE_COUNT) - 1)

// Settles `bench->engines` and `bench->node_startup`, and reports each engine's version, or that it is missing.
void zr_find_engines(Bench *bench);

const char *zr_engine_label(Engine engine);

// The path of one of our commands, such as "zircon".
const char *zr_built_command(Bench *bench, const char *name);

// The entrant for a program, given as a path under bench/ without its ending. It takes no part if the engine or the
// twin is missing. A C twin is compiled here.
Entrant zr_engine_entrant(Bench *bench, Engine engine, const char *program);

// Races a program on a set of engines, given as bits. `entrants` gets the results, by engine.
void zr_race_engines(Bench *bench, const char *program, unsigned engines, int runs, Entrant entrants[ENGINE_COUNT]);

#endif
