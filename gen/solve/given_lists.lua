-- Preference lists that a script gives as a table, held to the same rules as those of a file.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"

local given_lists = {}

local quoted = escape.value

--- Lua's division gives floats, and 1 and "1" are one person.
---@param value any
---@return string? nil if it is no name
local function spelling_of(value)
  local name = type(value) == "string" and value or type(value) == "number" and math.tointeger(value)
  return name and tostring(name) or nil
end

--- Numbers come first, and each kind is in ascending order.
---@param given table
---@return Name[] names
---@return table<string, integer> numbers by spelling
local function people_of(given)
  local by_kind, numbers = { number = {}, string = {} }, {}
  for name in pairs(given) do
    if not spelling_of(name) then
      errors.bad_input("a person is a name or a whole number, not %s", quoted(name))
    end
    by_kind[type(name)][name] = true
  end
  local names = list.join(list.sorted_keys(by_kind.number), list.sorted_keys(by_kind.string))
  network.check_size(#names)
  for v, name in ipairs(names) do
    numbers[tostring(name)] = numbers[tostring(name)] and errors.bad_input("%s has two lists", quoted(name)) or v
  end
  return names, numbers
end

--- Other keys, as in a table of ranks by name, would be passed over in silence.
---@param entries any
---@return boolean
local function is_plain_list(entries)
  for key in pairs(type(entries) == "table" and entries or {}) do
    if type(key) ~= "number" then
      return false
    end
  end
  return list.is_list(entries)
end

---@param owner Name
---@param entries any
---@param numbers table<string, integer>
---@return integer[] order
---@return table<integer, integer> places in it
local function order_of(owner, entries, numbers)
  local order, places, who = {}, {}, quoted(owner)
  if not is_plain_list(entries) then
    errors.bad_input("%s needs a list of people, best first and without gaps, not %s", who, quoted(entries))
  end
  for place, entry in ipairs(entries) do
    local w = numbers[spelling_of(entry)]
    if type(entry) == "table" then
      errors.bad_input("the list of %s has a tie, and the order must be strict", who)
    elseif not w then
      errors.bad_input("%s lists %s, who has no list", who, quoted(entry))
    elseif places[w] then
      errors.bad_input("%s is repeated in the list of %s", quoted(entry), who)
    elseif w ~= numbers[tostring(owner)] then
      order[place], places[w] = w, place
    elseif place < #entries then
      errors.bad_input("%s may stand only at the end of their own list", who)
    end
  end
  return order, places
end

---@param given table<Name, Name[]>
---@param options InputOptions
---@return Preferences
function given_lists.read(given, options)
  local names, numbers = people_of(given)
  local lists, places, unranked = {}, {}, {}
  if #names == 0 then
    errors.bad_input("the table has no lists; give one for each person, as in { Ann = { 'Bob' }, Bob = { 'Ann' } }")
  end
  for v, name in ipairs(names) do
    lists[v], places[v] = order_of(name, given[name], numbers)
  end
  for v, name in ipairs(names) do
    lists[v] = list.filter(lists[v], function(w)
      if places[w][v] or options.one_sided == "drop" then
        return places[w][v]
      end
      local one, other = quoted(name), quoted(names[w])
      if not options.one_sided then
        errors.bad_input('%s lists %s in vain; say with one_sided = "keep" or "drop" whether that counts', one, other)
      elseif unranked[w] then
        local third = quoted(names[unranked[w]])
        errors.bad_input("%s lists neither %s nor %s, so their order would be a guess", other, third, one)
      end
      unranked[w] = v
      return true
    end)
  end
  for w, v in pairs(unranked) do
    table.insert(lists[w], v)
  end
  return { names = names, lists = lists }
end

return given_lists
