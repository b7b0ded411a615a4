-- Chooses an order as cotengra does: it searches on a model of the cost for as long as the job is
-- worth, and then plans the best few exactly.
--
-- A "second" here is a count of moves or multiply-adds at the fixed rates below. No clock is read.
local annealing = require "roomgen.order.annealing"
local cost = require "roomgen.order.cost"
local list = require "roomgen.base.list"
local model = require "roomgen.order.model"
local progress = require "roomgen.base.progress"
local treewidth = require "roomgen.model.treewidth"

local choice = {}

local SECONDS = {
  annealed_move = 2.5e-7,
  multiply_add = 7e-10,
  listed_move = 6e-7,
  compiled_move = 7e-7,
  planned_vertex = 4e-5,
}
local EDGES_A_PRIME = 11
local BYTES_A_HELD_MOVE = 50 -- before any C text

-- How long to search, in seconds and in shares of them.
local QUICK_JOB = 0.03 -- it gets no search
local SEARCH_SHARE, LONG_JOB = 0.25, 2 -- beyond a long job, the share is of the root of its time
local FRUITLESS_SHARE, FRUITFUL_GAIN = 0.3, 0.9 -- of that, unless the cost has come down so far
local UNFIT_SEARCH, DOUBTFUL_SEARCH, ANNEAL_SEARCH = 0.4, 1, 0.8
local LEAN_SEARCH = { trial = 0.2, time = 0.45, bytes = 0.7 } -- when each stage ends
local PATTERN_GAIN = 10 -- times fewer moves to list
-- A sweep is as many moves as vertices. A longer search has both more runs and longer ones.
local SWEEPS_TO_RUNS, LEAST_SWEEPS, MOST_SWEEPS = 16, 60, 3000

-- Times the limits: from where the model cannot tell that an order fits, and from where no search gains enough.
local DOUBTFUL, OUT_OF_REACH = 0.3, 1e7
local MOST_BYTES = 2 ^ 37 -- the limit if the budget is larger, or an export has none

-- How long to plan orders exactly, and how much worse than the leader one may look.
local PLANNING_SHARE, LEAST_PLANNING, LEAN_PLANNING, ANNEAL_PLANNING = 0.1, 0.02, 0.5, 0.7
local MODEL_SLACK, NEARBY_SLACK = 2.5, 1.3
local NEARLY_FULL = 0.8 -- of the budget, which the gaps of the arena and the program may fill
local NEARBY_SHARE = 0.25 -- tries for each order that there is time to plan

---@class Choice
---@field graph Graph
---@field options OrderOptions
---@field annealer Annealer
---@field planned table<string, boolean> by key
---@field best? {forecast: Forecast, cost: Cost} of those that were planned
local Choice = {}
Choice.__index = Choice

