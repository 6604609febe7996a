local concat, floor, setmetatable, tonumber, tostring = table.concat, math.floor, setmetatable, tonumber, tostring
local byte, find, gsub, rep, sub, upper = string.byte, string.find, string.gsub, string.rep, string.sub, string.upper

local seed = 77
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;", ['"'] = "&quot;" }

local function split(text, pattern)
  local parts = {}
  for part in text:gmatch(pattern) do parts[#parts + 1] = part end
  return parts
end

local function zeroPadded(number, width)
  local text = tostring(number)
  return rep("0", width - #text) .. text
end

local FILTERS = {
  upper = function(value) return (upper(value)) end,
  escape = function(value) return (gsub(value, '[<>&"]', ENTITIES)) end,
  count = function(value) return #value end,
  join = function(value, option) return (concat(value, option)) end,
  otherwise = function(value, option) return value or option end,
  pad = function(value, option) return (zeroPadded(value, tonumber(option))) end,
  money = function(value, option) return option .. floor(value / 100) .. "." .. zeroPadded(value % 100, 2) end,
  cut = function(value, option)
    local limit = tonumber(option)
    return #value > limit and sub(value, 1, limit) .. "..." or value
  end,
}

local function lookUp(scope, name)
  repeat
    local value = scope.names[name]
    if value ~= nil then return value end
    scope = scope.outer
  until not scope
end

local function compileExpression(text)
  local stages = split(text, "[^|]+")
  local path = split(stages[1], "[^.]+")
  local root, depth = path[1], #path
  local evaluate = function(scope)
    local value = lookUp(scope, root)
    for i = 2, depth do
      if value == nil then break end
      value = value[path[i]]
    end
    return value
  end
  for i = 2, #stages do
    local name, option = stages[i]:match("([^:]+):?(.*)")
    local filter, input = FILTERS[name] or error("unknown filter " .. name, 0), evaluate
    evaluate = function(scope) return (filter(input(scope), option)) end
  end
  return evaluate
end

local function renderAll(nodes, scope, out)
  for i = 1, #nodes do nodes[i]:render(scope, out) end
end

local Literal, Output, Condition, Loop, Include, Parser, Engine = {}, {}, {}, {}, {}, {}, {}
for _, class in ipairs { Literal, Output, Condition, Loop, Include, Parser, Engine } do class.__index = class end

local function append(out, text)
  local count = out.count + 1
  out[count], out.count = text, count
end

function Literal:render(_, out) append(out, self.text) end
function Output:render(scope, out) append(out, tostring(self.evaluate(scope) or "")) end
function Include:render(scope, out) renderAll(self.engine:load(self.name), scope, out) end

function Condition:render(scope, out)
  local value = self.evaluate(scope)
  renderAll(value and value ~= 0 and self.yes or self.no, scope, out)
end

function Loop:render(scope, out)
  local items, name, body = self.evaluate(scope), self.name, self.body
  local count = #items
  for i = 1, count do
    local names = { loop = { number = i, odd = i % 2 == 1, last = i == count }, [name] = items[i] }
    renderAll(body, { names = names, outer = scope }, out)
  end
end

function Parser:block()
  local nodes, source = {}, self.source
  while true do
    local open = find(source, "{{", self.at, true)
    local text = sub(source, self.at, open and open - 1 or -1)
    if text ~= "" then nodes[#nodes + 1] = setmetatable({ text = text }, Literal) end
    self.closer = ""
    if not open then return nodes end
    local close = find(source, "}}", open, true) or error("a tag is never closed", 0)
    self.at = close + 2
    local words = split(sub(source, open + 2, close - 1), "%S+")
    if words[1] == "else" or words[1] == "end" then
      self.closer = words[1]
      return nodes
    end
    nodes[#nodes + 1] = self:tag(words)
  end
end

function Parser:ended(node, keyword)
  if self.closer ~= "end" then error(keyword .. " has no end", 0) end
  return node
end

function Parser:tag(words)
  local keyword = words[1]
  if keyword == "if" then
    local yes = self:block()
    local no = self.closer == "else" and self:block() or {}
    return self:ended(setmetatable({ evaluate = compileExpression(words[2]), yes = yes, no = no }, Condition), "if")
  elseif keyword == "for" then
    local loop = { evaluate = compileExpression(words[4]), name = words[2], body = self:block() }
    return self:ended(setmetatable(loop, Loop), "for")
  elseif keyword == "include" then
    return setmetatable({ engine = self.engine, name = words[2] }, Include)
  end
  return setmetatable({ evaluate = compileExpression(keyword) }, Output)
end

function Engine:load(name)
  local nodes = self.compiled[name]
  if not nodes then
    local source = self.sources[name] or error("no template named " .. name, 0)
    nodes = setmetatable({ engine = self, source = source, at = 1, closer = "" }, Parser):block()
    self.compiled[name] = nodes
  end
  return nodes
end

function Engine:render(name, data)
  local out = { count = 0 }
  renderAll(self:load(name), { names = data }, out)
  return concat(out)
end

local SOURCES = {
  page = "<h1>{{ shop.name|upper }}</h1>{{ include greeting }}<p>{{ products|count }} products</p><table>" ..
    "{{ for product in products }}{{ include row }}{{ end }}</table>",
  greeting = "{{ if user }}<p>Hello, {{ user.name|escape }}!</p>{{ else }}<a href='/login'>Sign in</a>{{ end }}",
  row = "<tr class='{{ if loop.odd }}odd{{ else }}even{{ end }}'><td>{{ loop.number|pad:3 }}</td>" ..
    "<td>{{ product.name|cut:18|escape }}</td><td>{{ product.price|money:$ }}</td>" ..
    "<td>{{ if product.stock }}{{ product.stock }} left{{ else }}sold out{{ end }}</td>" ..
    "<td>{{ product.maker.name|otherwise:unknown }}</td><td>{{ product.sizes|join:/ }}</td><td>" ..
    "{{ for tag in product.tags }}<b>{{ tag|upper }}</b>{{ if loop.last }}.{{ else }}, {{ end }}{{ end }}</td></tr>\n",
  typo = "{{ shop.name|uper }}",
  unfinished = "{{ for product in products }}{{ product.name }}",
}

local WORDS = { [0] = "oak", "steel", "<new>", "lamp", "salt & pepper", "chair", '12" pan', "wool" }

local function makeProduct()
  local product = {
    name = WORDS[random(8)] .. " " .. WORDS[random(8)] .. " " .. WORDS[random(8)],
    price = 99 + random(20000),
    stock = random(5),
    sizes = { 1 + random(9), 10 + random(30) },
    tags = {},
  }
  for i = 1, random(4) do product.tags[i] = WORDS[random(8)] end
  if random(3) > 0 then product.maker = { name = "Works " .. random(50) } end
  return product
end

local pages = tonumber(arg[1]) or 2300
local catalogue, engine, size, checksum = {}, nil, 0, 0
for i = 1, 500 do catalogue[i] = makeProduct() end
for number = 0, pages - 1 do
  if number % 20 == 0 then engine = setmetatable({ sources = SOURCES, compiled = {} }, Engine) end
  local first = random(470)
  local data = { shop = { name = "Corner shop" }, products = table.move(catalogue, first + 1, first + 30, 1, {}) }
  if number % 3 > 0 then data.user = { name = "<guest " .. number .. ">" } end
  local page = engine:render("page", data)
  size = size + #page
  for at = 1, #page, 61 do checksum = (checksum * 31 + byte(page, at)) % 1000003 end
end
print(("%d characters, checksum %d"):format(size, checksum))
for _, name in ipairs { "typo", "unfinished", "missing" } do
  print((select(2, pcall(engine.render, engine, name, {}))))
end
