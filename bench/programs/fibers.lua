local wrap, yield = coroutine.wrap, coroutine.yield

local function countTo(limit)
  return wrap(function()
    for i = 1, limit do yield(i) end
  end)
end

local function withoutMultiples(source, divisor)
  return wrap(function()
    for value in source do
      if value % divisor ~= 0 then yield(value) end
    end
  end)
end

local function hanoi(discs)
  if discs > 1 then hanoi(discs - 1) end
  yield(discs)
  if discs > 1 then hanoi(discs - 1) end
end

local function total(fiber)
  local sum = 0
  for value in fiber do sum = sum + value end
  return sum
end

local rounds = tonumber(arg[1]) or 160
local piped, walked, tasks = 0, 0, 0
for _ = 1, rounds do
  piped = piped + total(withoutMultiples(withoutMultiples(countTo(10000), 3), 5))
  walked = walked + total(wrap(function() hanoi(13) end))
  for _ = 1, 1000 do tasks = tasks + total(countTo(5)) end
end
print(("%d %d %d"):format(piped, walked, tasks))
