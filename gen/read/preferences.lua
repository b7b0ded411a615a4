-- One instance: the lists that a graph file may hold, with their order kept.
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local lists = require "roomgen.read.tables.lists"
local network_file = require "roomgen.read.network_file"
local people_module = require "roomgen.read.graphs.people"
local shape = require "roomgen.read.tables.shape"

local preferences = {}

local NO_ORDER = "this is %s, which has no order; give a list for each person, as in 'Ann: Bob Cy'"
local GUESS = "%q lists neither %q nor %q, so their order would be a guess; complete that list"

--- People are numbered by their rows, and those without one come last.
---@param people People
---@param rows Rows
---@param layout ListLayout
---@return integer[][] orders
---@return integer[][] listers of each person
local function read_orders(people, rows, layout)
  local source, number, orders, listers = rows.source, people.number, {}, {}
  for row in rows.take, rows do
    local name = not row.has_attributes and row.fields[layout.owner] or ""
    source:refuse_if(name == "", row, lists.NO_LIST, row.text)
    source:refuse_if(number[name], row, "%q has a second list, and a list of edges has no order", name)
    orders[people:owner(row, name)], layout.owners[name] = row, true
  end
  for v, row in ipairs(orders) do
    local owner, order, has_tie = lists.entries_of(row, layout)
    orders[v], order[#order] = order, order[#order] ~= owner and order[#order] or nil
    for place = 1, #order do
      local name = order[place]
      local w = number[name] or people:named(row, name)
      local earlier = listers[w] or {}
      if has_tie or not orders[w] and name:find("[][(){}=~/|]") then
        source:refuse(row, "this list has a tie, and the order must be strict")
      elseif w == v or earlier[#earlier] == v then
        source:refuse(row, w == v and "%q may stand only at the end of their own list" or "%q is repeated", name)
      end
      order[place], earlier[#earlier + 1], listers[w] = w, v, earlier
    end
  end
  lists.check_names(people)
  return orders, listers
end

---@param path string "-" for standard input
---@param options? InputOptions
---@return {names: string[], lists: integer[][]} instance whose lists are mutual, and best first
function preferences.read(path, options)
  local source, format = network_file.open(path, options)
  source:refuse_if((format or "lists") ~= "lists", nil, NO_ORDER, format)
  local rows, square, layout = shape.find(source, format)
  local may_be_lists = not square and rows.width > 2 and rows.header[1] ~= "" -- even if they do not fit together
  layout = layout or may_be_lists and not headings.named_pair(rows.header, true) and lists.layout(rows, true)
  source:refuse_if(not layout, nil, NO_ORDER .. ", or say --input lists", square and "a matrix" or "a list of edges")
  local people, mutual, unranked = people_module.new(source), {}, {}
  local orders, listers = read_orders(people, rows, layout)
  for v, name in ipairs(people.names) do
    local returns = list.positions(listers[v] or {})
    mutual[v] = list.filter(orders[v] or {}, function(w)
      if not returns[w] and people:keeps_unreturned(v, w) then
        source:refuse_if(unranked[w], nil, GUESS, people.names[w], people.names[unranked[w]], name)
        unranked[w] = v
      end
      return returns[w] or unranked[w]
    end)
  end
  for w, v in pairs(unranked) do
    table.insert(mutual[w], v)
  end
  return { names = people.names, lists = mutual }
end

return preferences
