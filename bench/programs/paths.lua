local floor = math.floor
local PLACES = 20000

local seed = 42
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local PriorityQueue = {}
PriorityQueue.__index = PriorityQueue

function PriorityQueue:add(entry)
  local entries, at, cost = self.entries, self.count + 1, entry.cost
  self.count = at
  while at > 1 do
    local parent = floor(at / 2)
    local above = entries[parent]
    if above.cost <= cost then break end
    entries[at] = above
    at = parent
  end
  entries[at] = entry
end

function PriorityQueue:takeCheapest()
  local entries, count = self.entries, self.count - 1
  local cheapest, last = entries[1], entries[count + 1]
  entries[count + 1] = nil
  self.count = count
  if count == 0 then return cheapest end
  local at, child, cost = 1, 2, last.cost
  while child <= count do
    if child < count and entries[child + 1].cost < entries[child].cost then child = child + 1 end
    local below = entries[child]
    if cost <= below.cost then break end
    entries[at] = below
    at, child = child, 2 * child
  end
  entries[at] = last
  return cheapest
end

local function buildRoads()
  local roads = {}
  for place = 1, PLACES do
    local out = { { to = place % PLACES + 1, length = 1 + random(100) } }
    for i = 2, 5 do out[i] = { to = 1 + random(PLACES), length = 1 + random(100) } end
    roads[place] = out
  end
  return roads
end

local function distancesFrom(start, roads)
  local distances = {}
  for place = 1, PLACES do distances[place] = 1000000000 end
  local queue = setmetatable({ entries = {}, count = 0 }, PriorityQueue)
  distances[start] = 0
  queue:add { place = start, cost = 0 }
  while queue.count > 0 do
    local entry = queue:takeCheapest()
    local place, reached = entry.place, entry.cost
    if reached <= distances[place] then
      local out = roads[place]
      for i = 1, #out do
        local road = out[i]
        local to, cost = road.to, reached + road.length
        if cost < distances[to] then
          distances[to] = cost
          queue:add { place = to, cost = cost }
        end
      end
    end
  end
  return distances
end

local searches = tonumber(arg[1]) or 8
local roads = buildRoads()
local total, farthest = 0, 0
for _ = 1, searches do
  local distances = distancesFrom(1 + random(PLACES), roads)
  for place = 1, PLACES do
    local distance = distances[place]
    total = total + distance
    if distance > farthest then farthest = distance end
  end
end
print(("total %d, farthest %d"):format(total, farthest))
