-- A node is the pair { left, right }: the smallest and quickest form that a table has.
local function grow(depth)
  if depth == 0 then return { false, false } end
  return { grow(depth - 1), grow(depth - 1) }
end

local function count(node)
  local left = node[1]
  if not left then return 1 end
  return 1 + count(left) + count(node[2])
end

local deepest = tonumber(arg[1]) or 15
local longLived = grow(deepest)
for depth = 4, deepest, 2 do
  local trees, nodes = math.floor(2 ^ (deepest - depth + 4)), 0
  for _ = 1, trees do nodes = nodes + count(grow(depth)) end
  print(("%d trees of depth %d: %d nodes"):format(trees, depth, nodes))
end
print(("the long-lived tree: %d nodes"):format(count(longLived)))
