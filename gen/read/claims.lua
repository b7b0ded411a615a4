-- Reads what `merge --expect` is given: one fraction, or a table of them.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local input = require "roomgen.read.input"
local list = require "roomgen.base.list"
local probability = require "roomgen.read.probability"
local question = require "roomgen.model.question"
local rational = require "roomgen.base.rational"
local text_lines = require "roomgen.read.text"
local type_syntax = require "roomgen.read.type_syntax"

local claims = {}

---@class Claims
---@field value? Rational of whatever one quantity there is
---@field by_name table<string, Rational> as checkpoints name quantities; a statistic has its outcome after that

---@param text string
---@return Rational?
local function fraction_of(text)
  local digits = text_lines.trimmed(text):gsub("%s*/%s*", "/")
  return (digits:find("^%-?%d+$") or digits:find("^%-?%d+/0*[1-9]%d*$")) and rational(digits) or nil
end

---@param text string
---@param separator string a pattern
---@return string[]
local function cells_of(text, separator)
  local cells, at = {}, 1
  while at <= #text + 1 do
    local cell, after = text:match('^ *"([^"]*)"()', at)
    local first, last = text:find(separator, after or at)
    cells[#cells + 1], at = cell or text_lines.trimmed(text:sub(at, (first or 0) - 1)), (last or #text + 1) + 1
  end
  return cells
end

---@param row table<string, string> by heading
---@return string
local function name_of(row)
  local n = row.n and row.n:match("^0*(%d+)$")
  if row.type then
    return "integral " .. tostring(type_syntax.parse(row.type))
  elseif not n then
    errors.bad_input("n must be a whole number, not %s", escape.quoted(row.n or ""))
  elseif row.odd_cycles then
    return question.name { kind = "prob", n = n, odd_cycles = type_syntax.odd_cycles(row.odd_cycles) }
  elseif row.statistic then
    return row.statistic == "solvable" and question.name { kind = "prob", n = n }
      or ("stats %s %s %s"):format(n, row.statistic, row.outcome and row.outcome:gsub(" ", ",") or "value")
  end
  local edge_probability = row.edge_probability and probability.parse(row.edge_probability)
  return question.name { kind = "prob", n = n, edge_probability = edge_probability }
end

---@param source Input
---@return table<string, Rational>
local function read_table(source)
  local by_name, headings, separator = {}, nil, nil
  for line in source:lines(text_lines.is_comment) do
    separator = separator or line.text:match("[\t,;]") or " +"
    local cells, row = cells_of(line.text, separator), {}
    if not headings then
      headings = list.map(cells, string.lower)
      local has = list.positions(headings)
      if not ((has.n or has.type) and (has.fraction or has.value)) then
        source:refuse(line, "the headings must include n or type, and fraction or value")
      end
    elseif #cells > #headings then
      source:refuse(line, "there are %d cells under %d headings", #cells, #headings)
    else
      for index, cell in ipairs(cells) do
        row[headings[index]] = cell ~= "" and cell or nil
      end
      local written = row.fraction or row.value or ""
      local value = fraction_of(written) or source:refuse(line, "%q is not an exact fraction", written)
      local is_named, name = pcall(name_of, row)
      if not is_named then
        source:refuse(line, "%s", errors.is_error(name) and name.message or error(name, 0))
      elseif by_name[name] and by_name[name] ~= value then
        source:refuse(line, "%q has a second, different value", name)
      end
      by_name[name] = value
    end
  end
  return by_name
end

---@param given string a fraction, or the path of a table
---@return Claims
function claims.read(given)
  local value = fraction_of(given)
  if value then
    return { value = value, by_name = {} }
  elseif given:find("^[%s%d/.,eE+-]+$") and given:find("%d") and not io.open(given) then
    errors.bad_input("--expect needs an exact fraction such as 26/27, or a table, not %s", escape.quoted(given))
  end
  return { by_name = read_table(input.open(given)) }
end

return claims
