-- Checks what a script hands to the interface, so that no slip of the pen gives a wrong value in silence.
local chooser = require "roomgen.solve.chooser"
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local settings = require "roomgen.run.settings"
local units = require "roomgen.base.units"

local arguments = {}

local remarked = {}

---@param passes any
---@param value any
---@param what string that is needed
---@return any value
function arguments.expect(passes, value, what)
  return passes and value or errors.bad_input("%s is needed here, not %s", what, escape.value(value))
end

--- A table that roomgen has made, as that field tells.
---@param value any
---@param field string
---@param what string
---@return any value
function arguments.made(value, field, what)
  return arguments.expect(type(value) == "table" and value[field], value, what)
end

--- Lua's division and powers give floats, and a script's arguments are strings.
---@param n any
---@return number
function arguments.people(n)
  local number = type(n) == "string" and units.parse_whole(n)
    or tonumber(n)
    or errors.bad_input("the number of people must be a number, not %s", n)
  if math.type(number) == "float" and number >= 2 ^ 53 and math.tointeger(number) then
    errors.bad_input('the float %.0f may have been rounded; give an integer, or text such as "1e18+1"', number)
  end
  return math.tointeger(number) or number
end

--- Whether so few insertions, deletions, changes or swaps of letters turn one word into the other.
---@param a string
---@param b string
---@param slips integer
---@return boolean
local function is_within(a, b, slips)
  while a ~= "" and a:byte() == b:byte() do
    a, b = a:sub(2), b:sub(2)
  end
  local skip = a:sub(1, 2) == b:sub(1, 2):reverse() and 3 or 2
  return a == b
    or slips > 0 and (is_within(a:sub(2), b, slips - 1) or is_within(a, b:sub(2), slips - 1))
    or slips > 0 and is_within(a:sub(skip), b:sub(skip), slips - 1)
end

--- A short name is one slip from many words, so there a slip must bring no new letter.
---@param key string
---@param name string
---@return boolean
local function is_near(key, name)
  key, name = key:lower():gsub("%W", ""), name:gsub("_", "")
  return #key >= 6 and name:sub(1, #key) == key
    or (#name > 5 or not key:find("[^s" .. name .. "]")) and is_within(key, name, #name > 8 and 2 or 1)
end

--- A table may have keys of the script's own, so only a near miss of an option that changes the value is an error.
---@param given any
---@param decisive? string[] those options
---@return Settings
function arguments.options(given, decisive)
  given = given and arguments.expect(type(given) == "table", given, "a table of options") or {}
  decisive = list.join(decisive or {}, { given.approximate and "digits" or nil })
  for key in pairs(given.is_complete and {} or given) do
    local is_known = settings.CHECKS[key] or given.approximate and settings.APPROXIMATE_CHECKS[key]
    local meant = not is_known and list.find(decisive, function(name)
      return given[name] == nil and is_near(tostring(key), name)
    end)
    if meant then
      errors.bad_input("there is no option %s; did you mean %s?", escape.value(key), meant)
    elseif not is_known and not remarked[key] then
      remarked[key] = true
      console.remark("%s is no option of roomgen's, so it changes nothing", escape.value(key))
    end
  end
  local completed = settings.complete(given)
  if completed.method and not chooser.named(completed.method) then
    local names = table.concat(list.pluck(chooser.methods(), "name"), ", ")
    errors.bad_input("there is no method %s; the methods are %s", escape.quoted(completed.method), names)
  end
  return completed
end

return arguments
