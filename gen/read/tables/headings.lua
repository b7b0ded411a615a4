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
  node vertex person name agent student user player member actor employee individual
  id neighbour neighbor friend roommate partner colleague acquaintance buddy man woman other who whom contact
  neighbours neighbors friends roommates preferences prefs choices ranking col column var pairs lists with knows
]])
local LAST_OWNER = PEOPLE.individual -- those after it may head who is listed
local COUNTERS = list.positions(text.fields "index idx unnamed id edge edgeid eid row rowid no nr num number # key x")
local ATTRIBUTES = list.positions(text.fields [[
  weight weights w wt value cost length distance dist strength count score capacity label type kind
  relation relationship color colour width time timestamp date year since directed gewicht poids peso
]])
local RANKS = list.positions(text.fields "pref preference choice rank option st nd rd th")

--- "Source ID", "source_id" and "sourceId" all give source, id.
---@param heading string
---@return string[] words
---@return string stem those without a number or a letter that only tells two columns apart
local function words_of(heading)
  local words = text.fields(heading:gsub("(%l)(%u)", "%1 %2"):lower():gsub("[^%a#\128-\255]", " "), "%s")
  return words, table.concat(words, "", 1, #words - (#words > 1 and #words[#words] == 1 and 1 or 0))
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
      local is_weak = #one == 1 and not PEOPLE[select(2, words_of(header[column]))]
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

--- As pref1, "1st choice" and "Top choice" are.
---@param heading string
---@return any
function headings.is_rank(heading)
  local words = words_of(heading)
  return RANKS[words[1]] or RANKS[words[#words]] or heading:find("^#%d+$")
end

--- Whether these words are a header, whatever stands below them.
---@param fields string[]
---@return boolean
function headings.are_known(fields)
  return #list.filter(fields, function(heading)
    local words, stem = words_of(heading)
    return PEOPLE[stem] or headings.is_rank(heading) or PEOPLE[words[1]] and #words > 1
  end) >= 2 or headings.named_pair(fields, true) ~= nil
end

--- Leaves out the columns that count the rows, and those that describe an edge.
---@param header string[]
---@return integer[] candidates
---@return integer[]? numbered the only two that are alike but for a number, as person1 and person2 are
---@return integer? owners the first that is headed as "Agent" or "Your name"
function headings.sift(header)
  local columns, uncounted, first_with, numbered, owners = {}, {}, {}, {}, nil
  for column, heading in ipairs(header) do
    local words, stem = words_of(heading)
    columns[#columns + 1] = heading ~= "" and not ATTRIBUTES[stem] and column or nil
    if columns[#columns] == column and (not COUNTERS[stem] or heading:find("^%a+[%s_]*[1-9]$")) then
      numbered[#numbered + 1], first_with[stem] = first_with[stem] and { first_with[stem], column }, column
      owners = owners or (PEOPLE[words[#words]] or math.huge) <= LAST_OWNER and not heading:find("%d") and column or nil
      uncounted[#uncounted + 1] = column
    end
  end
  return #uncounted >= 2 and uncounted or columns, #numbered == 1 and numbered[1] or nil, owners
end

return headings
