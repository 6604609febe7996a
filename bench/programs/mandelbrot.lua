local LIMIT = 200

local function escapeTime(cx, cy)
  local x, y = 0.0, 0.0
  for step = 0, LIMIT - 1 do
    local xx, yy = x * x, y * y
    if xx + yy > 4.0 then return step end
    y = 2.0 * x * y + cy
    x = xx - yy + cx
  end
  return LIMIT
end

local size = tonumber(arg[1]) or 900
local inside, steps = 0, 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    local taken = escapeTime(2.5 * column / size - 2, 2.5 * row / size - 1.25)
    steps = steps + taken
    if taken == LIMIT then inside = inside + 1 end
  end
end
print(("%d points inside, %d steps"):format(inside, steps))
