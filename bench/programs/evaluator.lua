-- Gives the constructor of a class with up to three named fields and the method `run`.
local function class(run, first, second, third)
  local methods = { run = run }
  methods.__index = methods
  return function(a, b, c)
    local node = { [first] = a }
    if second then node[second] = b end
    if third then node[third] = c end
    return setmetatable(node, methods)
  end
end

local function binary(run) return class(run, "left", "right") end

local Constant = class(function(self) return self.value end, "value")
local Variable = class(function(self, slots) return slots[self.slot] end, "slot")
local Add = binary(function(self, slots) return self.left:run(slots) + self.right:run(slots) end)
local Multiply = binary(function(self, slots) return self.left:run(slots) * self.right:run(slots) end)
local Remainder = binary(function(self, slots) return self.left:run(slots) % self.right:run(slots) end)
local Less = binary(function(self, slots) return self.left:run(slots) < self.right:run(slots) end)
local Store = class(function(self, slots) slots[self.slot] = self.value:run(slots) end, "slot", "value")

local function Assign(variable, value) return Store(variable.slot, value) end

local Block = class(function(self, slots)
  local statements = self.statements
  for i = 1, #statements do statements[i]:run(slots) end
end, "statements")

local If = class(function(self, slots)
  if self.condition:run(slots) then self.yes:run(slots) else self.no:run(slots) end
end, "condition", "yes", "no")

local While = class(function(self, slots)
  local condition, body = self.condition, self.body
  while condition:run(slots) do body:run(slots) end
end, "condition", "body")

local limit = tonumber(arg[1]) or 40000
local start, value, steps, longest, total = Variable(1), Variable(2), Variable(3), Variable(4), Variable(5)
local one = Constant(1)
local step = If(
  Less(Remainder(value, Constant(2)), one),
  Assign(value, Multiply(value, Constant(0.5))),
  Assign(value, Add(Multiply(value, Constant(3)), one))
)
local chain = Block {
  Assign(start, Add(start, one)),
  Assign(value, start),
  Assign(steps, Constant(0)),
  While(Less(one, value), Block { step, Assign(steps, Add(steps, one)) }),
  If(Less(longest, steps), Assign(longest, steps), Block {}),
  Assign(total, Add(total, steps)),
}
local slots = { 0, 0, 0, 0, 0 }
While(Less(start, Constant(limit)), chain):run(slots)
print(("longest chain %d, %d steps in all"):format(longest:run(slots), total:run(slots)))
