-- Plans a pass at one cut-off. Each message has one place throughout, so the steps of a person can be repeated.
local list = require "roomgen.base.list"
local moves = require "roomgen.methods.truncated.moves"
local plan_builder = require "roomgen.plan.builder"
local rational = require "roomgen.base.rational"
local steps = require "roomgen.plan.steps"

local planner = {}

--- Within a layer: each kind is written once nothing else has to read it.
local WRITING_ORDER = { closed = 1, open = 2, fresh = 3, half = 4 }

---@class Kept a message, and what it stands for
---@field name string
---@field kind string
---@field layer integer
---@field birth integer for an open one in a sum, the parity of the place of the cycle's first person

--- The plan of one pass at one cut-off. The runner adds the last three fields.
---@class TruncatedPlan: Plan
---@field pass Pass
---@field cutoff integer
---@field gives integer[] for each of its results, the one of the question that it adds to
---@field contour Contour
---@field words integer doubles in a real
---@field lanes integer nodes in a vector

---@class Planning
---@field pass Pass
---@field sizes table<boolean, {values: number, work: number}> by whether a message has w
---@field messages table<string, Message> by name
---@field live table<string, Kept> by name
---@field rows {name: string, steps: Step[], opens: integer?, closes: integer?}[]

--- Follows runtime/truncated/layout.c, for a message without w and one with it.
---@param cutoff integer
---@return table<boolean, {values: number, work: number}>
function planner.sizes(cutoff)
  local blocks, factors = { [0] = 1 }, { [0] = 0 } -- by weight: the monomials in P_3, P_4, ...; their factors
  for k = 3, cutoff do
    for weight = k, cutoff do
      factors[weight] = (factors[weight] or 0) + (factors[weight - k] or 0) + (blocks[weight - k] or 0)
      blocks[weight] = (blocks[weight] or 0) + (blocks[weight - k] or 0)
    end
  end
  local sheet, open = { values = 0.0, work = 0.0 }, { values = 0.0, work = 0.0 }
  for weight = 0, cutoff do
    for slack = 0, cutoff - weight do
      local values, work = (slack + 2) ^ 2 // 4, 0
      for e = 0, slack // 2 do
        work = work + 4 * (slack + 1 - 2 * e) * (slack + 1)
      end
      work, values = work * (blocks[weight] or 0) + 4 * values * (factors[weight] or 0), values * (blocks[weight] or 0)
      for _, size in ipairs { open, slack == cutoff - weight and sheet or nil } do
        size.values, size.work = size.values + values, size.work + work
      end
    end
  end
  return { [false] = sheet, [true] = open }
end

---@param self Planning
---@param name string
---@return Message
local function message_of(self, name)
  local has_w = name:find("^open") ~= nil
  self.messages[name] = self.messages[name] or list.with(steps.flat(self.sizes[has_w].values), { marked = has_w })
  return self.messages[name]
end

