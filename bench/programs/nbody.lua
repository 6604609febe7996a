local sqrt = math.sqrt

local function body(mass, radius, tilt)
  local speed = radius > 0 and 1 / sqrt(radius) or 0.0
  return { mass = mass, x = radius, y = 0.0, z = radius * tilt, vx = 0.0, vy = speed, vz = speed * tilt }
end

local function advance(bodies, dt)
  local count = #bodies
  for i = 1, count do
    local a = bodies[i]
    local x, y, z, vx, vy, vz, mass = a.x, a.y, a.z, a.vx, a.vy, a.vz, a.mass
    for j = i + 1, count do
      local b = bodies[j]
      local dx, dy, dz = x - b.x, y - b.y, z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      local onA, onB = b.mass * pull, mass * pull
      vx, vy, vz = vx - dx * onA, vy - dy * onA, vz - dz * onA
      b.vx = b.vx + dx * onB
      b.vy = b.vy + dy * onB
      b.vz = b.vz + dz * onB
    end
    a.vx, a.vy, a.vz = vx, vy, vz
    a.x, a.y, a.z = x + dt * vx, y + dt * vy, z + dt * vz
  end
end

local function energy(bodies)
  local total = 0.0
  for i, a in ipairs(bodies) do
    total = total + 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      total = total - a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
    end
  end
  return total
end

local steps = tonumber(arg[1]) or 2200000
local bodies = {
  body(1.0, 0.0, 0.0),
  body(0.001, 5.2, 0.02),
  body(0.0003, 9.5, -0.04),
  body(0.00004, 19.2, 0.01),
  body(0.00005, 30.1, -0.03),
}
print(("%.14f"):format(energy(bodies)))
for _ = 1, steps do advance(bodies, 0.01) end
print(("%.14f"):format(energy(bodies)))
