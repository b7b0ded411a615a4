-- Many short runs of simulated annealing on a model of the cost, and the best orders that they find.
local random = require "roomgen.base.random"
local tree = require "roomgen.order.tree"
local treewidth = require "roomgen.model.treewidth"

local annealing = {}

-- While it is hot, a move is judged by its own two vertices, so that cheap parts of the tree take
-- shape too. Ballast then turns the attention to the dearest part.
---@type table<string, Stage[]>
local STAGES = {
  fresh = {
    { heat = { 2.5, 1 }, ballast = 0 },
    { heat = { 1, 0.5 }, ballast = 2 },
    { heat = { 0.5, 0 }, ballast = 8 },
  },
  again = { { heat = { 1.5, 0.7 }, ballast = 1 }, { heat = { 0.7, 0 }, ballast = 8 } },
  nearby = { { heat = { 0.3, 0.1 }, ballast = 8 } },
}
local NEARBY_MOVES = 3 -- a vertex
local KEPT = 48
local GAIN = 0.9 -- of the best score

---@class Goal
---@field score fun(forecast: Forecast): number the lower, the better
---@field prices fun(best: Forecast): Prices

---@class Annealer
---@field graph Graph
---@field goal Goal
---@field tree Tree
---@field draw fun(limit: integer): integer
---@field starts Forecast[] of the orders that it was given
---@field ranked Forecast[] the best first, each with its `score`
---@field seen table<string, boolean> their keys
---@field runs integer
---@field spent integer moves
---@field gained_at integer those that were spent when a run last gained much
local Annealer = {}
Annealer.__index = Annealer

---@param forecast Forecast
function Annealer:offer(forecast)
  if not self.seen[forecast.key] then
    local ranked, place = self.ranked, #self.ranked + 1
    forecast.score = self.goal.score(forecast)
    while place > 1 and ranked[place - 1].score > forecast.score do
      place = place - 1
    end
    table.insert(ranked, place, forecast)
    self.seen[forecast.key] = true
    if #ranked > KEPT then
      self.seen[table.remove(ranked).key] = nil
    end
  end
end

---@param graph Graph
---@param starts integer[][]
---@param goal Goal
---@param seed integer
---@return Annealer? none if all those orders are too wide for the model
function annealing.new(graph, starts, goal, seed)
  local self = { graph = graph, goal = goal, tree = tree.of(graph), draw = random.new(seed), runs = 0, spent = 0 }
  self.starts, self.ranked, self.seen, self.gained_at = {}, {}, {}, 0
  setmetatable(self, Annealer)
  local is_new = {}
  for _, order in ipairs(starts) do
    local text = table.concat(order, " ")
    is_new[text] = is_new[text] == nil
    if is_new[text] and self.tree:set(order) then
      table.insert(self.starts, self.tree:forecast(order))
      self:offer(self.starts[#self.starts])
    end
  end
  return self.ranked[1] and self
end

--- Ranks the orders anew.
---@param goal Goal
function Annealer:aim_at(goal)
  local ranked = self.ranked
  self.goal, self.ranked, self.seen = goal, {}, {}
  for _, forecast in ipairs(ranked) do
    self:offer(forecast)
  end
end

---@param stages Stage[]
---@param moves integer in all
---@return Forecast
function Annealer:cool(stages, moves)
  local prices = self.goal.prices(self.ranked[1])
  for _, stage in ipairs(stages) do
    self.tree:anneal(self.draw(1 << 53), moves // #stages, stage, prices)
  end
  self.spent = self.spent + moves
  return self.tree:forecast()
end

--- Moves rarely change where the pieces of a large graph meet, so most runs start from a piece that
--- grows from a random vertex. The others start from the given orders, or from the best so far.
---@param moves integer
---@return Forecast
function Annealer:run(moves)
  local graph, turn, stages = self.graph, self.runs % 6, STAGES.fresh
  if turn == 1 then
    self.tree:set(self.starts[self.runs // 6 % #self.starts + 1].order)
  elseif turn % 3 == 2 then
    stages = STAGES.again
    self.tree:set(self.ranked[1].order)
  elseif not self.tree:set(treewidth.min_front(graph, false, graph.variables[self.draw(#graph.variables)])) then
    self.tree:set(self.ranked[1].order)
  end
  local before, found = self.ranked[1].score, self:cool(stages, moves)
  self:offer(found)
  self.runs, self.gained_at = self.runs + 1, self.ranked[1].score < GAIN * before and self.spent or self.gained_at
  return found
end

--- An order that differs a little.
---@param order integer[] one of its own
---@return Forecast
function Annealer:near(order)
  self.tree:set(order)
  return self:cool(STAGES.nearby, NEARBY_MOVES * #order)
end

return annealing
