local floor, sort = math.floor, table.sort

local seed = 7
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function filter(items, keep)
  local kept, count = {}, 0
  for i = 1, #items do
    local item = items[i]
    if keep(item) then
      count = count + 1
      kept[count] = item
    end
  end
  return kept
end

local function map(items, change)
  local changed = {}
  for i = 1, #items do changed[i] = change(items[i]) end
  return changed
end

local function reduce(items, combine, result)
  for i = 1, #items do result = combine(result, items[i]) end
  return result
end

local function compose(first, second) return function(x) return second(first(x)) end end
local function discount(percent) return function(amount) return amount - floor(amount * percent / 100) end end
local function surcharge(fee) return function(amount) return amount + fee end end

local function query(orders, round)
  local region = round % 8
  local charge = compose(discount(round % 30), surcharge(round % 50))
  local chosen = filter(orders, function(order) return order.region ~= region end)
  local bills = map(chosen, function(order) return { id = order.id, amount = charge(order.price * order.quantity) } end)
  local largest = filter(bills, function(bill) return bill.amount > 6000 end)
  sort(largest, function(a, b)
    local left, right = a.amount, b.amount
    if left == right then return a.id < b.id end
    return left > right
  end)
  local revenue = reduce(bills, function(sum, bill) return sum + bill.amount end, 0)
  local ids = map(largest, function(bill) return bill.id end)
  return reduce(ids, function(hash, id) return (hash * 31 + id) % 1000003 end, revenue % 1000003)
end

local rounds = tonumber(arg[1]) or 750
local orders = {}
for id = 0, 3999 do
  orders[id + 1] = { id = id, region = random(8), price = 1 + random(1000), quantity = 1 + random(10) }
end
local checksum = 0
for round = 0, rounds - 1 do checksum = checksum + query(orders, round) end
print(checksum)
