-- p(G): the probability of a stable matching when everyone ranks only their neighbours.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local evaluate = require "roomgen.run.evaluate"
local heuristics = require "roomgen.order.heuristics"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local permutations = require "roomgen.model.permutations"
local plan_builder = require "roomgen.plan.builder"
local integral = require "roomgen.plan.integral"
local progress = require "roomgen.base.progress"
local quantity = require "roomgen.solve.quantity"
local rational = require "roomgen.base.rational"
local settings_module = require "roomgen.run.settings"

local solvability = { MAX_PERMUTATIONS = 500000 }

local MOVES_A_PERMUTATION = 60 -- bounds the search where most paths are dead ends
local STEPS_A_KERNEL, TERMS_A_KERNEL = 1000, 5000
local SMALL_PIECE = 16 -- variables; up to here, comparing orders takes longer than running one
local CACHE_SHARE, BYTES_AN_ENTRY = 0.1, 1000

---@class SolverOptions: Settings
---@field shortcuts? boolean false to compute bipartite and complete graphs like any other
---@field max_permutations? integer

--- Remembers integrals from one graph to the next.
---@class Solver
---@field options SolverOptions
---@field known table<string, {value: Rational}> by canonical form; no value until its kernel has run
---@field known_count integer
---@field builder Builder the kernel that is being filled
---@field waiting {value: Rational}[] its results
local Solver = {}
Solver.__index = Solver

---@param options? SolverOptions
---@return Solver
function solvability.solver(options)
  options = settings_module.complete(options)
  options.max_permutations = options.max_permutations or solvability.MAX_PERMUTATIONS
  return setmetatable({ options = options, known = {}, known_count = 0 }, Solver)
end

--- For a component, which is numbered breadth first.
---@param component Network
---@return boolean
local function is_bipartite(component)
  local side = { true }
  for _, edge in ipairs(component.edges) do
    if side[edge[2]] == side[edge[1]] then
      return false
    end
    side[edge[2]] = not side[edge[1]]
  end
  return true
end

--- A vertex's colour holds its exponent of x and its number of fixed neighbours.
---@param colours integer[]
---@param ends integer[]
---@return Graph
local function graph_of_piece(colours, ends)
  local n, edges, power, fixed = #colours, {}, {}, {}
  for index = 1, #ends, 2 do
    edges[#edges + 1] = { ends[index], ends[index + 1] }
  end
  for v, colour in ipairs(colours) do
    power[v] = colour % 2
    for stand_in = #colours + 1, #colours + colour // 2 do
      edges[#edges + 1], fixed[stand_in], n = { v, stand_in }, true, math.max(n, stand_in)
    end
  end
  return integrand.with_roles(network.new(n, edges), power, fixed)
end

---@param colours integer[]
---@param ends integer[]
---@return {value: Rational}
function Solver:integral(colours, ends)
  local key = native.canonical_form(colours, ends)
  if not self.known[key] then
    local graph = graph_of_piece(colours, ends)
    local heuristic = #colours <= SMALL_PIECE and not graph.symmetric and "min-fill" or "auto"
    integral.add(self.builder, graph, heuristics.named(heuristic)(graph, {}))
    self.known[key], self.known_count = {}, self.known_count + 1
    self.waiting[#self.waiting + 1] = self.known[key]
  end
  return self.known[key]
end

--- A permutation's integral is a product over the connected pieces of its unused edges.
---@param component Network
---@param successor integer[]
---@return {value: Rational}[]
function Solver:factors(component, successor)
  local factors, number, neighbours = {}, {}, component.neighbours
  for root = 1, component.n do
    if successor[root] ~= root and not number[root] then
      local queue, colours, ends = { root }, {}, {}
      number[root] = 1
      for position, v in ipairs(queue) do
        local colour = successor[successor[v]] == v and 0 or 1
        for _, w in ipairs(neighbours[v]) do
          if successor[w] == w then
            colour = colour + 2
          elseif successor[v] ~= w and successor[w] ~= v then
            if not number[w] then
              queue[#queue + 1] = w
              number[w] = #queue
            end
            if number[w] > position then
              ends[#ends + 1], ends[#ends + 2] = position, number[w]
            end
          end
        end
        colours[position] = colour
      end
      factors[#factors + 1] = self:integral(colours, ends)
    end
  end
  return factors
end

function Solver:start_kernel()
  self.builder, self.waiting = plan_builder.new("an integral of this graph"), {}
  if self.known_count * BYTES_AN_ENTRY > CACHE_SHARE * self.options.memory then
    self.known, self.known_count = {}, 0
  end
end

--- Runs the kernel that has been filled, and adds up the terms that waited for it.
---@param terms {weight: integer, factors: {value: Rational}[]}[]
---@param bar Progress
---@return Rational
function Solver:sum(terms, bar)
  if #self.waiting > 0 then
    local settings = list.with(self.options, { progress = bar, memory = (1 - CACHE_SHARE) * self.options.memory })
    for index, value in ipairs((evaluate.plan(self.builder:finish(), settings))) do
      self.waiting[index].value = value
    end
  end
  self:start_kernel()
  local sum = rational(0)
  for _, term in ipairs(terms) do
    local product = term.weight
    for _, factor in ipairs(term.factors) do
      product = product * factor.value
    end
    sum = sum + product
  end
  return sum
end

---@param component Network
---@param count integer of its permutations
---@param title string
---@return Rational
function Solver:by_permutations(component, count, title)
  local bar <close> = progress.new(title)
  local total, terms, done = rational(0), {}, 0
  self:start_kernel()
  permutations.each(component, function(successor, weight)
    terms[#terms + 1], done = { weight = weight, factors = self:factors(component, successor) }, done + 1
    if #terms >= TERMS_A_KERNEL or #self.builder.plan.steps >= STEPS_A_KERNEL or done == count then
      total, terms = total + self:sum(terms, bar), {}
      bar:update(done / count)
    end
  end)
  return total
end

---@param graph Network
---@param component Network
---@return integer
function Solver:count_permutations(graph, component)
  local count, limit = 0, self.options.max_permutations
  local completed = permutations.each(component, function()
    count = count + 1
    return count > limit
  end, math.max(limit, solvability.MAX_PERMUTATIONS) * (MOVES_A_PERMUTATION + 0.0))
  if not completed then
    errors.over_limit(
      "%s has too many permutations for an exact sum (--max-permutations is %d); `%s`" .. " estimates the same number",
      graph.name or "the graph",
      limit,
      escape.command(list.join({ "roomgen", "simulate" }, graph.arguments))
    )
  end
  return count
end

---@param graph Network
---@return Rational
function Solver:probability(graph)
  local shortcuts, parts = self.options.shortcuts ~= false, {}
  for _, component in ipairs(network.components(graph)) do -- refuse before any long work
    local n = component.n
    if not (shortcuts and is_bipartite(component)) then
      local is_complete = shortcuts and #component.edges == n * (n - 1) // 2
      local whole = is_complete and errors.unless_over_limit(quantity.probability, n, self.options)
      parts[#parts + 1] = { component, whole = whole, count = not whole and self:count_permutations(graph, component) }
    end
  end
  local product = rational(1)
  for _, part in ipairs(parts) do
    product = product
      * (
        part.whole and quantity.compute(part.whole, self.options)[1]
        or self:by_permutations(part[1], part.count, graph.name or "the graph")
      )
  end
  return product
end

return solvability
