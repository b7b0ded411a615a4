-- One instance: the lists that a graph file may hold, with their order kept.
local headings = require "roomgen.read.tables.headings"
local lists = require "roomgen.read.tables.lists"
local mutual_lists = require "roomgen.model.mutual_lists"
local network_file = require "roomgen.read.network_file"
local people_module = require "roomgen.read.graphs.people"
local shape = require "roomgen.read.tables.shape"

local preferences = {}

local NO_ORDER = "this is %s, which has no order; give a list for each person, as in 'Ann: Bob Cy'"
local GUESS = "%q lists neither %q nor %q, so their order would be a guess; complete that list"
local ORDINALS = { first = 1, second = 2, third = 3, fourth = 4, fifth = 5 }

--- People are numbered by their rows, and those without one come last.
---@param people People
---@param rows Rows
---@param layout ListLayout
---@return integer[][]
local function read_orders(people, rows, layout)
  local source, number, orders, last_lister, has_bare_list = rows.source, people.number, {}, {}, false
  local last_rank = 0 -- any number in a listed column's heading may be one, as in friend2
  for column, heading in ipairs(rows.header) do
    local is_rank = headings.is_rank(heading) or column > layout.owner and not layout.ignored[column]
    local rank = ORDINALS[heading:lower()]
      or is_rank and (ORDINALS[heading:lower():match("%a+")] or tonumber(heading:match("(%d+)%D*$") or ""))
    source:refuse_if(rank and (rank < last_rank or column <= layout.owner), nil, lists.UNSORTED, heading)
    last_rank = rank or last_rank
  end
  for row in rows.take, rows do
    local name = not row.has_attributes and row.fields[layout.owner] or ""
    source:refuse_if(name == "", row, lists.NO_LIST, row.text)
    source:refuse_if(number[name], row, "%q has a second list, and a list of edges has no order", name)
    orders[people:owner(row, name)], layout.owners[name] = row, true
    has_bare_list = has_bare_list or #row.fields > layout.owner + 1 and not row.is_bracketed
  end
  for v, row in ipairs(orders) do
    local order, owner, names, has_tie = {}, lists.entries_of(row, layout)
    has_tie = has_tie or has_bare_list and #names > 1 and row.is_bracketed -- unless all longer lists are so
    orders[v], names[#names] = order, names[#names] ~= owner and names[#names] or nil
    for place = 1, #names do
      local name = names[place]
      local w = number[name] or people:named(row, name)
      if has_tie or not orders[w] and name:find("[][(){}=~/|]") then
        source:refuse(row, "this list has a tie, and the order must be strict")
      elseif w == v or last_lister[w] == v then
        source:refuse(row, w == v and "%q may stand only at the end of their own list" or "%q is repeated", name)
      end
      order[place], last_lister[w] = w, v
    end
  end
  lists.check_names(people)
  return orders
end

---@param path string "-" for standard input
---@param options? InputOptions
---@return {names: string[], lists: integer[][]} instance whose lists are mutual, and best first
function preferences.read(path, options)
  local source, format = network_file.open(path, options)
  source:refuse_if((format or "lists") ~= "lists", nil, NO_ORDER, format)
  local rows, square, layout = shape.find(source, format)
  local may_be_lists = not square and rows.width > 2 and rows.header[1] ~= "" -- even if they do not fit together
  local has_third = table.concat(rows.header, " "):lower():find("third") -- so first and second are no ends of edges
  local are_edges = headings.named_pair(rows.header, true) and not has_third
  layout = layout or may_be_lists and not are_edges and lists.layout(rows, true)
    or source:refuse(nil, NO_ORDER .. ", or say --input lists", square and "a matrix" or "a list of edges")
  local people = people_module.new(source)
  local orders = read_orders(people, rows, layout --[[@as ListLayout]])
  local mutual = mutual_lists.of(#people.names, orders, function(v, w)
    return people:keeps_unreturned(v, w)
  end, function(w, one, other)
    source:refuse(nil, GUESS, people.names[w], people.names[one], people.names[other])
  end)
  return { names = people.names, lists = mutual }
end

return preferences
