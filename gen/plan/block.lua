-- The dense part of a message: polynomials by coefficients, with one axis a variable.
local list = require "roomgen.base.list"
local steps = require "roomgen.plan.steps"

local block = {}

---@class Factor a message and the variables of its block; never changed once made
---@field message Message
---@field axes integer[] the variables, outermost first
---@field sizes table<integer, integer> by variable; one that is not here has degree 0

---@param factor Factor
---@param variable integer
---@return number
local function stride_of(factor, variable)
  local stride = 1.0
  for index = #factor.axes, 1, -1 do
    if factor.axes[index] == variable then
      break
    end
    stride = stride * factor.sizes[factor.axes[index]]
  end
  return stride
end

--- The factor after a step that gave `variable` that size. A new axis goes outermost.
---@param factor Factor
---@param message Message
---@param variable integer
---@param size integer
---@return Factor
function block.resized(factor, message, variable, size)
  if size == 1 then
    return { message = message, axes = factor.axes, sizes = factor.sizes }
  end
  return {
    message = message,
    axes = factor.sizes[variable] and factor.axes or list.join({ variable }, factor.axes),
    sizes = list.with(factor.sizes, { [variable] = size }),
  }
end

--- Integrates x out, with the factor 1 - x y for each of `neighbours` and of the bulk.
---@param sink Sink
---@param factor Factor
---@param x integer
---@param measure Measure
---@param neighbours integer[]
---@return Factor
function block.integrate(sink, factor, x, measure, neighbours)
  local moments = #neighbours + 1
  local size, stride = factor.sizes[x] or 1, stride_of(factor, x)
  local result = { axes = {}, sizes = {} }
  for _, variable in ipairs(factor.axes) do
    if variable ~= x then
      result.axes[#result.axes + 1], result.sizes[variable] = variable, factor.sizes[variable]
    end
  end
  result.message = steps.integrate(sink, factor.message, measure, size, stride, moments)
  -- Long axes first: they grow the least, which keeps the messages in between small.
  local by_size = list.join(neighbours)
  table.sort(by_size, function(a, b)
    local size_a, size_b = result.sizes[a] or 1, result.sizes[b] or 1
    return size_a > size_b or size_a == size_b and a < b
  end)
  for _, y in ipairs(by_size) do
    size = result.sizes[y] or 1
    result.message = steps.absorb(sink, result.message, moments, size, stride_of(result, y))
    if size == 1 then
      table.insert(result.axes, 1, y)
    end
    result.sizes[y], moments = size + 1, moments - 1
  end
  return result
end

--- For factors without a bulk.
---@param sink Sink
---@param left Factor
---@param right Factor
---@return Factor
function block.multiply(sink, left, right)
  local product = { axes = list.join(left.axes), sizes = list.with(left.sizes, {}) }
  for _, variable in ipairs(right.axes) do
    if not left.sizes[variable] then
      table.insert(product.axes, 1, variable)
    end
    product.sizes[variable] = (left.sizes[variable] or 1) + right.sizes[variable] - 1
  end
  local placements = list.map({ left, right }, function(factor)
    local axes = {}
    for index = #factor.axes, 1, -1 do
      local variable = factor.axes[index]
      axes[#axes + 1] = { factor.sizes[variable], stride_of(product, variable) }
    end
    return axes
  end)
  product.message = steps.product(sink, left.message, right.message, stride_of(product, 0), placements)
  return product
end

return block
