-- Rows as a LaTeX document.
local escape = require "roomgen.base.escape"
local fields = require "roomgen.cli.fields"
local list = require "roomgen.base.list"
local template = require "roomgen.emit.template"

local latex = {}

local LONG_WIDTH = 0.6 -- of the page
local LONGEST_FRACTION = 48 -- digits below the bar
-- A longer cell goes on in further rows: TeX cannot read an endless line, or break a page inside a cell.
local DIGITS_A_ROW, CHARACTERS_A_ROW = 800, 80

---@param digits string
---@return string
local function breakable(digits)
  return (digits:gsub("%d%d%d%d%d", "%0\\allowbreak "))
end

--- A number in mathematics: a fraction, or a decimal that may have an exponent.
---@param text string
---@return string
function latex.number(text)
  return (text:gsub("^(%-?)(%d+)/(%d+)$", "%1\\frac{%2}{%3}"):gsub("e%+?(%-?)0*(%d+)$", " \\times 10^{%1%2}"))
end

--- A type as the paper writes it.
---@param field Field
---@param text string
---@return string?
function latex.type(field, text)
  return field.key == "type" and text:find("^%d") and "$[" .. text:gsub("%^(%d+)", "^{%1}") .. "]$" or nil
end

--- Whether it is a number of a result, which is set in mathematics and may be long.
---@param field Field
---@return boolean
function latex.is_number(field)
  return field.result ~= nil and field.key ~= "method" and field.key ~= "cutoff" or field.is_number == true
end

--- Unless --fields picks them, a fraction and its decimal share a cell.
---@param columns Column[]
---@param style Style
---@return Field[]
function latex.fields(columns, style)
  local kept = {}
  for _, field in ipairs(fields.picked(columns, style)) do
    if field.key == "decimal" and field.result and not style.fields and not style.approximate then
      kept[#kept] = list.with(kept[#kept], { decimal = field })
    else
      kept[#kept + 1] = field
    end
  end
  return kept
end

--- The numbers in the cell of a result.
---@param field Field
---@param row table
---@return string[]
function latex.numbers(field, row)
  local text = fields.shown(field, row)
  return { text, field.decimal and text:find("/") and field.decimal.of(row) or nil }
end

---@param numbers string[] equal, or nearly
---@return string[] parts
local function number_cell(numbers)
  local whole, parts = table.concat(numbers, "="), {}
  if #whole <= DIGITS_A_ROW + 1 then
    return { "$" .. table.concat(list.map(numbers, function(text)
      local is_short = #text:match("[^/]*$") <= LONGEST_FRACTION
      return is_short and latex.number(text) or latex.number((breakable(text):gsub("/", "\\,/\\,")))
    end), " \\approx ") .. "$" }
  end
  for first = 1, #whole, DIGITS_A_ROW do
    local part = breakable(whole:sub(first, first + DIGITS_A_ROW - 1))
    parts[#parts + 1] = "$" .. part:gsub("[/=]", { ["/"] = "\\,/\\,", ["="] = " \\approx " }) .. "$"
  end
  return parts
end

---@param text string printable
---@return string[] parts
local function text_cell(text)
  local parts, first = {}, 1
  repeat
    local stop = utf8.offset(text, CHARACTERS_A_ROW + 1, first) or #text + 1
    parts[#parts + 1], first = escape.latex(text:sub(first, stop - 1)), stop
  until first > #text
  return parts
end

---@param picked Field[]
---@param row table
---@return string
local function row_text(picked, row)
  local height, lines = 1, {}
  local cells = list.map(picked, function(field)
    local text = fields.shown(field, row)
    local parts = latex.type(field, text) and { latex.type(field, text) }
      or latex.is_number(field) and text ~= "" and number_cell(latex.numbers(field, row))
      or text_cell(text)
    height = math.max(height, #parts)
    return parts
  end)
  for index = 1, height do
    local parts = list.map(cells, function(cell)
      return cell[index] or ""
    end)
    lines[index] = table.concat(parts, " & ") .. " \\\\\n"
  end
  return table.concat(lines)
end

--- The columns of long numbers share the width that there is for them.
---@param columns Column[]
---@param style Style
---@return Writing
function latex.writing(columns, style)
  local picked = latex.fields(columns, style)
  local long = list.filter(style.approximate and {} or picked, latex.is_number)
  local document = template.fill("documents/table.tex.in", {
    width = ("%.2g"):format(LONG_WIDTH / math.max(#long, 1)),
    layout = table.concat(list.map(picked, function(field)
      return list.positions(long)[field] and "V" or field.right and "r" or "l"
    end)),
    header = table.concat(
      list.map(picked, function(field)
        return escape.latex(field.title or field.key)
      end),
      " & "
    ) .. " \\\\",
    rows = "\1",
  })
  local head, tail = document:match("^(.*)\1\n(.*)$")
  return {
    head = head,
    row = function(row)
      return row_text(picked, row)
    end,
    tail = function()
      return tail
    end,
  }
end

return latex
