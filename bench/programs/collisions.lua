local floor, huge, max, min, sqrt, setmetatable = math.floor, math.huge, math.max, math.min, math.sqrt, setmetatable
local SIDE, CELL = 400, 16

local seed = 314
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local Point = {}
Point.__index = Point

-- Brackets around a returned call keep it from being a tail call, too many of which make LuaJIT give up on a trace.
local function point(x, y) return (setmetatable({ x = x, y = y }, Point)) end

function Point:plus(other) return (point(self.x + other.x, self.y + other.y)) end
function Point:minus(other) return (point(self.x - other.x, self.y - other.y)) end
function Point:times(factor) return (point(self.x * factor, self.y * factor)) end
function Point:dot(other) return self.x * other.x + self.y * other.y end
function Point:length() return (sqrt(self:dot(self))) end

local function move(self, dt)
  local velocity, reach = self.velocity, self.reach
  local centre = self.centre:plus(velocity:times(dt))
  local x, y = centre.x, centre.y
  if (x < reach and velocity.x < 0) or (x > SIDE - reach and velocity.x > 0) then velocity.x = -velocity.x end
  if (y < reach and velocity.y < 0) or (y > SIDE - reach and velocity.y > 0) then velocity.y = -velocity.y end
  self.centre = centre
end

local Circle, Polygon = { move = move }, { move = move }
Circle.__index, Polygon.__index = Circle, Polygon

local function newShape(methods, id, kind, reach)
  return setmetatable({
    id = id, kind = kind, reach = reach, mass = reach * reach,
    centre = point(10.5 + random(SIDE - 20), 10.25 + random(SIDE - 20)),
    velocity = point(random(200) / 10 - 9.95, random(200) / 10 - 9.95),
    axes = {},
  }, methods)
end

function Circle:project(axis)
  local middle = self.centre:dot(axis)
  return middle - self.reach, middle + self.reach
end

local function newPolygon(id, kind, corners)
  local reach = 0
  for _, corner in ipairs(corners) do reach = max(reach, corner:length()) end
  local polygon = newShape(Polygon, id, kind, reach)
  polygon.corners = corners
  for i, corner in ipairs(corners) do
    local edge = corners[i % #corners + 1]:minus(corner)
    local normal = point(edge.y, -edge.x)
    polygon.axes[i] = normal:times(1 / normal:length())
  end
  return polygon
end

function Polygon:project(axis)
  local corners, low, high = self.corners, huge, -huge
  for i = 1, #corners do
    local distance = corners[i]:dot(axis)
    low, high = min(low, distance), max(high, distance)
  end
  local middle = self.centre:dot(axis)
  return middle + low, middle + high
end

local function newBox(id, x, y)
  local box = newPolygon(id, "box", { point(-x, -y), point(x, -y), point(x, y), point(-x, y) })
  box.axes = { box.axes[1], box.axes[2] }
  return box
end

local function makeShape(id)
  local size, choice = 2.5 + random(30) / 10, random(6)
  if choice <= 2 then return newShape(Circle, id, "circle", size) end
  if choice <= 4 then return newBox(id, size, choice == 3 and size or size / 2) end
  return newPolygon(id, "wedge", { point(-size, -size / 2), point(size, -size / 3), point(size / 4, size) })
end

-- Not a closure, since LuaJIT compiles no code that makes one.
local function overlapsAlong(axis, a, b, between, contact)
  local firstLow, firstHigh = a:project(axis)
  local secondLow, secondHigh = b:project(axis)
  local depth = min(firstHigh - secondLow, secondHigh - firstLow)
  if depth < contact.depth then
    contact.depth = depth
    contact.normal = axis:dot(between) < 0 and axis:times(-1) or axis
  end
  return depth > 0
end

local function overlapsAlongAll(axes, a, b, between, contact)
  for i = 1, #axes do
    if not overlapsAlong(axes[i], a, b, between, contact) then return false end
  end
  return true
end

local function findContact(a, b)
  local between = b.centre:minus(a.centre)
  local distance, reach = between:length(), a.reach + b.reach
  if distance >= reach or distance == 0 then return nil end
  local direction = between:times(1 / distance)
  if a.kind == "circle" and b.kind == "circle" then return { normal = direction, depth = reach - distance } end
  local contact = { normal = direction, depth = huge }
  return overlapsAlong(direction, a, b, between, contact)
    and overlapsAlongAll(a.axes, a, b, between, contact)
    and overlapsAlongAll(b.axes, a, b, between, contact)
    and contact
end

local function bounce(a, b, contact)
  local normal, share = contact.normal, b.mass / (a.mass + b.mass)
  a.centre = a.centre:minus(normal:times(contact.depth * share / 2))
  b.centre = b.centre:plus(normal:times(contact.depth * (1 - share) / 2))
  local approach = a.velocity:minus(b.velocity):dot(normal)
  if approach <= 0 then return end
  a.velocity = a.velocity:minus(normal:times(2 * approach * share))
  b.velocity = b.velocity:plus(normal:times(2 * approach * (1 - share)))
end

local function cellOf(position) return floor(position / CELL) + 8 end

local function insert(cells, shape, meet)
  local x, y, reach = shape.centre.x, shape.centre.y, shape.reach
  local top, bottom = cellOf(y - reach), cellOf(y + reach)
  for column = cellOf(x - reach), cellOf(x + reach) do
    for row = top, bottom do
      local key = column * 1024 + row
      local cell = cells[key]
      if cell then
        local count = #cell
        for i = 1, count do meet(cell[i], shape) end
        cell[count + 1] = shape
      else
        cells[key] = { shape }
      end
    end
  end
end

local World = {}
World.__index = World

function World:candidates()
  local shapes, cells, seen, found, count = self.shapes, {}, {}, {}, 0
  local function meet(a, b)
    local key = a.id * 4096 + b.id
    if seen[key] then return end
    seen[key] = true
    count = count + 1
    found[count] = { key = key, a = a, b = b }
  end
  for i = 1, #shapes do insert(cells, shapes[i], meet) end
  return found
end

function World:countHit(a, b)
  local name = a.kind < b.kind and a.kind .. " and " .. b.kind or b.kind .. " and " .. a.kind
  self.hits[name] = (self.hits[name] or 0) + 1
end

function World:step(dt)
  local shapes, touching = self.shapes, {}
  for i = 1, #shapes do shapes[i]:move(dt) end
  local candidates = self:candidates()
  for i = 1, #candidates do
    local pair = candidates[i]
    local a, b = pair.a, pair.b
    self.tested = self.tested + 1
    local contact = findContact(a, b)
    if contact then
      bounce(a, b, contact)
      touching[pair.key] = true
      if not self.touching[pair.key] then self:countHit(a, b) end
    end
  end
  self.touching = touching
end

local steps = tonumber(arg[1]) or 280
local world = setmetatable({ shapes = {}, touching = {}, tested = 0, hits = {} }, World)
for i = 1, 600 do world.shapes[i] = makeShape(i - 1) end
for _ = 1, steps do world:step(0.05) end
local lines, sum = {}, point(0, 0)
for name, count in pairs(world.hits) do lines[#lines + 1] = name .. ": " .. count end
table.sort(lines)
print(table.concat(lines, "\n"))
for _, shape in ipairs(world.shapes) do sum = sum:plus(shape.centre) end
print(("%d pairs tested, centres add up to %.4f, %.4f"):format(world.tested, sum.x, sum.y))
