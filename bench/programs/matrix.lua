local function matrix(n, scale)
  local rows = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = scale * (i - j) / (i + j - 1) end
    rows[i] = row
  end
  return rows
end

local function multiply(a, b)
  local n, product = #a, {}
  for i = 1, n do
    local left, row = a[i], {}
    for j = 1, n do row[j] = 0.0 end
    for k = 1, n do
      local factor, right = left[k], b[k]
      for j = 1, n do row[j] = row[j] + factor * right[j] end
    end
    product[i] = row
  end
  return product
end

local n = tonumber(arg[1]) or 660
local sum = 0.0
for _, row in ipairs(multiply(matrix(n, 0.5), matrix(n, -1.5))) do
  for j = 1, n do sum = sum + row[j] end
end
print(("%.6f"):format(sum))
