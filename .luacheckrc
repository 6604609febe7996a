-- The benchmark twins run on both LuaJIT and Lua 5.4, so they may use the library of either.
std = "max"
-- A method need not use its receiver.
self = false
