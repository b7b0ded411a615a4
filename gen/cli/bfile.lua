-- Rows as a b-file of the OEIS: an index and a whole number on each line.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local fields = require "roomgen.cli.fields"
local list = require "roomgen.base.list"

local bfile = {}

local LONGEST_TERM = 1000 -- digits, as the OEIS asks

--- A b-file's indices are consecutive, so only consecutive sizes are their own.
---@param sizes? integer[] of the rows
---@return integer first index
---@return string? remark
local function numbering(sizes)
  if not sizes then
    return 1
  end
  local step = sizes[2] and sizes[2] - sizes[1] or 1
  for index, n in ipairs(sizes) do
    step = n == sizes[1] + (index - 1) * step and step or 0
  end
  if step < 1 then
    return 1, "the rows are numbered from 1"
  end
  local rest = sizes[1] % step > 0 and " + " .. sizes[1] % step or ""
  return sizes[1] // step, step > 1 and ("the index is k, for n = %dk%s"):format(step, rest) or nil
end

---@param field Field
---@param row table
---@return string
local function whole_number(field, row)
  local value = field.of(row)
  local text = tostring(math.type(value) == "float" and math.abs(value) < 2 ^ 53 and math.tointeger(value) or value)
  return text:match("^%-?%d+$")
    or errors.bad_input("a b-file holds whole numbers, and %s is %s here", field.key, value == nil and "empty" or text)
end

--- One field gives the terms. If there are two, the first is their index.
---@param columns Column[]
---@param style Style
---@return Writing
function bfile.writing(columns, style)
  local picked = style.fields and fields.picked(columns, style) or {}
  local whole = list.filter(fields.all(columns, style), function(field)
    return field.right
  end)
  local fitting = list.filter(picked, function(field)
    return field.right
  end)
  if #picked < 1 or #picked > 2 or #fitting < #picked then
    local names = whole[1] and table.concat(list.pluck(whole, "key"), ", ") or "there is none here"
    errors.bad_input("--format bfile needs --fields with one field of whole numbers: %s", names)
  end
  local index, remark = numbering(style.sizes)
  local is_too_long = false
  return {
    head = "",
    row = function(row)
      if row.is_total then
        return ""
      end
      local term = whole_number(picked[#picked], row)
      index, is_too_long = index + 1, is_too_long or #term > LONGEST_TERM
      return ("%s %s\n"):format(picked[2] and whole_number(picked[1], row) or index - 1, term)
    end,
    tail = function()
      if remark and not picked[2] then
        console.remark("%s; --fields n,%s makes n the index", remark, picked[1].key)
      end
      if is_too_long then
        console.remark("some terms have more than the %d digits that the OEIS takes", LONGEST_TERM)
      end
      return ""
    end,
  }
end

return bfile
