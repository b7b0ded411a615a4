-- How the fields of `stats` are shown, whether just computed or merged from shards.
local formats = require "roomgen.cli.formats"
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

--- The decimals of the single values stand before the first law.
---@param found Stats
---@param fields Statistic[]
---@param style Style
---@return table
local function as_json(found, fields, style)
  local members, decimals, first_law = { { "n", found.n } }, {}, nil
  for _, field in ipairs(fields) do
    local value = found[field.name]
    if field.outcome then
      first_law, value = first_law or #members + 1, formats.objects({ { key = field.outcome }, VALUE }, value, style)
    else
      decimals[#decimals + 1] = { field.name, value and value:decimal(style.digits) }
    end
    members[#members + 1] = { field.name, value }
  end
  if #decimals > 0 then
    table.insert(members, first_law or #members + 1, { "decimals", formats.object(decimals) })
  end
  return formats.object(members)
end

---@param found Stats
---@param fields Statistic[]
---@param style Style
function stats_layout.show(found, fields, style)
  local rows = {}
  for _, field in ipairs(fields) do
    local value = found[field.name]
    rows = list.join(
      rows,
      not field.outcome and { value and { statistic = field.name, value = value } }
        or list.map(value, function(entry)
          local outcome = entry[field.outcome]
          local is_empty = type(outcome) == "table" and #outcome == 0
          return { statistic = field.name, outcome = is_empty and "none" or outcome, value = entry.value }
        end)
    )
  end
  formats.table(COLUMNS, rows, style, function()
    return as_json(found, fields, style)
  end)
end

return stats_layout
