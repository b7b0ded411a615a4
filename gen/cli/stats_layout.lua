-- How the fields of `stats` are shown, whether just computed or merged from shards.
local formats = require "roomgen.cli.formats"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"

local stats_layout = {}

local VALUE = { key = "value", exact = true }
local COLUMNS = {
  {
    key = "statistic",
    show = function(key)
      return (key:gsub("_", " "))
    end,
  },
  { key = "outcome" },
  VALUE,
}

-- Of the single values: an object of JSON, and the part of each value that it holds.
local APPROXIMATE_PARTS =
  { { "decimals", "decimal" }, { "errors", "error" }, { "methods", "method" }, { "cutoffs", "cutoff" } }

--- The decimals of the single values stand before the first law.
---@param found Stats
---@param fields Statistic[]
---@param style Style
---@return table
local function as_json(found, fields, style)
  local members, singles, first_law = { { "n", found.n } }, {}, nil
  for _, field in ipairs(fields) do
    local value = found[field.name]
    if field.outcome then
      first_law, value = first_law or #members + 1, formats.objects({ { key = field.outcome }, VALUE }, value, style)
    else
      singles[#singles + 1] = field.name
    end
    members[#members + 1] = (field.outcome or not style.approximate) and { field.name, value } or nil
  end
  first_law = first_law or #members + 1
  for index, part in ipairs(not singles[1] and {} or style.approximate and APPROXIMATE_PARTS or { { "decimals" } }) do
    table.insert(members, first_law + index - 1, { part[1], formats.object(list.map(singles, function(name)
      local value = found[name]
      return { name, value and (part[2] and value[part[2]] or not part[2] and value:decimal(style.digits) or nil) }
    end)) })
  end
  return formats.object(members)
end

---@param found Stats
---@param field Statistic
---@return table[]
local function rows_of(found, field)
  local value = found[field.name]
  return list.map(field.outcome and value or { value and { value = value } }, function(entry)
    local outcome = entry[field.outcome]
    local is_empty = type(outcome) == "table" and #outcome == 0
    return { n = found.n, statistic = field.name, outcome = is_empty and "none" or outcome, value = entry.value }
  end)
end

--- The statistics of one or more n.
---@param style Style
---@param is_single boolean
---@return {add: fun(found: Stats, fields: Statistic[]), finish: fun()}
function stats_layout.new(style, is_single)
  local shown = formats.tables(list.join({ layouts.size(is_single) }, COLUMNS), style, is_single)
  return {
    add = function(found, fields)
      local rows = list.map(fields, function(field)
        return rows_of(found, field)
      end)
      shown.add(list.join(table.unpack(rows)), function()
        return as_json(found, fields, style)
      end)
    end,
    finish = shown.finish,
  }
end

return stats_layout
