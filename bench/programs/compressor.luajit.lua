-- compressor.lua with the `bit` library, since LuaJIT has no bit operators.
local band, bnot, bor, bxor, lshift, rshift = bit.band, bit.bnot, bit.bor, bit.bxor, bit.lshift, bit.rshift
local byte, min = string.byte, math.min
local WINDOW, SHORTEST, LONGEST, END = 4096, 3, 34, 256
local SYMBOLS = END + 2 + LONGEST - SHORTEST

local seed = 5
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local BitWriter, BitReader, Leaf, Branch, Matcher = {}, {}, {}, {}, {}
for _, class in ipairs { BitWriter, BitReader, Leaf, Branch, Matcher } do class.__index = class end

function BitWriter:write(value, width)
  local pending, count = bor(lshift(self.pending, width), value), self.count + width
  while count >= 8 do
    count = count - 8
    local size = self.size + 1
    self.bytes[size], self.size = rshift(pending, count), size
    pending = band(pending, lshift(1, count) - 1)
  end
  self.pending, self.count = pending, count
end

function BitWriter:finish()
  if self.count > 0 then self:write(0, 8 - self.count) end
  return self.bytes
end

function BitReader:bit()
  local at = self.position
  local current = self.bytes[rshift(at, 3) + 1] or error("the data is cut short", 0)
  self.position = at + 1
  return (band(rshift(current, 7 - band(at, 7)), 1))
end

function BitReader:read(width)
  local value = 0
  for _ = 1, width do value = bor(lshift(value, 1), self:bit()) end
  return value
end

function Leaf.new(symbol, weight) return setmetatable({ symbol = symbol, weight = weight }, Leaf) end
function Leaf:assignCodes(codes, bits, width) codes[self.symbol] = { bits = bits, width = width } end

function Leaf:save(writer)
  writer:write(1, 1)
  writer:write(self.symbol, 9)
end

function Branch.new(zero, one)
  return setmetatable({ zero = zero, one = one, weight = zero.weight + one.weight, symbol = false }, Branch)
end

function Branch:assignCodes(codes, bits, width)
  self.zero:assignCodes(codes, bits * 2, width + 1)
  self.one:assignCodes(codes, bits * 2 + 1, width + 1)
end

function Branch:save(writer)
  writer:write(0, 1)
  self.zero:save(writer)
  self.one:save(writer)
end

local function loadTree(reader)
  if reader:bit() == 1 then return Leaf.new(reader:read(9), 0) end
  return Branch.new(loadTree(reader), loadTree(reader))
end

local function filled(count, value)
  local items = {}
  for i = 0, count - 1 do items[i] = value end
  return items
end

local function heavier(a, b) return a.weight > b.weight or (a.weight == b.weight and a.symbol < b.symbol) end

