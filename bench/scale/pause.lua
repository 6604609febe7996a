-- The twin of pause.qz: `pause.lua trees|records MEGABYTES incremental|generational`. Its parts are larger, so the
-- same megabytes hold fewer of them. Its only fine clock counts processor time.

local function tree(depth)
  if depth == 0 then return {left = false, right = false} end
  return {left = tree(depth - 1), right = tree(depth - 1)}
end

local function record(id)
  return {id = id, name = "item " .. id, scores = {id, 0.5}}
end

local shapes = {
  trees = {make = function() return tree(8) end, bytes = 511 * 104 + 16, batch = 1},
  records = {make = record, bytes = 300, batch = 100},
}

collectgarbage(arg[3])
local shape = shapes[arg[1]]
local count = math.floor(tonumber(arg[2]) * 1e6 / shape.bytes)
local live = {}
for id = 0, count - 1 do live[id + 1] = shape.make(id) end

local longest, before, random = 0, os.clock(), 1
for _ = 1, count * 1.5 / shape.batch do
  for _ = 1, shape.batch do
    random = random * 48271 % 2147483647
    live[random % count + 1] = shape.make(random % count)
  end
  local now = os.clock()
  longest = math.max(longest, now - before)
  before = now
end
assert(#live == count)
print(longest)
