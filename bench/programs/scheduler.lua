local ceil, floor, setmetatable = math.ceil, math.floor, setmetatable
local TEAMS = { [0] = "engine", "editor", "network", "audio", "tools" }

local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

-- Inherited methods are copied, so that a call never walks a chain of metatables.
local function class(parent)
  local methods = {}
  for name, method in pairs(parent or {}) do methods[name] = method end
  methods.__index = methods
  return methods
end

local Heap = class()

function Heap.new(comesFirst) return setmetatable({ comesFirst = comesFirst, items = {}, count = 0 }, Heap) end

function Heap:add(item)
  local items, comesFirst, at = self.items, self.comesFirst, self.count + 1
  self.count = at
  while at > 1 do
    local parent = floor(at / 2)
    if not comesFirst(item, items[parent]) then break end
    items[at] = items[parent]
    at = parent
  end
  items[at] = item
end

function Heap:take()
  local items, comesFirst, count = self.items, self.comesFirst, self.count - 1
  local first, moved, at = items[1], items[count + 1], 1
  items[count + 1], self.count = nil, count
  while 2 * at <= count do
    local child = 2 * at
    if child < count and comesFirst(items[child + 1], items[child]) then child = child + 1 end
    if not comesFirst(items[child], moved) then break end
    items[at] = items[child]
    at = child
  end
  if count > 0 then items[at] = moved end
  return first
end

local JobFailure = class()

local Job = class()

local function newJob(methods, id, kind, size)
  local job = {
    id = id, kind = kind, size = size, team = TEAMS[random(5)], priority = random(4),
    dependents = {}, waitingFor = 0, attempts = 0, readyAt = 0,
  }
  return (setmetatable(job, methods))
end

function Job:after(other)
  local dependents = other.dependents
  dependents[#dependents + 1] = self
  self.waitingFor = self.waitingFor + 1
end

function Job:duration(worker) return (ceil(self.size / worker.speed)) end
function Job:finish() end

local Compile = class(Job)

function Compile.new(id)
  local job = newJob(Compile, id, "compile", 20 + random(200))
  job.unit = job.team .. "/unit" .. random(40)
  return job
end

function Compile:duration(worker) return worker.cache[self.unit] and 2 or Job.duration(self, worker) end
function Compile:finish(worker) worker.cache[self.unit] = self.id end

local Link = class(Job)

function Link.new(id, inputs)
  local job = newJob(Link, id, "link", 15 * #inputs)
  for i = 1, #inputs do job:after(inputs[i]) end
  return job
end

function Link:duration(worker) return 5 + Job.duration(self, worker) end

local Test = class(Job)

function Test.new(id, program)
  local job = newJob(Test, id, "test", 10 + random(90))
  job:after(program)
  return job
end

function Test:finish(worker)
  if random(100) ~= 0 then return end
  local reason = worker.speed < 3 and "timeout" or "flaky"
  error(setmetatable({ message = "job " .. self.id .. ": " .. reason, reason = reason }, JobFailure))
end

local Farm = class()

local function earlier(a, b) return a.time < b.time or (a.time == b.time and a.order < b.order) end

function Farm.new(comesFirst, workers)
  local idle = {}
  for i = 1, workers or 12 do idle[i] = { speed = 1 + (i - 1) % 4, cache = {} } end
  local events, ready = Heap.new(earlier), Heap.new(comesFirst)
  return setmetatable({ now = 0, posted = 0, events = events, ready = ready, listeners = {}, idle = idle }, Farm)
end

function Farm:on(name, listener)
  self.listeners[name] = self.listeners[name] or {}
  table.insert(self.listeners[name], listener)
end

function Farm:emit(name, subject)
  local listeners = self.listeners[name]
  for i = 1, #listeners do listeners[i](subject) end
end

function Farm:post(delay, kind, subject, worker)
  self.posted = self.posted + 1
  self.events:add { time = self.now + delay, order = self.posted, kind = kind, subject = subject, worker = worker }
end

function Farm:release(job)
  job.readyAt = self.now
  self.ready:add(job)
end

function Farm:complete(job, worker)
  self.idle[#self.idle + 1] = worker
  local succeeded, failure = pcall(job.finish, job, worker)
  if not succeeded then
    if getmetatable(failure) ~= JobFailure then error(failure, 0) end
    self:emit("failed", failure)
    self:post(10 * job.attempts, "retry", job)
    return
  end
  self:emit("finished", job)
  local dependents = job.dependents
  for i = 1, #dependents do
    local dependent = dependents[i]
    dependent.waitingFor = dependent.waitingFor - 1
    if dependent.waitingFor == 0 then self:release(dependent) end
  end
end

function Farm:dispatch()
  local idle, ready = self.idle, self.ready
  local free = #idle
  while free > 0 and ready.count > 0 do
    local job, worker = ready:take(), idle[free]
    idle[free] = nil
    free = free - 1
    job.attempts = job.attempts + 1
    self:emit("started", job)
    self:post(job:duration(worker), "done", job, worker)
  end
end

function Farm:run()
  local events = self.events
  while events.count > 0 do
    local event = events:take()
    local kind = event.kind
    self.now = event.time
    if kind == "done" then
      self:complete(event.subject, event.worker)
    elseif kind == "call" then
      event.subject()
    else
      self:release(event.subject)
    end
    self:dispatch()
  end
end

local function submitBuild(farm, firstId)
  local units, count = {}, 4 + random(20)
  for i = 1, count do units[i] = Compile.new(firstId + i - 1) end
  local program = Link.new(firstId + count, units)
  for i = 1, 8 do Test.new(firstId + count + i, program) end
  for i = 1, count do farm:release(units[i]) end
end

local function describe(totals)
  local parts = {}
  for name, total in pairs(totals) do parts[#parts + 1] = ("%s %d"):format(name, total) end
  table.sort(parts)
  return table.concat(parts, ", ")
end

local function simulate(title, comesFirst, builds)
  seed = 1
  local farm, waited, counts, submitted = Farm.new(comesFirst), {}, {}, 0
  local function count(name) counts[name] = (counts[name] or 0) + 1 end
  farm:on("started", function(job) waited[job.team] = (waited[job.team] or 0) + farm.now - job.readyAt end)
  farm:on("finished", function(job) count(job.kind) end)
  farm:on("failed", function(failure) count(failure.reason) end)

  local function submit()
    submitBuild(farm, submitted * 100)
    submitted = submitted + 1
    if submitted % 50 == 0 then
      for _, worker in ipairs(farm.idle) do worker.cache = {} end
    end
    if submitted < builds then farm:post(random(90), "call", submit) end
  end
  farm:post(0, "call", submit)
  farm:run()
  print(("%s: done at %d; %s"):format(title, farm.now, describe(counts)))
  print("waited: " .. describe(waited))
end

local builds = tonumber(arg[1]) or 2500
simulate("oldest first", function(a, b) return a.id < b.id end, builds)
simulate("smallest first", function(a, b) return a.size < b.size or (a.size == b.size and a.id < b.id) end, builds)
simulate("by priority", function(a, b)
  return a.priority > b.priority or (a.priority == b.priority and a.id < b.id)
end, builds)
