local abs, floor, max, min = math.abs, math.floor, math.max, math.min

local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local function tabulate(count, make)
  local items = {}
  for i = 1, count do items[i] = make(i) end
  return items
end

local Variable = class()

function Variable:allows(value) return value >= self.low and value <= self.high and self.allowed[value] end

function Variable:exclude(value)
  local low, high, allowed = self.low, self.high, self.allowed
  if value < low or value > high or not allowed[value] then return true end
  if self.size == 1 then return false end
  local solver, watchers = self.solver, self.watchers
  local depth = solver.depth + 1
  solver.trail[depth], solver.depth = { variable = self, value = value }, depth
  allowed[value] = false
  while not allowed[low] do low = low + 1 end
  while not allowed[high] do high = high - 1 end
  self.low, self.high, self.size = low, high, self.size - 1
  for i = 1, #watchers do solver:schedule(watchers[i]) end
  return true
end

function Variable:keepWithin(low, high)
  while self.low < low do
    if not self:exclude(self.low) then return false end
  end
  while self.high > high do
    if not self:exclude(self.high) then return false end
  end
  return true
end

function Variable:restore(value)
  self.allowed[value] = true
  self.size, self.low, self.high = self.size + 1, min(self.low, value), max(self.high, value)
end

local Distinct = class()

function Distinct.new(variables, offsets)
  offsets = offsets or tabulate(#variables, function() return 0 end)
  return setmetatable({ variables = variables, queued = false, offsets = offsets }, Distinct)
end

function Distinct:propagate()
  local variables, offsets = self.variables, self.offsets
  local count = #variables
  for i = 1, count do
    local variable = variables[i]
    if variable.size == 1 then
      local taken = variable.low + offsets[i]
      for j = 1, count do
        if j ~= i and not variables[j]:exclude(taken - offsets[j]) then return false end
      end
    end
  end
  return true
end

local Sum = class()

function Sum.new(variables, total, weights)
  weights = weights or tabulate(#variables, function() return 1 end)
  return setmetatable({ variables = variables, queued = false, total = total, weights = weights }, Sum)
end

function Sum:propagate()
  local variables, weights, total = self.variables, self.weights, self.total
  local least, most = 0, 0
  for i = 1, #variables do
    local variable, weight = variables[i], weights[i]
    local low, high = variable.low, variable.high
    if weight <= 0 then low, high = high, low end
    least, most = least + weight * low, most + weight * high
  end
  if least > total or most < total then return false end
  for i = 1, #variables do
    local variable, weight = variables[i], weights[i]
    local size = abs(weight)
    local rise, fall = floor((total - least) / size), floor((most - total) / size)
    if weight <= 0 then rise, fall = fall, rise end
    if not variable:keepWithin(variable.high - fall, variable.low + rise) then return false end
  end
  return true
end

local Less = class()

function Less.new(smaller, larger) return setmetatable({ variables = { smaller, larger }, queued = false }, Less) end

function Less:propagate()
  local smaller, larger = self.variables[1], self.variables[2]
  return smaller:keepWithin(0, larger.high - 1) and larger:keepWithin(smaller.low + 1, larger.high)
end

local Solver = class()

function Solver:variable(low, high)
  local allowed = {}
  for value = 0, high do allowed[value] = true end
  local variable = { solver = self, allowed = allowed, low = low, high = high, size = high - low + 1, watchers = {} }
  table.insert(self.variables, variable)
  return setmetatable(variable, Variable)
end

function Solver:require(constraint)
  for _, variable in ipairs(constraint.variables) do table.insert(variable.watchers, constraint) end
  self:schedule(constraint)
end

function Solver:schedule(constraint)
  if constraint.queued then return end
  constraint.queued = true
  local waiting = self.waiting + 1
  self.queue[waiting], self.waiting = constraint, waiting
end

function Solver:propagate(consistent)
  local queue = self.queue
  while self.waiting > 0 do
    local constraint = queue[self.waiting]
    self.waiting = self.waiting - 1
    constraint.queued = false
    consistent = consistent and constraint:propagate()
  end
  return consistent
end

function Solver:undoTo(mark)
  local trail = self.trail
  for i = self.depth, mark + 1, -1 do
    local change = trail[i]
    change.variable:restore(change.value)
  end
  self.depth = mark
end

function Solver:mostConstrained()
  local variables, best = self.variables, nil
  for i = 1, #variables do
    local size = variables[i].size
    if size > 1 and (not best or size < best.size) then best = variables[i] end
  end
  return best
end

function Solver:search(found)
  local variable = self:mostConstrained()
  if not variable then return found() end
  for value = variable.low, variable.high do
    if variable:allows(value) then
      local mark = self.depth
      self.guesses = self.guesses + 1
      local wantsMore = not self:propagate(variable:keepWithin(value, value)) or self:search(found)
      self:undoTo(mark)
      if not wantsMore then return false end
    end
  end
  return true
end

local function queens(solver, n)
  local rows = tabulate(n, function() return solver:variable(0, n - 1) end)
  solver:require(Distinct.new(rows))
  solver:require(Distinct.new(rows, tabulate(n, function(i) return i end)))
  solver:require(Distinct.new(rows, tabulate(n, function(i) return n - i end)))
end

local function magicSquare(solver, n)
  local cells = tabulate(n * n, function() return solver:variable(1, n * n) end)
  local function line(first, step)
    return Sum.new(tabulate(n, function(i) return cells[first + (i - 1) * step] end), floor(n * (n * n + 1) / 2))
  end
  solver:require(Distinct.new(cells))
  for i = 1, n do
    solver:require(line((i - 1) * n + 1, 1))
    solver:require(line(i, n))
  end
  solver:require(line(1, n + 1))
  solver:require(line(n, n - 1))
  solver:require(Less.new(cells[1], cells[n]))
  solver:require(Less.new(cells[n], cells[n * n - n + 1]))
end

local function wordSum(solver, words)
  local weights, letters, leads = {}, {}, {}
  for i, word in ipairs(words) do
    local place = i == #words and -1 or 1
    leads[word:sub(1, 1)] = true
    for letter in word:reverse():gmatch(".") do
      if not weights[letter] then table.insert(letters, letter) end
      weights[letter] = (weights[letter] or 0) + place
      place = place * 10
    end
  end
  local digits = tabulate(#letters, function(i) return solver:variable(leads[letters[i]] and 1 or 0, 9) end)
  solver:require(Distinct.new(digits))
  solver:require(Sum.new(digits, 0, tabulate(#letters, function(i) return weights[letters[i]] end)))
end

local function solve(title, pose, limit)
  local solver = setmetatable({ variables = {}, trail = {}, depth = 0, queue = {}, waiting = 0, guesses = 0 }, Solver)
  pose(solver)
  local count, first, variables = 0, "none", solver.variables
  local function found()
    if count == 0 then first = table.concat(tabulate(#variables, function(i) return variables[i].low end), " ") end
    count = count + 1
    return count < (limit or 1000000)
  end
  if solver:propagate(true) then solver:search(found) end
  print(("%s: %d solutions in %d guesses, first %s"):format(title, count, solver.guesses, first))
end

local n = tonumber(arg[1]) or 10
solve("queens", function(solver) queens(solver, n) end)
solve("magic square", function(solver) magicSquare(solver, 4) end, 4 * n * n)
solve("money", function(solver) wordSum(solver, { "send", "more", "money" }) end)
solve("sixty", function(solver) wordSum(solver, { "forty", "ten", "ten", "sixty" }) end)
