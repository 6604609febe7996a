local function countFlips(order, stack, n)
  for i = 1, n do stack[i] = order[i] end
  local flips, high = 0, stack[1]
  while high ~= 1 do
    local low = 1
    repeat
      stack[low], stack[high] = stack[high], stack[low]
      low, high = low + 1, high - 1
    until low >= high
    flips, high = flips + 1, stack[1]
  end
  return flips
end

local function permute(order, turns, n)
  for last = 2, n do
    local first = order[1]
    for i = 1, last - 1 do order[i] = order[i + 1] end
    order[last] = first
    local turn = turns[last]
    if turn < last then
      turns[last] = turn + 1
      return true
    end
    turns[last] = 1
  end
  return false
end

local n = tonumber(arg[1]) or 10
local order, stack, turns = {}, {}, {}
for i = 1, n do order[i], stack[i], turns[i] = i, 1, 1 end
local checksum, sign, most = 0, 1, 0
repeat
  local flips = countFlips(order, stack, n)
  if flips > most then most = flips end
  checksum = checksum + sign * flips
  sign = -sign
until not permute(order, turns, n)
print(("checksum %d, at most %d flips"):format(checksum, most))
