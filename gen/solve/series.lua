-- The coefficients of an asymptotic series, for a script's options or the command's.
local answers = require "roomgen.solve.answers"
local arguments = require "roomgen.solve.arguments"
local list = require "roomgen.base.list"
local settings = require "roomgen.run.settings"

local series = { SUBJECTS = { "solvable", "mean_stable_matchings" }, PARITIES = { "even", "odd" }, TERMS = 8 }

---@class SeriesOptions
---@field terms? integer
---@field parity? "even"|"odd" both by default
---@field of? SeriesSubject
---@field digits? integer
---@field memory? number|string

--- These are not among the settings, so that other functions go on taking such keys for a script's own.
---@type table<string, Check>
local CHECKS = {
  terms = settings.whole(1, math.maxinteger),
  parity = settings.one_of(table.unpack(series.PARITIES)),
  of = settings.one_of(table.unpack(series.SUBJECTS)),
  digits = settings.whole(1, 100000),
}

---@param options? SeriesOptions
---@return SeriesRow[] by parity, even first, and then by k
function series.rows(options)
  options = options and arguments.expect(type(options) == "table", options, "a table of options") or {}
  local asked, others, absent = { kind = "series", of = "solvable", terms = series.TERMS }, list.with(options, {}), {}
  for _, name in ipairs(list.sorted_keys(CHECKS)) do
    asked[name] = options[name] and settings.checked(name, CHECKS[name], options[name]) or asked[name]
    absent[#absent + 1] = options[name] == nil and name or nil
    others[name] = nil
  end
  return answers.values(asked, arguments.options(others, absent)) --[[@as SeriesRow[] ]]
end

return series
