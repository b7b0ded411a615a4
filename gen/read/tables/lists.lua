-- Rows that each give one person and then those whom they may rank: adjacency and preference lists.
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"
local spelling = require "roomgen.read.graphs.spelling"
local text = require "roomgen.read.text"

local lists = {}

---@class ListLayout
---@field owner integer the column
---@field is_packed? boolean the whole list is in the next field

--- pandas pads a short list with missing values, and then writes its numbers as 2.0.
---@param row TableRow
---@param layout ListLayout
---@return string owner
---@return string[] listed
local function entries_of(row, layout)
  local listed = table.move(row.fields, layout.owner + 1, #row.fields, 1, {})
  if layout.is_packed and #listed == 1 then
    listed = text.split(text.unbracketed(listed[1]), layout.is_packed) or listed
  end
  while #listed > 0 and (listed[#listed] == "" or layout.is_padded and spelling.is_missing_value(listed[#listed])) do
    listed[#listed] = nil
  end
  local names = {}
  for _, name in ipairs(listed) do
    names[#names + 1] = name ~= "" and (layout.is_padded and name:match("^(%d+)%.0$") or name) or nil
  end
  return row.fields[layout.owner] or "", names
end

--- Lists show themselves: everyone has one row, and either every listing is returned, or each pair
--- is given once by the earlier of the two, which leaves some rows without a list.
---@param rows Rows
---@param layout ListLayout
---@return boolean
local function are_consistent(rows, layout)
  local place, listed, longest, shortest = {}, {}, 0, math.huge
  for index, row in ipairs(rows.sample) do
    local owner, others = entries_of(row, layout)
    if place[owner] or row.has_attributes then
      return false
    end
    place[owner], listed[owner] = index, list.positions(others)
    longest, shortest = math.max(longest, #others), math.min(shortest, #others)
  end
  local are_returned, is_anyone_known = longest > 1 or shortest == 0, false
  local are_onward = shortest == 0 or not rows.is_whole and longest > shortest
  for owner, others in pairs(listed) do
    for other in pairs(others) do
      if other == owner or not place[other] and rows.is_whole then
        return false
      elseif place[other] then
        are_returned, is_anyone_known = are_returned and listed[other][owner], true
        are_onward = are_onward and place[other] > place[owner]
      end
    end
  end
  return is_anyone_known and (are_returned or are_onward) and true
end

--- Headings such as first and second name the ends of an edge, unless a person's column precedes them.
---@param header string[]
---@param owner integer
---@return boolean
local function has_owner_heading(header, owner)
  local named = headings.named_pair(header, true)
  return not named or named[1] > owner and headings.is_person(header[owner]) and headings.candidates(header)[1] == owner
end

---@param rows Rows without the header
---@param header? TableRow
---@param is_asked boolean
---@return ListLayout?
function lists.layout(rows, header, is_asked)
  local has_index = header and header.fields[1] == "" and #header.fields > 2 and headings.is_person(header.fields[2])
  local owner = has_index and 2 or 1
  local plain = { owner = owner, is_padded = header ~= nil }
  if rows.has_owners then
    return plain
  elseif header and not is_asked and not has_owner_heading(header.fields, owner) then
    return nil
  end
  for _, layout in ipairs({ plain, list.with(plain, { is_packed = ",;" }), list.with(plain, { is_packed = "%s" }) }) do
    if are_consistent(rows, layout) then
      return layout
    end
  end
  local is_packed = #list.filter(rows.sample, function(row)
    return #row.fields > owner + 1
  end) == 0
  return (is_asked or header and headings.are_ranks(header.fields))
      and list.with(plain, { is_packed = is_packed and "%s,;" })
    or nil
end

--- Rows of numbers whose owners are only their places, as in a matrix of preferences.
---@param rows Rows
---@return boolean
function lists.lack_owners(rows)
  for first = 0, 1 do
    local numbered, shortest = {}, math.huge
    for index, row in ipairs(rows.sample) do
      numbered[index], shortest =
        { fields = list.join({ tostring(first + index - 1) }, row.fields) }, math.min(shortest, #row.fields)
    end
    if shortest > 2 and are_consistent(list.with(rows, { sample = numbered }), { owner = 1 }) then
      return true
    end
  end
  return false
end

---@param source Input
---@param rows Rows without the header
---@param layout ListLayout
---@param options InputOptions
---@return Network
---@return string description
function lists.read(source, rows, layout, options)
  local people = people_module.named(source)
  ---@param row TableRow
  local function add(row)
    local name, listed = entries_of(row, layout)
    if name == "" or row.has_attributes then
      source:refuse(row, "expected a name and then a list of names, not %s", escape.quoted(row.text))
    end
    local owner = people:owner(row, name)
    for _, other in ipairs(listed) do
      people:list(row, owner, people:named(row, other))
    end
  end
  list.map(rows.sample, add)
  for row in rows.rest do
    add(row)
  end
  for v, name in ipairs(people.names) do
    if not people.row[v] and name:find("[][(){}=%s]") and not options.one_sided then
      source:refuse(
        people.line[v],
        "%s has no list, and may be no name; if it is one, say --one-sided keep",
        escape.quoted(name)
      )
    end
  end
  local found = people:network(options)
  console.remark("%s: a list only says who may rank whom; its order is ignored", source.name)
  return found, ("lists of neighbours (%s; the owner in column %d)"):format(rows.dialect, layout.owner)
end

return lists
