-- Searches for orders by their true cost. Each returns the variables, without the fixed points.
local cost = require "roomgen.order.cost"
local elimination = require "roomgen.plan.elimination"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local progress = require "roomgen.base.progress"

local search = { MAX_OPTIMAL = 18 }

---@class Path a linked list, newest first
---@field cost Cost
---@field vertices integer[] those that this link adds
---@field previous? Path
---@field barred? integer a bit for each variable that may not come next

---@param path Path
---@return integer[]
local function order_of(path)
  return path.previous and list.join(order_of(path.previous), path.vertices) or {}
end

---@param graph Graph
---@param aim? Aim
---@return integer[]
function search.greedy(graph, aim)
  local tally, order = cost.start(graph), {}
  local bar <close> = progress.new("the greedy order")
  while #order < #graph.variables do
    bar:update(1 - (1 - #order / #graph.variables) ^ 2)
    local best, lowest
    tally.memory = 0 -- compare the steps themselves, not an earlier peak
    for _, x in ipairs(graph.variables) do
      local after = tally.state.left[x] and cost.after(graph, tally, x)
      if after and (not best or cost.is_lower(after, lowest, aim)) then
        best, lowest = x, after
      end
    end
    order[#order + 1], tally = best, lowest
  end
  return order
end

-- Early on, a short cycle can be cheaper to take in these orders than to walk round.
local SHORT_CUTS = { [4] = { 1, 3, 2, 4 }, [5] = { 4, 2, 1, 3, 5 } }

---@param cycle integer[]
---@param route integer[] positions on it
---@return integer[]
local function along(cycle, route)
  return list.map(route, function(position)
    return cycle[position]
  end)
end

---@param graph Graph
---@param cycle integer[]
---@param before Cost
---@param aim? Aim
---@return Cost|{route: integer[]}
local function cheapest_route(graph, cycle, before, aim)
  local best
  for _, route in ipairs({ list.range(1, #cycle), SHORT_CUTS[#cycle] }) do
    local tally = cost.of_order(graph, along(cycle, route), before)
    tally.route = route
    best = best and not cost.is_lower(tally, best, aim) and best or tally
  end
  return best
end

---@alias Sequence {work: number, memory: number, order: integer[]}

--- Walks the cycles of a type one after another, in the cheapest sequence. What a cycle costs
--- depends only on its length and on how many vertices have gone before it.
---@param graph Graph
---@param aim? Aim
---@return integer[]
function search.cycle_sequence(graph, aim)
  local by_length, used, walks, best_rest = {}, {}, {}, {}
  for _, cycle in ipairs(graph.cycles) do
    if #cycle > 1 then
      by_length[#cycle] = list.join(by_length[#cycle] or {}, { cycle })
      used[#cycle] = 0
    end
  end
  local lengths = list.sorted_keys(by_length)
  ---@param gone integer
  ---@param reach fun(): Cost one way to get here; called only for a walk that is new
  ---@return Sequence
  local function rest(gone, reach)
    local key = table.concat(
      list.map(lengths, function(length)
        return used[length]
      end),
      " "
    )
    if best_rest[key] then
      return best_rest[key]
    end
    local best = gone == #graph.variables and { work = 0, memory = 0, order = {} } or nil
    for _, length in ipairs(lengths) do
      local cycle, walked = by_length[length][used[length] + 1], nil
      if cycle then
        ---@return Cost|{route: integer[]}
        local function walk()
          walked = walked or cheapest_route(graph, cycle, list.with(reach(), { work = 0, memory = 0 }), aim)
          return walked
        end
        local walk_key = gone .. " " .. length
        walks[walk_key] = walks[walk_key] or walk()
        used[length] = used[length] + 1
        local first, after = walks[walk_key], rest(gone + length, walk)
        used[length] = used[length] - 1
        local candidate = { work = first.work + after.work, memory = math.max(first.memory, after.memory) }
        if not best or cost.is_lower(candidate, best, aim) then
          best, candidate.order = candidate, list.join(along(cycle, first.route), after.order)
        end
      end
    end
    best_rest[key] = best
    return best
  end
  return rest(0, function()
    return cost.start(graph)
  end).order
end

--- The ways on from a path by eliminating x. The lead that this leaves depends on the variable
--- that follows, so each choice of lead is a path of its own that bars the other choices.
---@param graph Graph
---@param path Path
---@param x integer
---@param bit table<integer, integer>
---@return Path[]
local function continuations(graph, path, x, bit)
  local default = { cost = cost.after(graph, path.cost, x), vertices = { x }, previous = path, barred = 0 }
  local paths, lead = { default }, default.cost.state.lead
  for _, v in ipairs(lead and elimination.leaving(graph, path.cost.state, x) or {}) do
    if v ~= lead then
      default.barred = default.barred | bit[v]
      local tally = cost.after(graph, path.cost, x, v)
      paths[#paths + 1] = { cost = tally, vertices = { x }, previous = path, barred = ~bit[v] }
    end
  end
  return paths
end

--- In a cycle type, untouched cycles of one length are alike, and so are the vertices of each. So
--- a variable need only be tried once the one whose bit it has here, if any, has gone.
---@param graph Graph
---@param bit table<integer, integer>
---@return table<integer, integer>
local function prerequisites(graph, bit)
  local needs, previous = {}, {}
  for _, cycle in ipairs(graph.type and graph.cycles or {}) do
    for position, v in ipairs(cycle) do
      needs[v] = position > 1 and bit[cycle[1]] or previous[#cycle] and bit[previous[#cycle]]
    end
    previous[#cycle] = cycle[1]
  end
  return needs
end

--- Dynamic programming over the sets of eliminated variables: the messages depend on that set
--- and the lead alone. Paths that are dearer than `ceiling` already are dropped.
---@param graph Graph
---@param aim Aim
---@param ceiling {work: number, memory: number, is_estimate: boolean?}
---@return Path?
local function cheapest_path(graph, aim, ceiling)
  local bit, count = {}, #graph.variables
  for index, v in ipairs(graph.variables) do
    bit[v] = 1 << (index - 1)
  end
  local all, needs = (1 << count) - 1, prerequisites(graph, bit)
  local layer = { [0] = { cost = cost.start(graph), barred = 0 } }
  local bar <close> = progress.new("the optimal order")
  for gone = 0, count - 1 do
    local following, keys = {}, list.sorted_keys(layer)
    for index, key in ipairs(keys) do
      bar:update((gone + index / #keys) / count)
      local path = layer[key]
      for _, x in ipairs(graph.variables) do
        local may_go = (key | path.barred) & bit[x] == 0 and (not needs[x] or key & needs[x] ~= 0)
        if may_go and graph.atlas and not ceiling.is_estimate then -- all paths list far more than one plan may
          path.cost.state.atlas = graph.eliminator.start(nil, graph).atlas
        end
        for _, way in ipairs(may_go and continuations(graph, path, x, bit) or {}) do
          local tally = way.cost
          local lead = bit[tally.state.lead] or 0
          local new_key = key & all | bit[x] | lead << count | (way.barred & all) << 2 * count
          if
            (ceiling.is_estimate or not tally.is_estimate)
            and tally.work <= ceiling.work
            and tally.memory <= ceiling.memory
            and (not following[new_key] or cost.is_lower(tally, following[new_key].cost, aim))
          then
            following[new_key] = way
          end
        end
      end
      path.cost = nil -- only its vertices are needed now
    end
    layer = following
  end
  return layer[all]
end

--- An order that costs at most `factor` times the least. Only a search for a far cheaper order than
--- the known one is needed for that, and most of its paths end early.
---@param graph Graph
---@param known integer[]
---@param factor number
---@param aim? Aim
---@return integer[]
function search.within(graph, known, factor, aim)
  aim = aim or "work"
  local ceiling = { work = math.huge, memory = math.huge }
  ceiling[aim] = cost.of_order(graph, known)[aim] / factor
  local path = cheapest_path(graph, aim, ceiling)
  return path and order_of(path) or known
end

--- Refuses a graph that is too big for `optimal`.
---@param graph Graph
function search.check_optimal(graph)
  if #graph.variables > search.MAX_OPTIMAL then
    errors.over_limit(
      "the optimal order is searched for up to %d variables, and this has %d; try anneal",
      search.MAX_OPTIMAL,
      #graph.variables
    )
  end
end

--- The cheapest of all orders.
---@param graph Graph
---@param known integer[] a good order, whose cost prunes the search
---@param aim? Aim
---@return integer[]
function search.optimal(graph, known, aim)
  local ceiling = cost.of_order(graph, known)
  if graph.sums_permutations and aim ~= "memory" and not ceiling.is_estimate then
    return graph.eliminator.least_work(graph, ceiling.work) or known
  end
  ceiling[aim == "memory" and "work" or "memory"] = math.huge
  local path = cheapest_path(graph, aim or "work", ceiling)
  path = path and aim == "memory" and cheapest_path(graph, "work", path.cost) or path
  return path and order_of(path) or known
end

return search
