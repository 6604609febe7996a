local floor, min = math.floor, math.min
local EMPTY, BLACK, WHITE, WALL, PASS, UNBOUNDED = 0, 1, 2, 3, 0, 1000000
local DIRECTIONS = { -11, -10, -9, -1, 1, 9, 10, 11 }
local CORNER_VALUES = { { 100, -20, 10, 5 }, { -20, -50, -2, -2 }, { 10, -2, 1, 1 }, { 5, -2, 1, 0 } }

local seed = 8
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function filled(count, value)
  local items = {}
  for i = 0, count - 1 do items[i] = value end
  return items
end

local SQUARES, VALUES, KEYS = {}, filled(100, 0), filled(300, 0)
for row = 1, 8 do
  for column = 1, 8 do
    local square = 10 * row + column
    SQUARES[#SQUARES + 1] = square
    VALUES[square] = CORNER_VALUES[min(row, 9 - row)][min(column, 9 - column)]
    KEYS[100 * BLACK + square] = random(0x400000)
    KEYS[100 * WHITE + square] = random(0x400000)
  end
end

local Board = {}
Board.__index = Board

function Board.new()
  local board = setmetatable({ cells = filled(100, WALL), hash = 0 }, Board)
  for i = 1, 64 do board.cells[SQUARES[i]] = EMPTY end
  board:put(44, WHITE)
  board:put(45, BLACK)
  board:put(54, BLACK)
  board:put(55, WHITE)
  return board
end

function Board:put(square, colour)
  local cells = self.cells
  self.hash = self.hash + KEYS[100 * colour + square] - KEYS[100 * cells[square] + square]
  cells[square] = colour
end

local function captures(cells, square, step, colour)
  local count, at, other = 0, square + step, 3 - colour
  while cells[at] == other do at, count = at + step, count + 1 end
  return cells[at] == colour and count or 0
end

local function isLegal(cells, square, colour)
  if cells[square] ~= EMPTY then return false end
  for i = 1, 8 do
    if captures(cells, square, DIRECTIONS[i], colour) > 0 then return true end
  end
  return false
end

function Board:moves(colour)
  local cells, moves, count = self.cells, {}, 0
  for i = 1, 64 do
    local square = SQUARES[i]
    if isLegal(cells, square, colour) then
      count = count + 1
      moves[count] = square
    end
  end
  return moves
end

function Board:play(square, colour)
  local cells, turned, count = self.cells, {}, 0
  for direction = 1, 8 do
    local step = DIRECTIONS[direction]
    for i = 1, captures(cells, square, step, colour) do
      count = count + 1
      turned[count] = square + i * step
    end
  end
  for i = 1, count do self:put(turned[i], colour) end
  self:put(square, colour)
  return { square = square, colour = colour, turned = turned }
end

function Board:undo(move)
  local turned, other = move.turned, 3 - move.colour
  self:put(move.square, EMPTY)
  for i = 1, #turned do self:put(turned[i], other) end
end

function Board:lead(colour)
  local cells, lead = self.cells, 0
  for i = 1, 64 do
    local cell = cells[SQUARES[i]]
    if cell ~= EMPTY then lead = lead + (cell == colour and 1 or -1) end
  end
  return lead
end

local Player = {}
Player.__index = Player

function Player.new(name, depth, evaluate)
  local player = { name = name, depth = depth, evaluate = evaluate, known = {}, best = PASS, positions = 0, points = 0 }
  return setmetatable(player, Player)
end

function Player:choose(board, colour)
  self.known = {}
  for depth = 1, self.depth do self:search(board, colour, depth, -UNBOUNDED, UNBOUNDED, false) end
  return self.best
end

local function settles(entry, alpha, beta)
  if entry.bound == "lower" then return entry.score >= beta end
  return entry.bound ~= "upper" or entry.score <= alpha
end

-- The hint is an upvalue of one comparer, since LuaJIT compiles no code that makes a closure.
local hint
local function promise(square) return (square == hint and 1000 or VALUES[square]) * 100 - square end
local function morePromising(a, b) return promise(a) > promise(b) end

function Player:search(board, colour, depth, alpha, beta, passed)
  self.positions = self.positions + 1
  if depth == 0 then return (self.evaluate(board, colour)) end
  local key = board.hash * 2 + colour
  local entry = self.known[key]
  if entry and entry.depth >= depth and settles(entry, alpha, beta) then return entry.score end

  local moves = board:moves(colour)
  if #moves == 0 then
    if passed then return 1000 * board:lead(colour) end
    return -self:search(board, 3 - colour, depth, -beta, -alpha, true)
  end
  hint = entry and entry.move or PASS
  table.sort(moves, morePromising)

  local best, bestMove, bound = -UNBOUNDED, PASS, "upper"
  for i = 1, #moves do
    local move = board:play(moves[i], colour)
    local score = -self:search(board, 3 - colour, depth - 1, -beta, -alpha, false)
    board:undo(move)
    if score > best then
      best, bestMove = score, moves[i]
      if score >= beta then
        bound = "lower"
        break
      elseif score > alpha then
        alpha, bound = score, "exact"
      end
    end
  end
  self.known[key] = { depth = depth, score = best, move = bestMove, bound = bound }
  self.best = bestMove
  return best
end

local function positional(board, colour)
  local cells, score = board.cells, 0
  for i = 1, 64 do
    local square = SQUARES[i]
    local cell = cells[square]
    if cell == colour then
      score = score + VALUES[square]
    elseif cell ~= EMPTY then
      score = score - VALUES[square]
    end
  end
  return score
end

local function mobile(board, colour)
  return positional(board, colour) + 8 * (#board:moves(colour) - #board:moves(3 - colour))
end

local function nameOf(square) return string.char(96 + square % 10) .. floor(square / 10) end

local function playGame(black, white)
  local board, record, colour, passes = Board.new(), {}, BLACK, 0
  while passes < 2 do
    local moves = board:moves(colour)
    if #moves == 0 then
      passes = passes + 1
    else
      local player = colour == BLACK and black or white
      local square = #record < 4 and moves[1 + random(#moves)] or player:choose(board, colour)
      board:play(square, colour)
      record[#record + 1] = nameOf(square)
      passes = 0
    end
    colour = 3 - colour
  end
  local lead, ending = board:lead(BLACK), table.concat(record, " ", #record - 3)
  black.points, white.points = black.points + lead, white.points - lead
  print(("%s against %s: %d, ending %s"):format(black.name, white.name, lead, ending))
end

local games = tonumber(arg[1]) or 3
local players = {
  Player.new("greedy", 4, Board.lead), Player.new("positional", 4, positional), Player.new("mobile", 3, mobile),
}
for game = 0, games - 1 do playGame(players[game % 3 + 1], players[(game + 1) % 3 + 1]) end
for _, player in ipairs(players) do
  print(("%s: %d points, %d positions"):format(player.name, player.points, player.positions))
end
