-- One instance: the lists that a graph file may hold, with their order kept.
local list = require "roomgen.base.list"
local lists = require "roomgen.read.tables.lists"
local network_file = require "roomgen.read.network_file"
local people_module = require "roomgen.read.graphs.people"
local shape = require "roomgen.read.tables.shape"

local preferences = {}

local NO_ORDER = "this is %s, which has no order; give a list for each person, as in 'Ann: Bob Cy'"

--- People are numbered by their rows, and those without one come last.
---@param people People
---@param rows Rows
---@param layout ListLayout
---@return integer[][] orders
---@return integer[][] listers of each person
local function read_orders(people, rows, layout)
  local source, number, taken, orders, listers = rows.source, people.number, {}, {}, {}
  for row in rows.take, rows do
    local name = lists.owner_of(rows, row, layout)
    if number[name] then
      source:refuse(row, "%q has a second list; give everyone one, since a list of edges has no order", name)
    end
    taken[people:owner(row, name)], layout.owners[name] = row, true
  end
  for v, row in ipairs(taken) do
    local order, has_tie = lists.entries_of(row, layout)
    order[#order] = order[#order] ~= people.names[v] and order[#order] or nil
    for place = 1, #order do
      local name = order[place]
      local w = number[name] or people:named(row, name)
      local earlier = listers[w] or {}
      if has_tie or not taken[w] and name:find("[][(){}=~/|]") then
        source:refuse(row, "this list has a tie, and the order must be strict")
      elseif w == v or earlier[#earlier] == v then
        source:refuse(row, w == v and "%q may stand only at the end of their own list" or "%q is repeated", name)
      end
      order[place], earlier[#earlier + 1], listers[w] = w, v, earlier
    end
    orders[v], row.fields = order, nil
  end
  lists.check_names(people)
  return orders, listers
end

---@param path string "-" for standard input
---@param options? InputOptions
---@return {names: string[], lists: integer[][]} instance whose lists are mutual, and best first
function preferences.read(path, options)
  options = options or {}
  local source, format = network_file.open(path, options)
  if format and format ~= "lists" then
    source:refuse(nil, NO_ORDER, "in the format " .. format)
  end
  local rows, square, layout = shape.find(source, options, format, true)
  if not layout then
    source:refuse(nil, NO_ORDER .. ", or say --input lists", square and "a matrix" or "a list of edges")
  end
  local people, mutual, unranked = people_module.new(source, options), {}, {}
  local orders, listers = read_orders(people, rows, layout)
  for v, name in ipairs(people.names) do
    local returns, order = list.positions(listers[v] or {}), {}
    for _, w in ipairs(orders[v] or {}) do
      local counts = returns[w] or people:keeps_unreturned(v, w)
      if counts and not returns[w] then
        local problem = "%q lists neither %q nor %q, so their order would be a guess; complete that list"
        unranked[w] = unranked[w] and source:refuse(nil, problem, people.names[w], people.names[unranked[w]], name) or v
      end
      order[#order + 1] = counts and w or nil
    end
    mutual[v] = order
  end
  for w, v in pairs(unranked) do
    table.insert(mutual[w], v)
  end
  return { names = people.names, lists = mutual }
end

return preferences
