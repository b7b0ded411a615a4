-- Linear forms: a constant plus a rational combination of the ends that one visit finds.
local errors = require "roomgen.base.errors"
local rational = require "roomgen.base.rational"

local form = {}

--- Numbered as in runtime/interface/forest.h. The coefficient of x^j is COEFFICIENT + j.
form.ENDS = { [0] = "one", "attach", "root", "pair", "path" }
form.COEFFICIENT = #form.ENDS + 1

local ENDS_A_COLUMN = 128
local ZERO, ONE = rational(0), rational(1)

---@class Form
---@field weights table<integer, Rational> by column and end; 0 for the constant
---@field s? integer the level whose ends it takes
local Form = {}

---@alias FormLike Form|Rational|integer|string

--- As generated sources write it.
---@param which integer
---@return string
function form.end_name(which)
  return (form.ENDS[which] or "coefficient + " .. which - form.COEFFICIENT):upper()
end

---@param value any
---@return boolean
function form.is_form(value)
  return getmetatable(value) == Form
end

---@param value any
---@return Rational
function form.exact(value)
  local is_number, number = pcall(rational, value)
  if not is_number then
    errors.bad_input(
      "a rule takes sums of ends times exact numbers, such as roomgen.rational(1, 3), and not %s",
      form.is_form(value) and "a product or quotient of ends" or type(value) == "table" and "a table" or value
    )
  end
  return number
end

---@param value FormLike
---@return Form
function form.of(value)
  return form.is_form(value) and value or setmetatable({ weights = { [0] = form.exact(value) } }, Form)
end

---@param s integer
---@param column integer
---@param which integer
---@return Form
function form.of_end(s, column, which)
  return setmetatable({ s = s, weights = { [column * ENDS_A_COLUMN + which] = ONE } }, Form)
end

--- The ends of one level mean nothing at another.
---@param self Form
---@param s? integer
local function check_level(self, s)
  if s and self.s and self.s ~= s then
    errors.bad_input("the ends of the levels s = %d and s = %d are mixed; only a column carries a value on", self.s, s)
  end
end

---@param left FormLike
---@param right FormLike
---@return Form
function Form.__add(left, right)
  left, right = form.of(left), form.of(right)
  check_level(left, right.s)
  local weights = {}
  for key, weight in pairs(left.weights) do
    weights[key] = weight
  end
  for key, weight in pairs(right.weights) do
    weights[key] = weights[key] and weights[key] + weight or weight
  end
  return setmetatable({ s = left.s or right.s, weights = weights }, Form)
end

---@param left FormLike
---@param right FormLike
---@return Form
function Form.__mul(left, right)
  if not form.is_form(left) then
    left, right = right, left
  end
  if right == 1 then
    return left
  end
  local factor, weights = form.exact(right), {}
  for key, weight in pairs(left.weights) do
    weights[key] = rawequal(weight, ONE) and factor or weight * factor
  end
  return setmetatable({ s = left.s, weights = weights }, Form)
end

---@param left FormLike
---@param right FormLike
---@return Form
function Form.__div(left, right)
  return left * (ONE / form.exact(right))
end

---@return Form
function Form:__unm()
  return self * -1
end

---@param left FormLike
---@param right FormLike
---@return Form
function Form.__sub(left, right)
  return left + -form.of(right)
end

---@class PathTerm
---@field to integer the column that it starts, or at the empty set the result that it adds to
---@field from integer a column; 0 for the constant
---@field which integer of form.ENDS
---@field weight Rational never 0

--- Appends the form's terms, in an order that is the same on every run.
---@param terms PathTerm[]
---@param value FormLike
---@param s integer
---@param to integer
function form.add_terms(terms, value, s, to)
  local self, keys = form.of(value), {}
  check_level(self, s)
  for key, weight in pairs(self.weights) do
    keys[#keys + 1] = weight ~= ZERO and key or nil
  end
  table.sort(keys)
  for _, key in ipairs(keys) do
    terms[#terms + 1] =
      { to = to, from = key // ENDS_A_COLUMN, which = key % ENDS_A_COLUMN, weight = self.weights[key] }
  end
end

return form
