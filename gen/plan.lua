-- A plan is plain data: steps with their shapes. Costs, reports, kernels and exports are read off it.
local arena = require "roomgen.arena"
local elimination = require "roomgen.elimination"
local graph_module = require "roomgen.graph"
local list = require "roomgen.list"
local rational = require "roomgen.rational"
local treewidth = require "roomgen.treewidth"

local plan = {}

---@class Row one elimination, or one move of the sweep
---@field variable string
---@field neighbours string[]
---@field bulk integer
---@field block string[] the variables outside the symmetry
---@field values number of the message that it leaves
---@field work number
---@field steps Step[]

---@class Plan
---@field title string
---@field arguments string[] that name it on the command line
---@field rows Row[]
---@field steps Step[]
---@field messages Message[]
---@field results integer how many
---@field bound Rational a multiple of every result's denominator
---@field work number multiply-adds a prime
---@field memory number the most values alive at once
---@field arena number values
---@field degree integer the integrand's highest in one variable
---@field people? integer for the sweep
---@field graph? Graph
---@field order? integer[]
---@field width? integer
---@field expansion? number the coefficients that a plain expansion would hold

---@class Builder
---@field plan Plan
---@field sink Sink
local Builder = {}
Builder.__index = Builder

---@param step Step
---@return string
local function signature(step)
  local out = step.out
  return ("%s %s %d %d %g %s"):format(
    step.op,
    step.inputs[1] and step.inputs[1].id,
    out.nodes,
    out.bulk,
    out.block,
    table.concat(step.arguments, " ")
  )
end

---@param title string
---@param shares? boolean do equal steps once; not for steps that update or multiply messages
---@return Builder
function plan.builder(title, shares)
  local self = setmetatable({}, Builder)
  self.plan = {
    title = title,
    arguments = {},
    rows = {},
    steps = {},
    messages = {},
    results = 0,
    work = 0,
    degree = 0,
    bound = rational(1),
  }
  local known = {}
  self.sink = function(step)
    local key = shares and signature(step)
    if key and known[key] then
      return known[key]
    elseif key then
      known[key] = step.out
    end
    self:append(step)
    return step.out
  end
  return self
end

--- Starts a row; the steps that follow belong to it.
---@param variable string
---@return Row
function Builder:row(variable)
  local row = { variable = variable, neighbours = {}, bulk = 0, block = {}, values = 0, work = 0, steps = {} }
  table.insert(self.plan.rows, row)
  return row
end

---@param step Step
function Builder:append(step)
  local made, row = self.plan, self.plan.rows[#self.plan.rows]
  for _, message in ipairs(step.updates and {} or { step.out, step.scratch }) do
    message.id = #made.messages
    made.messages[message.id + 1] = message
  end
  table.insert(made.steps, step)
  table.insert(row.steps, step)
  row.work, made.work = row.work + step.work, made.work + step.work
end

--- Adds a result that lies in [0, 1].
---@param message? Message none for a result that is 0
---@param bound Rational
---@param degree integer
function Builder:result(message, bound, degree)
  local made = self.plan
  if message then
    self:append { op = "result", inputs = { message }, index = made.results, arguments = {}, work = 0 }
  end
  made.results, made.bound = made.results + 1, made.bound:lcm(bound)
  made.degree = math.max(made.degree, degree)
end

---@param graph Graph
---@param vertices integer[]
---@return string[]
local function names_of(graph, vertices)
  return list.map(vertices, function(v)
    return graph.names[v]
  end)
end

--- Adds the integral of a graph as the next result.
---@param graph Graph
---@param order integer[]
function Builder:integral(graph, order)
  if graph.blocked then
    self:row(table.concat(names_of(graph, graph.blocked), " and ")).note = "both fixed, so the integral is 0"
    return self:result(nil, rational(1), 0)
  end
  local state, degree = nil, 0
  for index, x in ipairs(order) do
    local row = self:row(graph.names[x])
    state = state or elimination.start(self.sink, graph)
    if graph.fixed[x] then
      row.note = "fixed at 1, which gives each neighbour y the factor 1 - y"
      row.neighbours = names_of(graph, graph.neighbours[x])
    else
      local following = index + 1
      while graph.fixed[order[following]] do
        following = following + 1
      end
      state = elimination.eliminate(self.sink, graph, state, x, order[following])
      row.neighbours = names_of(
        graph,
        list.filter(graph.links[x], function(v)
          return state.left[v]
        end)
      )
      degree = math.max(degree, #graph.neighbours[x] + graph.power[x])
    end
    local newest = state.factors[#state.factors]
    row.bulk, row.values = #state.bulk, newest and newest.message.values or 1
    row.block = names_of(graph, list.join({ state.lead }, newest and newest.axes or {}))
  end
  self:result(elimination.finish(self.sink, state), graph_module.bound(graph), degree)
end

---@return Plan
function Builder:finish()
  local made, released = self.plan, {}
  for index = #made.steps, 1, -1 do
    local step = made.steps[index]
    step.releases = list.filter(list.join(step.inputs, { step.out, step.scratch }), function(message)
      local is_last_use = not released[message]
      released[message] = true
      return is_last_use
    end)
  end
  made.arena, made.memory = arena.lay_out(made.steps, made.messages)
  return made
end

---@param graph Graph
---@param order integer[] all the vertices
---@return Plan
function plan.of_graph(graph, order)
  local builder = plan.builder(graph_module.title(graph))
  builder:integral(graph, order)
  local made = builder:finish()
  made.graph, made.order, made.arguments = graph, order, graph.arguments
  made.width, made.expansion = treewidth.width(graph, order), treewidth.expansion(graph, order)
  return made
end

return plan