---@param graph Graph
---@param work number
---@return number
local function arithmetic_seconds(graph, work)
  return work * (2 + graph.edge_count // EDGES_A_PRIME) * SECONDS.multiply_add
end

---@param graph Graph
---@param forecast Forecast
---@return number
local function job_seconds(graph, forecast)
  return arithmetic_seconds(graph, forecast.work) + forecast.moves * (SECONDS.listed_move + SECONDS.compiled_move)
end

---@param seconds number
---@return number
local function tempered(seconds)
  return math.min(seconds, math.sqrt(seconds * LONG_JOB))
end

---@param expected Forecast|Cost
---@return number
local function bytes_of(expected)
  return 4 * expected.memory + cost.BYTES_A_MOVE * expected.moves
end

---@param forecast Forecast
---@return number
local function planning_seconds(forecast)
  return #forecast.order * SECONDS.planned_vertex + forecast.moves * SECONDS.listed_move
end

--- Whatever the aim, an order is of no use if its states are too many to list. That begins to count at
--- half the allowance, as the model may be out by so much.
---@param graph Graph
---@param aim Aim|"time"|"bytes"
---@return Goal
local function goal_of(graph, aim)
  local safe_moves = graph.atlas and graph.atlas.allowance / 2 or math.huge
  return {
    score = function(forecast)
      local score = aim == "time" and job_seconds(graph, forecast) or aim == "bytes" and bytes_of(forecast)
      local risk = math.max(forecast.moves / safe_moves, 1)
      return (score or forecast[aim]) * risk * risk * risk
    end,
    prices = function(best)
      return best.moves > safe_moves and { work = 1 / best.work, moves = 3 / best.moves }
        or aim == "memory" and { squared_values = 1 }
        or aim == "bytes" and { squared_values = 2 / best.memory, moves = cost.BYTES_A_MOVE }
        or { work = 1 }
    end,
  }
end

--- How many times over the limits the best order seems to be.
---@return number
function Choice:excess()
  local best, atlas = self.annealer.ranked[1], self.graph.atlas
  local memory = math.min(self.options.memory or MOST_BYTES, MOST_BYTES)
  return math.max(bytes_of(best) / memory, atlas and best.moves / atlas.allowance or 0)
end

---@return boolean
function Choice:is_hopeless()
  return self:excess() > model.MARGIN
end

--- The seconds of search that the best order so far deserves.
---@param first Forecast the best before any search
---@return number
function Choice:deserved(first)
  local best, effort = self.annealer.ranked[1], self.options.effort
  local job = job_seconds(self.graph, best)
  local saved = math.max(job_seconds(self.graph, first) - job, 0) -- a search may spend some of what it has won
  local seconds = SEARCH_SHARE * tempered(job + math.min(saved / 2, job))
  if effort * job_seconds(self.graph, first) < QUICK_JOB then
    return 0
  elseif self:is_hopeless() then
    return math.min(seconds, UNFIT_SEARCH)
  elseif self:excess() > DOUBTFUL then -- a refusal may follow, so only gains keep it going
    local while_gaining = 3 * self.annealer.gained_at * SECONDS.annealed_move / effort
    return math.min(seconds, DOUBTFUL_SEARCH, math.max(UNFIT_SEARCH, while_gaining))
  end
  return best.score < FRUITFUL_GAIN * first.score and seconds or FRUITLESS_SHARE * seconds
end

--- On a long strip a plain order repeats itself, and so has few moves to list. If an annealed order of no more
--- work loses by its moves alone, so will all others.
---@param annealed Forecast
---@return boolean
function Choice:needs_pattern(annealed)
  local best = self.annealer.ranked[1]
  return annealed.work <= best.work
    and annealed.moves > PATTERN_GAIN * best.moves
    and self.annealer.goal.score(annealed) > MODEL_SLACK * best.score
end

---@param least number seconds in all, even if the job deserves less
---@param most? number even if it deserves more
function Choice:search(least, most)
  local annealer, first, n = self.annealer, self.annealer.ranked[1], #self.graph.variables
  local enough = 200.0 * n * n * n -- moves; a small graph has few trees
  local bar <close> = progress.new("searching for an order")
  while self:excess() < OUT_OF_REACH do
    local seconds = math.min(math.max(self:deserved(first), least), most or math.huge)
    local moves = self.options.effort * math.min(seconds / SECONDS.annealed_move, enough)
    local run = n * math.floor(math.max(LEAST_SWEEPS, math.min(math.sqrt(SWEEPS_TO_RUNS * moves / n), MOST_SWEEPS)))
    if annealer.spent + run > moves then
      break
    end
    bar:update(annealer.spent / moves)
    if self:needs_pattern(annealer:run(run)) then
      break
    end
  end
end

---@param a Cost
---@param b Cost
---@return boolean
function Choice:is_better(a, b)
  if a.is_estimate ~= b.is_estimate then
    return b.is_estimate
  end
  return cost.is_lower(a, b, self.options.minimize)
end

--- Costs an order exactly, unless that has been done, and only as far as it may yet be the best.
---@param forecast Forecast
function Choice:plan(forecast)
  local best = self.best
  if not self.planned[forecast.key] then
    local tally = cost.of_order(self.graph, forecast.order, nil, function(so_far)
      return best and (so_far.is_estimate or self:is_better(best.cost, so_far))
    end)
    local wins = not best or not tally.is_estimate and self:is_better(tally, best.cost)
    self.planned[forecast.key], self.best = true, wins and { forecast = forecast, cost = tally } or best
  end
end

---@return Forecast
function Choice:leader()
  return self.best and self.best.forecast or self.annealer.ranked[1]
end

--- Plans an order beside the leader, if it has a chance.
---@param rival Forecast
---@param slack number
---@param seconds number that are left
---@return number seconds spent; the leader is free, as its tables serve the plan that follows
function Choice:challenge(rival, slack, seconds)
  local leader, score = self:leader(), self.annealer.goal.score
  local price = planning_seconds(rival)
  local has_room = (rival.moves + leader.moves) * BYTES_A_HELD_MOVE < (self.options.memory or math.huge)
  local is_new = rival ~= leader and not self.planned[rival.key]
  if not (is_new and has_room and price <= seconds and score(rival) <= slack * score(leader)) then
    return 0
  end
  self:plan(leader)
  if bytes_of(self.best.cost) > NEARLY_FULL * (self.options.memory or math.huge) then
    return seconds -- a refusal may follow, and need not wait for a quicker order
  end
  self:plan(rival)
  return price
end

--- Plans the best few, and with time to spare, orders near the best of them.
---@param seconds number
---@param explores? boolean
---@return integer[]
function Choice:settle(seconds, explores)
  local annealer, left = self.annealer, seconds
  local bar <close> = progress.new("comparing orders")
  if self.best then
    self:plan(annealer.ranked[1])
  end
  for _, rival in ipairs(annealer.ranked) do
    left = left - self:challenge(rival, MODEL_SLACK, left)
    bar:update(1 - left / seconds)
  end
  local tries = explores and NEARBY_SHARE * left // (#self.graph.variables * SECONDS.planned_vertex) or 0
  while tries > 0 and left > self:leader().moves * SECONDS.listed_move do
    tries, left = tries - 1, left - self:challenge(annealer:near(self:leader().order), NEARBY_SLACK, left)
    bar:update(1 - left / seconds)
  end
  if self.graph.atlas and self.best then
    self.graph.atlas:keep(self.best.cost.state.atlas)
  end
  return self:leader().order
end

--- What `auto` does.
---@return integer[]
function Choice:suit_the_job()
  self:search(0)
  local seconds = PLANNING_SHARE * tempered(arithmetic_seconds(self.graph, self.annealer.ranked[1].work))
  return self:settle(LEAST_PLANNING + (self:excess() > 1 and 0 or self.options.effort * seconds))
end

---@param graph Graph
---@param starts integer[][]
---@param options OrderOptions
---@param aim Aim|"time"|"bytes"
---@return Choice? none if there is nothing to search, or all is too wide for the model
local function new(graph, starts, options, aim)
  local annealer = #graph.variables > 1 and annealing.new(graph, starts, goal_of(graph, aim), options.seed)
  local self = { graph = graph, options = options, annealer = annealer, planned = {} }
  return annealer and setmetatable(self, Choice) or nil
end

---@param graph Graph
---@param starts integer[][]
---@return integer[]
local function without_model(graph, starts)
  local widths = list.map(starts, function(order)
    return treewidth.width(graph, order)
  end)
  return starts[graph.atlas and list.positions(widths)[math.min(table.unpack(widths))] or 1]
end

--- The first order of an integral is planned in any case, since that is quick: no choice is worse.
---@param graph Graph
---@param starts integer[][]
---@param options OrderOptions
---@param decide fun(self: Choice): integer[]
---@return integer[]
local function choose(graph, starts, options, decide)
  local self = new(graph, starts, options, options.minimize == "memory" and "memory" or "time")
  if not self then
    return without_model(graph, starts)
  elseif not graph.atlas then
    self:plan(self.annealer.starts[1])
  end
  return decide(self)
end

--- Whether an integral in that order is too quick to be worth a search.
---@param graph Graph
---@param order integer[]
---@param options OrderOptions
---@return boolean
local function is_quick(graph, order, options)
  return options.effort * arithmetic_seconds(graph, cost.of_order(graph, order).work) < QUICK_JOB
end

--- Searches for a time that suits the job.
---@param graph Graph
---@param starts integer[][] orders of the variables, as the result is
---@param options OrderOptions completed
---@return integer[]
function choice.automatic(graph, starts, options)
  if not graph.atlas and is_quick(graph, starts[1], options) then
    return starts[1]
  end
  return choose(graph, starts, options, Choice.suit_the_job)
end

--- The few orders that seem to take the least memory, the best first. They are the same for every budget.
---@param graph Graph
---@param starts integer[][]
---@param options OrderOptions completed
---@return integer[][]
function choice.lean(graph, starts, options)
  graph = list.with(graph, { atlas = graph.atlas and list.with(graph.atlas, { allowance = graph.most_moves }) })
  local self = new(graph, starts, list.with(options, { memory = false }), "time")
  if not self then
    return { without_model(graph, starts) }
  end
  self:search(LEAN_SEARCH.trial, LEAN_SEARCH.trial)
  if not self:is_hopeless() then
    self:search(LEAN_SEARCH.time, LEAN_SEARCH.time) -- a quick order is the best start for a lean one
    self.annealer:aim_at(goal_of(graph, "bytes"))
    self:search(LEAN_SEARCH.bytes, LEAN_SEARCH.bytes)
  end
  local ranked, orders, left = self.annealer.ranked, {}, options.effort * LEAN_PLANNING
  for index, rival in ipairs(ranked) do
    local price = index > 1 and planning_seconds(rival) or 0
    if price <= left and rival.score <= MODEL_SLACK * ranked[1].score then
      orders[#orders + 1], left = rival.order, left - price
    end
  end
  return orders
end

--- Goes on from where `automatic` stops, for the least work or memory however short the job is.
---@param graph Graph
---@param starts integer[][]
---@param options OrderOptions completed
---@return integer[]
function choice.thorough(graph, starts, options)
  return choose(graph, starts, options, function(self)
    local n = #graph.variables
    self:suit_the_job()
    if not self:is_hopeless() then
      self:plan(self:leader())
    end
    self.annealer:aim_at(goal_of(graph, options.minimize))
    self:search(self:is_hopeless() and UNFIT_SEARCH or ANNEAL_SEARCH)
    local seconds = self:is_hopeless() and 0 or ANNEAL_PLANNING * math.min(1, n * n / 400)
    return self:settle(LEAST_PLANNING + options.effort * seconds, true)
  end)
end

--- The best of those orders, without a search.
---@param graph Graph of p(G)
---@param orders integer[][]
---@param options OrderOptions completed
---@return integer[]
function choice.among(graph, orders, options)
  return choose(graph, orders, options, function(self)
    self.annealer:aim_at(goal_of(graph, options.minimize))
    return self:settle(self:is_hopeless() and LEAST_PLANNING or ANNEAL_PLANNING)
  end)
end

return choice
