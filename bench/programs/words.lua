local floor, concat = math.floor, table.concat
local SYLLABLES = {
  [0] = "ka", "lo", "mi", "ra", "ten", "su", "vor", "el", "an", "is", "dur", "pe", "o", "shi", "bal", "ne",
}

local seed = 2024
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function makeWord()
  local digits = random(3 * 16 * 16 * 16)
  local syllables = 1 + digits % 3
  digits = floor(digits / 3)
  local word = SYLLABLES[digits % 16]
  for _ = 2, syllables do
    digits = floor(digits / 16)
    word = word .. SYLLABLES[digits % 16]
  end
  return word
end

local function makePage(number)
  local lines, words = {}, {}
  for line = 1, 40 do
    for i = 1, 12 do words[i] = makeWord() end
    lines[line] = makeWord():upper() .. " " .. concat(words, " ") .. " p" .. number % 100 .. "\n"
  end
  return concat(lines)
end

local pages = tonumber(arg[1]) or 2200
local counts, characters = {}, 0
for number = 0, pages - 1 do
  local page = makePage(number)
  characters = characters + #page
  for word in page:lower():gmatch("%S+") do counts[word] = (counts[word] or 0) + 1 end
end
local ranked = {}
for word in pairs(counts) do ranked[#ranked + 1] = word end
table.sort(ranked, function(a, b)
  if counts[a] ~= counts[b] then return counts[a] > counts[b] end
  return a < b
end)
print(("%d characters, %d different words"):format(characters, #ranked))
for i = 1, 5 do print(ranked[i] .. " " .. counts[ranked[i]]) end
