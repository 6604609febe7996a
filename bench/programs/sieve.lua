local LARGEST = 100000

local function countPrimes(isPrime, limit)
  for i = 2, limit do isPrime[i] = true end
  local count = 0
  for i = 2, limit do
    if isPrime[i] then
      count = count + 1
      for multiple = i + i, limit, i do isPrime[multiple] = false end
    end
  end
  return count
end

local rounds = tonumber(arg[1]) or 900
local isPrime = {}
for i = 1, LARGEST do isPrime[i] = false end
local total = 0
for round = 0, rounds - 1 do total = total + countPrimes(isPrime, LARGEST - round) end
print(total)
