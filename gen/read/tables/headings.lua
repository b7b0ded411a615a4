-- What the words of a header say about its columns.
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local headings = {}

-- The surest first. Single letters may as well be people, so they never make a row a header.
local PAIRS = text.fields [[
  source/target src/dst src/dest src/tgt src/target source/destination source/dest origin/destination
  from/to von/nach quelle/ziel de/vers origen/destino ego/alter sender/receiver sender/recipient
  tail/head parent/child u/v i/j a/b left/right first/second start/end x/y
]]
local PEOPLE = list.positions(text.fields [[
  node vertex person name id agent neighbour neighbor friend student roommate partner user player
  member actor employee colleague acquaintance buddy man woman individual other who whom contact
  neighbours neighbors friends roommates preferences col column var
]])
local COUNTERS = list.positions(text.fields "index idx unnamed id edge edgeid eid row rowid no nr num number # key x")
local ATTRIBUTES = list.positions(text.fields [[
  weight weights w wt value cost length distance dist strength count score capacity label type kind
  relation relationship color colour width time timestamp date year since directed gewicht poids peso
]])
local RANKS = list.positions(text.fields "pref preference choice rank option st nd rd th")

--- "Source ID", "source_id" and "sourceId" all give source, id.
---@param heading string
---@return string[]
local function words_of(heading)
  return text.fields(heading:gsub("(%l)(%u)", "%1 %2"):lower():gsub("[^%a#\128-\255]", " "), "%s")
end

--- Without a number or a letter that only tells two columns apart.
---@param heading string
---@return string
local function stem(heading)
  local words = words_of(heading)
  words[#words] = (#words == 1 or #(words[#words] or "") > 1) and words[#words] or nil
  return table.concat(words)
end

--- Two headings that are the same but for the words of a known pair.
---@param header string[]
---@param is_sure? boolean leave out single letters
---@return integer[]?
function headings.named_pair(header, is_sure)
  local spelled = list.map(#header <= 100 and header or {}, function(heading)
    return " " .. table.concat(words_of(heading), " ") .. " " .. heading:gsub("%D", "")
  end)
  local column_of = list.positions(spelled)
  for _, pair in ipairs(PAIRS) do
    local one, other = pair:match("(.*)/(.*)")
    for column, heading in ipairs(spelled) do
      local partner, changes = heading:gsub(" " .. one .. " ", " " .. other .. " ")
      local is_weak = #one == 1 and not PEOPLE[stem(header[column])]
      if changes == 1 and column_of[partner] and not (is_sure and is_weak) then
        return { math.min(column, column_of[partner]), math.max(column, column_of[partner]) }
      end
    end
  end
end

--- As "agent" is, and "friend1" is not.
---@param heading string
---@return boolean
function headings.is_person(heading)
  return PEOPLE[words_of(heading)[1]] ~= nil and not heading:find("%d")
end

--- Whether these words are a header, whatever stands below them.
---@param fields string[]
---@return boolean
function headings.are_known(fields)
  local count = 0
  for _, heading in ipairs(fields) do
    local word, words = stem(heading), words_of(heading)
    count = count + ((PEOPLE[word] or RANKS[words[1]] or PEOPLE[words[1]] and #words > 1) and 1 or 0)
  end
  return count >= 2 or headings.named_pair(fields, true) ~= nil
end

--- Leaves out the columns that count the rows, and those that describe an edge.
---@param header string[]
---@return integer[]
function headings.candidates(header)
  local columns, uncounted = {}, {}
  for column, heading in ipairs(header) do
    if heading ~= "" and not ATTRIBUTES[stem(heading)] then
      columns[#columns + 1] = column
      uncounted[#uncounted + 1] = (not COUNTERS[stem(heading)] or heading:find("^%a+[%s_]*[1-9]$")) and column or nil
    end
  end
  return #uncounted >= 2 and uncounted or columns
end

--- Whether there are columns such as pref1, pref2 or "1st choice".
---@param header string[]
---@return boolean
function headings.are_ranks(header)
  return #header > 2 and #list.filter(header, function(heading)
    return RANKS[words_of(heading)[1]]
  end) >= 2
end

--- The two of those columns that are alike but for a number, as person1 and person2 are.
---@param header string[]
---@param columns integer[]
---@return integer[]?
function headings.numbered_pair(header, columns)
  local first_with, found = {}, {}
  for _, column in ipairs(columns) do
    local word = stem(header[column])
    found[#found + 1], first_with[word] = first_with[word] and { first_with[word], column }, column
  end
  return #found == 1 and found[1] or nil
end

return headings
