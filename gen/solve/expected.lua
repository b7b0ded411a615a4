-- Holds stored residues against values that somebody has published.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local expected = {}

---@class Comparison
---@field quantity string
---@field agree integer residues
---@field differ integer
---@field primes integer[] at which one differs

--- The residues of the ranks are those of one matching, and so need the mean number of matchings.
---@param claims Claims
---@param held Stored
---@param label string
---@return Rational?
local function claimed(claims, held, label)
  if held.statistic == "partner_rank" then
    local mean = claims.by_name[("stats %d mean_stable_matchings value"):format(held.n)]
    local share = label == "P" and 1 or claims.by_name[held.name .. " " .. label]
    return mean and share and share * mean / cycle_type.matchings(held.n):count()
  end
  local is_of_types = held.kind == "table" or held.sum
  local name = is_of_types and "integral " .. label or held.statistic and held.name .. " " .. label or held.name
  return claims.by_name[name]
end

--- A prime that is stored twice counts once, unless it differs.
---@param claims Claims
---@param held Stored
---@return Comparison
local function compare(claims, held)
  local agreeing, differing, primes = {}, {}, {}
  for _, record in ipairs(held.records) do
    if claims.value and #record.labels > 1 then
      errors.bad_input("%s has %d values, so --expect needs a table", escape.quoted(held.name), #record.labels)
    end
    for index, label in ipairs(record.labels) do
      local value, key = claims.value or claimed(claims, held, label), record.prime .. " " .. label
      if value and native.residue(value, record.prime) == record.residues[index] then
        agreeing[key] = true
      elseif value then
        differing[key], primes[record.prime] = true, true
      end
    end
  end
  local agree, differ = #list.sorted_keys(agreeing), #list.sorted_keys(differing)
  return { quantity = held.name, agree = agree, differ = differ, primes = list.sorted_keys(primes) }
end

---@param claims Claims
---@param found Stored[]
---@return Comparison[] for each quantity that has records
function expected.compare(claims, found)
  found = list.filter(found, function(held)
    return held.records[1]
  end)
  if claims.value and #found > 1 then
    errors.bad_input(
      "one fraction cannot stand for %d quantities; choose one with --only, such as %s",
      #found,
      escape.quoted(found[1].name)
    )
  end
  return list.map(found, function(held)
    return compare(claims, held)
  end)
end

return expected
