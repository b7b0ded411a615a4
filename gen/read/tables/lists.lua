-- Rows that each give one person and then those whom they may rank: adjacency and preference lists.
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"
local spelling = require "roomgen.read.graphs.spelling"
local text = require "roomgen.read.text"

local lists = {}

---@class ListLayout
---@field owner integer the column
---@field owners table<string, true> those of the sample
---@field packing? string the whole list is in the next field, with these separators
---@field is_padded? boolean pandas fills a short list with missing values, and then writes 2 as 2.0

--- A tie is written (2 3), [2 3], {2 3}, 2=3 or 2~3. An entry is taken apart only into people who are known.
---@param entry string
---@param owners table<string, true>
---@return string[]?
local function untied(entry, owners)
  local is_tie = entry:find("[][(){}=~%s]") and not entry:find("%w[[({]")
  for _, separators in ipairs(is_tie and { "][(){}=~", "][(){}=~%s" } or {}) do
    local parts = text.fields(entry:gsub('"', ""), separators)
    local are_numbers = text.whole_number((next(owners))) and #list.filter(parts, text.whole_number) == #parts
    if are_numbers or text.count_among(parts, owners) == #parts then
      return parts
    end
  end
end

---@param row TableRow
---@param layout ListLayout
---@return string[] listed
---@return any has_tie
function lists.entries_of(row, layout)
  local listed, names, has_tie = table.move(row.fields, layout.owner + 1, #row.fields, 1, {}), {}, row.has_tie
  if layout.packing and #listed == 1 then
    listed, has_tie = text.split(text.unbracketed(listed[1]), layout.packing) or listed, listed[1]:find("^[({]")
  end
  while #listed > 0 and (listed[#listed] == "" or layout.is_padded and spelling.is_missing_value(listed[#listed])) do
    listed[#listed] = nil
  end
  for _, entry in ipairs(listed) do
    local parts = not layout.owners[entry] and untied(entry, layout.owners)
    if parts then
      table.move(parts, 1, #parts, #names + 1, names)
      has_tie = has_tie or parts[1] ~= entry and (#listed > 1 or entry:find("[][(){}=~]"))
    elseif entry ~= "" then
      names[#names + 1] = layout.is_padded and entry:match("^(%d+)%.0$") or entry
    end
  end
  return names, has_tie
end

--- Lists show themselves: everyone has one row, and either every listing is returned, or each pair
--- is given once by the earlier of the two, which leaves some rows without a list.
---@param rows Rows
---@param layout ListLayout
---@return boolean
local function are_consistent(rows, layout)
  local place, listed, longest, shortest, is_whole = {}, {}, 0, math.huge, rows.is_whole
  for index, row in ipairs(rows.sample) do
    local owner, others = row.fields[layout.owner] or "", lists.entries_of(row, layout)
    if place[owner] and row.follows_gap then -- the next graph
      is_whole = true
      break
    elseif place[owner] or row.has_attributes then
      return false
    end
    place[owner], listed[owner] = index, list.positions(others)
    longest, shortest = math.max(longest, #others), math.min(shortest, #others)
  end
  local are_returned, is_anyone_known = longest > 1 or shortest == 0, false
  local are_onward = shortest == 0 or not is_whole and longest > shortest
  for owner, others in pairs(listed) do
    for other in pairs(others) do
      if other == owner or not place[other] and is_whole then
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
---@param rows Rows without the header
---@param is_asked boolean
---@return ListLayout?
function lists.layout(rows, is_asked)
  local header, named = rows.header, headings.named_pair(rows.header, true)
  local owner = header[1] == "" and #header > 2 and headings.is_person(header[2]) and 2 or 1
  local plain = { owner = owner, owners = rows:column(owner).values, is_padded = header[1] ~= nil }
  local has_owner = not named or named[1] > owner and headings.is_person(header[owner])
  if rows.has_owners or not is_asked and not (has_owner and (not named or headings.candidates(header)[1] == owner)) then
    return rows.has_owners and plain or nil
  end
  for _, layout in ipairs({ plain, list.with(plain, { packing = ",;" }), list.with(plain, { packing = "%s" }) }) do
    if are_consistent(rows, layout) then
      return layout
    end
  end
  plain.packing = rows:column(owner + 2).count == 0 and "%s,;" or nil
  return (is_asked or headings.are_ranks(header)) and plain or nil
end

--- Rows of numbers whose owners are only their places, as in a matrix of preferences.
---@param rows Rows
---@return string?
function lists.doubt(rows)
  for first = 0, 1 do
    local numbered, shortest = { sample = {}, is_whole = rows.is_whole }, math.huge
    for index, row in ipairs(rows.sample) do
      numbered.sample[index] = { fields = list.join({ tostring(first + index - 1) }, row.fields) }
      shortest = math.min(shortest, #row.fields)
    end
    if shortest > 2 and are_consistent(numbered, { owner = 1, owners = {} }) then
      return "these rows look like lists whose owners are left out; start each with its owner"
    end
  end
end

---@param rows Rows
---@param row TableRow
---@param layout ListLayout
---@return string
function lists.owner_of(rows, row, layout)
  local name = not row.has_attributes and row.fields[layout.owner] or ""
  return name ~= "" and name or rows.source:refuse(row, "expected a name and then a list of names, not %q", row.text)
end

---@param people People
---@return integer[] order as `spelling.check` gives it
function lists.check_names(people)
  for v, name in ipairs(people.names) do
    local is_odd = (name:find("[][(){}=%s]") or name:find("^%d*%p[%p%d]*$")) and not people.options.one_sided
    if (is_odd or text.has_stray_bracket(name)) and not people.row[v] then
      people.source:refuse(people.line[v], "%q has no list, and may be no name; give everyone a row", name)
    end
  end
  return spelling.check(people)
end

--- Once everyone who was named has a list, a second list after an empty line starts the next graph.
--- Elsewhere it is taken only as a repeat, a row that goes on, or one of many rows of a single pair.
---@param rows Rows without the header
---@param layout ListLayout
---@return Network, string, function?
function lists.read(rows, layout)
  local source, people = rows.source, people_module.new(rows.source, rows.options)
  local texts, longest, previous = {}, 0, nil
  while rows:peek(1) do
    local row = rows:peek(1)
    local name, listed = lists.owner_of(rows, row, layout), lists.entries_of(row, layout)
    local place = people.row[people.number[name]]
    if place and row.follows_gap and people.rows == #people.names and (longest > 1 or place == 1) then
      break
    elseif place and math.max(longest, #listed) > 1 and name ~= previous and row.text ~= texts[name] then
      source:refuse(row, "%q has a second list; give everyone one, and part two graphs by an empty line", name)
    end
    local owner = people:owner(rows:take(), name)
    for _, other in ipairs(listed) do
      people:list(row, owner, people:named(row, other))
    end
    texts[name], longest, previous = row.text, math.max(longest, #listed), name
  end
  local order = lists.check_names(people)
  source:remark(nil, "a list only says who may rank whom; its order is ignored")
  local description = ("lists of neighbours (%s; the owner in column %d)"):format(rows.dialect, layout.owner)
  return people:network(order),
    description,
    rows:peek(1) and function()
      return lists.read(rows, layout)
    end
end

return lists