---@param self Planning
---@param op string
---@param ... any
local function call(self, op, ...)
  local work = op == "take" and self.sizes[(...).marked].work or 0
  table.insert(self.rows[#self.rows].steps, { op = op, inputs = {}, outputs = {}, arguments = { ... }, work = work })
end

---@param kind string
---@param layer integer
---@param birth? integer
---@return Kept
local function kept(kind, layer, birth)
  local name = ("%s %d%s"):format(kind, layer, kind == "open" and " " .. birth or "")
  return { name = name, kind = kind, layer = layer, birth = birth or 0 }
end

--- Where these moves lead from the live messages, in the order of writing. Each target has its sources by move.
---@param self Planning
---@param table_of_moves Move[]
---@param place integer of the person; only its parity matters
---@return {state: Kept, sources: table<string, {state: Kept, move: Move}[]>}[]
local function targets_of(self, table_of_moves, place)
  local targets = {}
  for _, move in ipairs(table_of_moves) do
    local kind = moves.KINDS[move[1]]
    for _, from in ipairs(kind.from) do
      for birth = 0, from == "open" and 1 or 0 do
        local source = self.live[kept(from, move.from, birth).name]
        if source and (not move.parity or (place - birth + 1) % 2 == move.parity) then
          local state = kept(kind.to, move.to, from == "fresh" and (place - 1) % 2 or birth)
          local rank = 10 * WRITING_ORDER[kind.to] - 100 * move.to + (kind.to == "open" and state.birth or 0)
          targets[rank] = targets[rank] or { state = state, sources = {} }
          local sources = targets[rank].sources[move[1]] or {}
          table.insert(sources, source.name == state.name and 1 or #sources + 1, { state = source, move = move })
          targets[rank].sources[move[1]] = sources
        end
      end
    end
  end
  return list.map(list.sorted_keys(targets), function(rank)
    return targets[rank]
  end)
end

--- Adds up the sources of one kind of move in `out`, and takes the person out of that.
---@param self Planning
---@param out Message
---@param sources {state: Kept, move: Move}[]
local function take(self, out, sources)
  local kind = moves.KINDS[sources[1].move[1]]
  for index, source in ipairs(sources) do
    local input, over_r = message_of(self, source.state.name), kind.chooses and self.pass.moves and " | RG_OVER_R" or ""
    if input ~= out then
      call(self, "carry", out, input, source.move.weight, (index > 1 and "RG_ADD" or "RG_SET") .. over_r)
    end
  end
  call(self, "take", out, kind.is_at_the_end and "RG_AT_THE_END" or "RG_INTEGRATE", sources[1].move.power or kind.power)
end

--- A new closed message waits aside while its layer still reads the old one.
---@param self Planning
---@param table_of_moves Move[]
---@param place integer
---@param who string
local function add_person(self, table_of_moves, place, who)
  local targets, live, made, waiting = targets_of(self, table_of_moves, place), {}, {}, nil
  table.insert(self.rows, { steps = {} })
  for index, target in ipairs(targets) do
    local state = target.state
    local out = message_of(self, state.kind == "closed" and self.live[state.name] and "aside" or state.name)
    for position, name in ipairs(list.sorted_keys(target.sources)) do
      local sources = target.sources[name]
      local between = state.kind == "closed" and message_of(self, name == "finish" and sources[1].state.name or "work")
      take(self, between or out, sources)
      if between then
        call(self, "carry", out, between, 1, (position > 1 and "RG_ADD" or "RG_SET") .. " | RG_NO_LINK")
      end
      made[name] = true
    end
    live[state.name], waiting = state, out == self.messages.aside and state or waiting
    if waiting and (not targets[index + 1] or targets[index + 1].state.layer < state.layer) then
      call(self, "carry", message_of(self, waiting.name), self.messages.aside, 1, "RG_SET")
      waiting = nil
    end
  end
  call(self, "next_person")
  self.live, self.rows[#self.rows].name = live, who .. ": " .. table.concat(list.sorted_keys(made), ", ")
end

---@param self Planning
---@param times integer
---@param add_rows fun()
local function repeated(self, times, add_rows)
  local first = #self.rows + 1
  if times > 0 then
    add_rows()
  end
  if times > 1 then
    self.rows[first].opens, self.rows[#self.rows].closes = times, (self.rows[#self.rows].closes or 0) + 1
  end
end

--- Once the same messages are live as two people earlier, the steps repeat.
---@param self Planning
local function add_sum(self)
  local people, table_of_moves, history, place = self.pass.people, self.pass.moves or {}, {}, 1
  while place <= people do
    history[place] = table.concat(list.sorted_keys(self.live), ",")
    local times = history[place] == history[place - 2] and (people - place + 1) // 2 or 0
    repeated(self, times, function()
      for first = place, place + 1 do
        add_person(self, table_of_moves, first, first .. (times > 1 and (", %d, ..."):format(first + 2) or ""))
      end
    end)
    if times == 0 then
      add_person(self, table_of_moves, place, tostring(place))
    end
    place = place + math.max(2 * times, 1)
  end
end

---@param self Planning
local function add_cycles(self)
  local counts = assert(self.pass.type).counts
  for _, length in ipairs(list.sorted_keys(counts)) do
    ---@param kind string
    ---@param power? integer
    local function add(kind, power)
      add_person(self, { list.with(moves.new(kind, 0), { power = power }) }, 1, length .. "-cycle")
    end
    local marked = length == 2 and self.pass.has_extra_x and 1 or 0
    for index, times in ipairs(length > 1 and { marked, counts[length] - marked } or {}) do
      repeated(self, times, function()
        add(length == 2 and "pair" or "begin", index == 1 and 1 or nil)
        for _, more in ipairs(length > 2 and { 1, length - 3 } or {}) do -- the first of them takes the fresh message
          repeated(self, more, function()
            add("go on")
          end)
        end
        add(length == 2 and "finish" or "close")
      end)
    end
  end
end

---@param pass Pass
---@param cutoff integer
---@param title string
---@return TruncatedPlan
function planner.plan(pass, cutoff, title)
  local start, builder, gives = kept("closed", 0), plan_builder.new(title), {}
  local self = { pass = pass, sizes = planner.sizes(cutoff), messages = {}, live = { [start.name] = start } }
  self.rows = { { name = "start", steps = {} } }
  call(self, "one", message_of(self, start.name));
  (pass.type and add_cycles or add_sum)(self)
  table.insert(self.rows, { name = "end", steps = {} })
  for _, layer in ipairs(list.sorted_keys(pass.results)) do
    if self.live[kept("closed", layer).name] then
      call(self, "result", #gives, message_of(self, kept("closed", layer).name))
      gives[#gives + 1] = pass.results[layer]
    end
  end
  local all = list.map(list.sorted_keys(self.messages), function(name)
    return self.messages[name]
  end)
  local first, last = self.rows[1].steps[1], self.rows[#self.rows].steps
  first.outputs, first.family, (last[#last] or first).inputs = all, "truncated", all
  local times = { [0] = 1 }
  for _, planned in ipairs(self.rows) do
    local row = builder:row(planned.name)
    times[#times + 1] = planned.opens and planned.opens * times[#times]
    row.opens, row.closes, row.times = planned.opens, planned.closes, times[#times]
    for _, step in ipairs(planned.steps) do
      step.work = step.work * row.times
      row.values = row.values + (step.op == "take" and step.arguments[1].values or 0)
      builder:append(step)
    end
    row.note = ("%d value%s"):format(row.values, row.values == 1 and "" or "s")
    for _ = 1, planned.closes or 0 do
      times[#times] = nil
    end
  end
  for _ in ipairs(gives) do
    builder:result(nil, rational(1), 0)
  end
  return list.with(builder:finish(), { method = "truncated", cutoff = cutoff, pass = pass, gives = gives })
end

return planner