local function buildTree(tokens)
  local counts, nodes = filled(SYMBOLS, 0), {}
  for i = 1, #tokens do
    local symbol = tokens[i].symbol
    counts[symbol] = counts[symbol] + 1
  end
  for symbol = 0, SYMBOLS - 1 do
    if counts[symbol] > 0 then nodes[#nodes + 1] = Leaf.new(symbol, counts[symbol]) end
  end
  table.sort(nodes, heavier)
  while #nodes > 1 do
    local branch = Branch.new(table.remove(nodes), table.remove(nodes))
    local at = #nodes
    while at > 0 and nodes[at].weight <= branch.weight do at = at - 1 end
    table.insert(nodes, at + 1, branch)
  end
  return nodes[1]
end

function Matcher:hash(at)
  local data = self.data
  return (band(bxor(lshift(data[at], 7), lshift(data[at + 1], 4), data[at + 2]), WINDOW - 1))
end

function Matcher:remember(at)
  if at + SHORTEST - 1 > self.size then return end
  local hash, latest = self:hash(at), self.latest
  self.previous[band(at, WINDOW - 1)] = latest[hash]
  latest[hash] = at
end

function Matcher:longest(at, tries)
  local data, previous, limit = self.data, self.previous, min(LONGEST, self.size - at + 1)
  if limit < SHORTEST then return 0, 0 end
  local best, distance, earlier = 0, 0, self.latest[self:hash(at)]
  while tries > 0 and earlier > 0 and at - earlier < WINDOW do
    local length = 0
    while length < limit and data[earlier + length] == data[at + length] do length = length + 1 end
    if length > best then best, distance = length, at - earlier end
    earlier, tries = previous[band(earlier, WINDOW - 1)], tries - 1
  end
  return best, distance
end

local function tokenise(data)
  local size, tokens, count, at = #data, {}, 1, 1
  local matcher = { data = data, size = size, latest = filled(WINDOW, 0), previous = filled(WINDOW, 0) }
  setmetatable(matcher, Matcher)
  while at <= size do
    local length, distance = matcher:longest(at, 16)
    local symbol = END + 1 + length - SHORTEST
    if length < SHORTEST then symbol, length = data[at], 1 end
    tokens[count] = { symbol = symbol, distance = distance }
    for place = at, at + length - 1 do matcher:remember(place) end
    at, count = at + length, count + 1
  end
  tokens[count] = { symbol = END, distance = 0 }
  return tokens
end

local function pack(data)
  local tokens = tokenise(data)
  local tree, codes = buildTree(tokens), filled(SYMBOLS, false)
  tree:assignCodes(codes, 0, 0)
  local writer = setmetatable({ bytes = {}, size = 0, pending = 0, count = 0 }, BitWriter)
  tree:save(writer)
  for i = 1, #tokens do
    local token = tokens[i]
    local code = codes[token.symbol]
    writer:write(code.bits, code.width)
    if token.symbol > END then writer:write(token.distance, 12) end
  end
  return writer:finish()
end

local function unpack(bytes)
  local reader = setmetatable({ bytes = bytes, position = 0 }, BitReader)
  local tree, data, size = loadTree(reader), {}, 0
  while true do
    local node = tree
    while not node.symbol do node = reader:bit() == 0 and node.zero or node.one end
    local symbol = node.symbol
    if symbol == END then return data end
    if symbol < END then
      size = size + 1
      data[size] = symbol
    else
      local distance, length = reader:read(12), symbol - END - 1 + SHORTEST
      for i = size + 1, size + length do data[i] = data[i - distance] end
      size = size + length
    end
  end
end

local CRC_TABLE = {}
for value = 0, 255 do
  local crc = value
  for _ = 1, 8 do crc = band(crc, 1) == 1 and bxor(rshift(crc, 1), 0xEDB88320) or rshift(crc, 1) end
  CRC_TABLE[value] = crc
end

local function crc32(bytes)
  local crc = -1
  for i = 1, #bytes do crc = bxor(CRC_TABLE[band(bxor(crc, bytes[i]), 0xFF)], rshift(crc, 8)) end
  return bnot(crc) % 2 ^ 32
end

local function makeLog(lines)
  local verbs = { [0] = "GET", "GET", "PUT", "DELETE" }
  local paths = { [0] = "/index.html", "/api/orders", "/api/users/search", "/static/app.css", "/images/logo.png" }
  local data, size = {}, 0
  for _ = 1, lines do
    local line = "10.0." .. random(4) .. "." .. random(256) .. " " .. verbs[random(4)] .. " " .. paths[random(5)]
      .. " took " .. random(900) .. " ms\n"
    for at = 1, #line do data[size + at] = byte(line, at) end
    size = size + #line
  end
  return data
end

local files = tonumber(arg[1]) or 50
local before, after, checksum, packed = 0, 0, 0, {}
for _ = 1, files do
  local data = makeLog(1000)
  packed = pack(data)
  if crc32(unpack(packed)) ~= crc32(data) then error("the data came back changed") end
  before, after, checksum = before + #data, after + #packed, checksum + crc32(packed)
end
print(("%d bytes packed into %d, checksum %.0f"):format(before, after, checksum))
print((select(2, pcall(unpack, table.move(packed, 1, 500, 1, {})))))
