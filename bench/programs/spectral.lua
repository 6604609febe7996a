local function entry(i, j)
  local diagonal = i + j - 1
  return 1.0 / (diagonal * (diagonal - 1) * 0.5 + i)
end

local function multiply(vector, result, n)
  for i = 1, n do
    local sum = 0.0
    for j = 1, n do sum = sum + entry(i, j) * vector[j] end
    result[i] = sum
  end
end

local function multiplyTransposed(vector, result, n)
  for i = 1, n do
    local sum = 0.0
    for j = 1, n do sum = sum + entry(j, i) * vector[j] end
    result[i] = sum
  end
end

local function dot(a, b)
  local sum = 0.0
  for i = 1, #a do sum = sum + a[i] * b[i] end
  return sum
end

local n = tonumber(arg[1]) or 2200
local u, v, scratch = {}, {}, {}
for i = 1, n do u[i] = 1.0 end
for _ = 1, 10 do
  multiply(u, scratch, n)
  multiplyTransposed(scratch, v, n)
  multiply(v, scratch, n)
  multiplyTransposed(scratch, u, n)
end
print(("%.12f"):format(math.sqrt(dot(u, v) / dot(v, v))))
