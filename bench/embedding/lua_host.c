#include "host.h"

#include <lua5.4/lauxlib.h>
#include <lua5.4/lualib.h>

static double finish(lua_State *lua) {
    double result = lua_tonumber(lua, -1);
    lua_close(lua);
    return result;
}

// Without its libraries, although a Zircon machine always has its own.
static double create_machines(int count) {
    int made = 0;
    for (int i = 0; i < count; i++) {
        lua_State *lua = luaL_newstate();
        made += lua != NULL;
        lua_close(lua);
    }
    return made;
}

static double create_and_run(int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        lua_State *lua = luaL_newstate();
        luaL_openlibs(lua);
        (void)luaL_dostring(lua, "return math.floor(#tostring(12.5) / 3)");
        sum += finish(lua);
    }
    return sum;
}

// A protected call, as every call into Zircon is.
static double call_script(int count) {
    lua_State *lua = luaL_newstate();
    (void)luaL_dostring(lua, "return function(a, b) return a + b end");
    double sum = 0;
    for (int i = 0; i < count; i++) {
        lua_pushvalue(lua, 1);
        lua_pushnumber(lua, sum);
        lua_pushnumber(lua, 0.5);
        if (lua_pcall(lua, 2, 1, 0)) break;
        sum = lua_tonumber(lua, -1);
        lua_pop(lua, 1);
    }
    lua_close(lua);
    return sum;
}

static int add(lua_State *lua) {
    lua_pushnumber(lua, luaL_checknumber(lua, 1) + luaL_checknumber(lua, 2));
    return 1;
}

static double call_host(int count) {
    lua_State *lua = luaL_newstate();
    luaL_loadstring(lua, "local add, n = ... local sum = 0 for _ = 1, n do sum = add(sum, 0.5) end return sum");
    lua_pushcfunction(lua, add);
    lua_pushinteger(lua, count);
    lua_pcall(lua, 2, 1, 0);
    return finish(lua);
}
