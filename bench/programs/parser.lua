local byte, sub, tonumber = string.byte, string.sub, tonumber
local NAMES = { [0] = "x", "y", "rate", "total", "width", "offset" }
local OPERATORS = { [0] = " + ", " - ", " * ", " / " }

local seed = 99
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function writeExpression(depth)
  local choice = depth == 0 and random(2) or 2 + random(6)
  if choice == 0 then return tostring(random(1000)) end
  if choice == 1 then return NAMES[random(6)] end
  local first = writeExpression(depth - 1)
  if choice == 2 then return "(" .. first .. ")" end
  if choice == 3 then return "-max(" .. first .. ", " .. writeExpression(depth - 1) .. ")" end
  return first .. OPERATORS[random(4)] .. writeExpression(depth - 1)
end

local Parser = {}
Parser.__index = Parser

function Parser.new(source)
  local parser = setmetatable({ source = source, at = 1, kind = "", text = "" }, Parser)
  parser:advance()
  return parser
end

function Parser:advance()
  local source, at = self.source, self.at
  local c = byte(source, at)
  while c == 32 or c == 10 do
    at = at + 1
    c = byte(source, at)
  end
  local start = at
  if not c then
    self.kind = "end"
  elseif c >= 48 and c <= 57 then
    repeat
      at = at + 1
      c = byte(source, at)
    until c < 48 or c > 57
    self.kind, self.text = "number", sub(source, start, at - 1)
  elseif c >= 97 and c <= 122 then
    repeat
      at = at + 1
      c = byte(source, at)
    until c < 97 or c > 122
    self.kind, self.text = "name", sub(source, start, at - 1)
  else
    self.kind = sub(source, at, at)
    at = at + 1
  end
  self.at = at
end

function Parser:accept(kind)
  if self.kind ~= kind then return false end
  self:advance()
  return true
end

function Parser:expect(kind)
  local text = self.text
  if not self:accept(kind) then error("expected " .. kind .. " at " .. self.at) end
  return text
end

function Parser:program()
  local statements = {}
  while self.kind ~= "end" do
    local name = self:expect("name")
    self:expect("=")
    statements[#statements + 1] = { name = name, value = self:sum() }
    self:expect(";")
  end
  return statements
end

function Parser:sum()
  local left, operator = self:product(), self.kind
  while operator == "+" or operator == "-" do
    self:advance()
    left = { kind = "binary", operator = operator, left = left, right = self:product() }
    operator = self.kind
  end
  return left
end

function Parser:product()
  local left, operator = self:operand(), self.kind
  while operator == "*" or operator == "/" do
    self:advance()
    left = { kind = "binary", operator = operator, left = left, right = self:operand() }
    operator = self.kind
  end
  return left
end

function Parser:operand()
  if self.kind == "number" then return { kind = "number", value = tonumber(self:expect("number")) } end
  if self:accept("-") then return { kind = "negate", operand = self:operand() } end
  if self:accept("(") then
    local inner = self:sum()
    self:expect(")")
    return inner
  end
  local name = self:expect("name")
  if not self:accept("(") then return { kind = "variable", name = name } end
  local operands = { (self:sum()) }
  while self:accept(",") do operands[#operands + 1] = self:sum() end
  self:expect(")")
  return { kind = "call", name = name, operands = operands }
end

local function digest(node)
  local kind = node.kind
  if kind == "number" then return node.value end
  if kind == "variable" then return #node.name end
  if kind == "negate" then return digest(node.operand) + 1 end
  if kind == "binary" then return (digest(node.left) * 3 + digest(node.right) + byte(node.operator)) % 65521 end
  local sum, operands = 0, node.operands
  for i = 1, #operands do sum = sum + digest(operands[i]) end
  return sum
end

local rounds = tonumber(arg[1]) or 60
local lines = {}
for line = 1, 500 do lines[line] = NAMES[random(6)] .. " = " .. writeExpression(4) .. ";\n" end
local source, checksum = table.concat(lines), 0
for _ = 1, rounds do
  local statements = Parser.new(source):program()
  for i = 1, #statements do checksum = checksum + digest(statements[i].value) end
end
print(("%d characters, checksum %d"):format(#source, checksum))
