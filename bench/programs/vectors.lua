local sqrt, setmetatable = math.sqrt, setmetatable

local Vector = {}
Vector.__index = Vector

-- Brackets around a returned call keep it from being a tail call, too many of which make LuaJIT give up on a trace.
local function vector(x, y, z) return (setmetatable({ x = x, y = y, z = z }, Vector)) end

function Vector:plus(other) return (vector(self.x + other.x, self.y + other.y, self.z + other.z)) end
function Vector:minus(other) return (vector(self.x - other.x, self.y - other.y, self.z - other.z)) end
function Vector:times(factor) return (vector(self.x * factor, self.y * factor, self.z * factor)) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:unit() return (self:times(1 / sqrt(self:dot(self)))) end

function Vector:cross(other)
  return (vector(
    self.y * other.z - self.z * other.y,
    self.z * other.x - self.x * other.z,
    self.x * other.y - self.y * other.x
  ))
end

local UP, MAGNET, DT = vector(0.0, 1.0, 0.0), vector(0.5, -1.5, 0.25), 0.01

local function move(spark)
  local position, velocity = spark.position, spark.velocity
  local pull = MAGNET:minus(position):unit()
  local force = pull:times(9.5):plus(velocity:cross(UP):times(0.25))
  velocity = velocity:plus(force:times(DT))
  if position.y < 0 and velocity.y < 0 then velocity = velocity:minus(UP:times(2 * velocity:dot(UP))) end
  spark.velocity = velocity
  spark.position = position:plus(velocity:times(DT))
end

local steps = tonumber(arg[1]) or 12000
local sparks = {}
for i = 0, 199 do
  sparks[i + 1] = { position = vector(i / 20 - 5, 1 + i % 7, i % 11 - 5), velocity = vector(0.5, i / 100, -0.5) }
end
for _ = 1, steps do
  for i = 1, #sparks do move(sparks[i]) end
end
local sum = vector(0, 0, 0)
for _, spark in ipairs(sparks) do sum = sum:plus(spark.position) end
print(("%.6f %.6f %.6f"):format(sum.x, sum.y, sum.z))
