-- A path program is plain data: for each level, the starts and the passes that are kept.
-- This makes one by calling a rule at each level; docs/paths.md has the machine that runs it.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local form = require "roomgen.methods.paths.linear_form"
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local program = {}

local ENDS_OF_KIND = { A = { attach = true, root = true, pair = true }, B = { path = true } }
local END_NUMBERS = list.positions(form.ENDS)

---@class PathColumn as a rule sees it at one level
---@field attach Form
---@field root Form
---@field pair Form
---@field path Form
---@field coefficients table<integer, Form> of x^0, x^1, ..., at the empty set
---@field start? FormLike
---@field keep? boolean

---@alias Rule fun(s: integer, k: integer, ...: PathColumn): FormLike|FormLike[]|nil

---@class Description
---@field people integer
---@field fixed_point? boolean one of them is a fixed point, and takes no node
---@field edge_probability? Rational
---@field columns string[] their kinds
---@field rule Rule whose value at s = 0 is the result, or a list of them

---@class Program
---@field nodes integer
---@field fixed integer
---@field edge_probability? Rational
---@field kinds string[]
---@field levels table<integer, {terms: PathTerm[], keeps: boolean[]}> by s, from 0
---@field results integer

local Column = {}
local PLACE = {} -- the key of a column's level, number and kind

---@param name any
---@return Form|table<integer, Form>|nil
function Column:__index(name)
  local s, number, kind, nodes = table.unpack(self[PLACE])
  if ENDS_OF_KIND[kind][name] then
    return form.of_end(s, number, END_NUMBERS[name])
  elseif name == "coefficients" and s == 0 then
    local coefficients = {}
    for j = 0, nodes - 1 do
      coefficients[j] = form.of_end(s, number, form.COEFFICIENT + j)
    end
    return coefficients
  elseif name ~= "start" and name ~= "keep" then
    errors.bad_input(
      "a column of kind %s has no '%s' at s = %d; it has %s, and at s = 0 its coefficients",
      kind,
      name,
      s,
      table.concat(list.sorted_keys(ENDS_OF_KIND[kind]), ", ")
    )
  end
end

---@param name any
---@param value any
function Column:__newindex(name, value)
  if name ~= "start" and name ~= "keep" then
    errors.bad_input("a rule may set a column's start and keep, and not its '%s'", name)
  end
  rawset(self, name, value)
end

---@param given Description
local function check(given)
  cycle_type.check_size(given.people)
  if type(given.rule) ~= "function" then
    errors.bad_input("a path program needs a rule: a function of s, k and the columns")
  elseif given.fixed_point ~= nil and type(given.fixed_point) ~= "boolean" then
    errors.bad_input("a path program's fixed_point is true or false, not %s", given.fixed_point)
  elseif not list.is_list(given.columns) or #given.columns == 0 then
    errors.bad_input('a path program needs a list of columns by their kinds, such as { "A", "B" }')
  elseif #given.columns > native.max_columns then
    errors.over_limit("%d columns are over the limit of %d", #given.columns, native.max_columns)
  end
  for _, kind in ipairs(given.columns) do
    if not ENDS_OF_KIND[kind] then
      errors.bad_input("the kinds of columns are A and B, not '%s'", kind)
    end
  end
end

--- All that a rule has returned, in order. A column's coefficients begin with that of x^0.
---@param returned table
---@return FormLike[]
local function results_of(returned)
  local results, rest = {}, list.with(returned, {})
  for index = returned[0] and 0 or 1, #returned do
    local value = returned[index] or form.exact(returned[index])
    results = list.join(results, type(value) == "table" and not form.is_form(value) and results_of(value) or { value })
    rest[index] = nil
  end
  if #results == 0 or next(rest) then
    errors.bad_input("the rule returns no result at s = 0, or a table that is not just a list of results")
  end
  return results
end

---@param given Description
---@return Program
function program.new(given)
  check(given)
  local fixed = given.fixed_point and 1 or 0
  local nodes = given.people - fixed
  local self = { nodes = nodes, fixed = fixed, edge_probability = given.edge_probability, levels = {} }
  self.kinds = list.join(given.columns)
  for s = nodes, 0, -1 do
    local columns, level = {}, { terms = {}, keeps = {} }
    for number, kind in ipairs(self.kinds) do
      columns[number] = setmetatable({ [PLACE] = { s, number, kind, nodes } }, Column)
    end
    local returned = { given.rule(s, nodes - s, table.unpack(columns)) }
    for number, column in ipairs(s > 0 and columns or {}) do
      if column.keep ~= nil and type(column.keep) ~= "boolean" then
        errors.bad_input("a column's keep is true or false, not %s", column.keep)
      end
      level.keeps[number] = column.keep ~= false
      if column.start ~= nil then
        form.add_terms(level.terms, column.start, s, number)
      end
    end
    for index, result in ipairs(s == 0 and results_of(returned) or {}) do
      form.add_terms(level.terms, result, s, index)
      self.results = index
    end
    self.levels[s] = level
  end
  return self
end

--- Makes the program's one result a share of several, for a plan that adds up its programs.
---@param self Program
---@param shares table<integer, Rational|integer> by result
---@return Program
function program.spread(self, shares)
  local terms = {}
  for _, to in ipairs(list.sorted_keys(shares)) do
    for _, term in ipairs(self.levels[0].terms) do
      local weight = term.weight * shares[to]
      terms[#terms + 1] = (weight < 0 or weight > 0) and list.with(term, { to = to, weight = weight }) or nil
    end
  end
  return list.with(self, { levels = list.with(self.levels, { [0] = { terms = terms, keeps = {} } }) })
end

--- One line that says what the program is.
---@param self Program
---@return string
function program.text(self)
  local words = { self.nodes, self.fixed, table.concat(self.kinds), self.results }
  for s = self.nodes, 0, -1 do
    local parts = list.map(self.levels[s].terms, function(term)
      return ("%d:%d.%d*%s"):format(term.to, term.from, term.which, term.weight)
    end)
    local keeps = list.map(self.levels[s].keeps, function(keeps)
      return keeps and 1 or 0
    end)
    words[#words + 1] = table.concat(keeps) .. "," .. table.concat(parts, ",")
  end
  return table.concat(words, " ")
end

return program
