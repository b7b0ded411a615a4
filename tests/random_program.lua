-- Seeded path programs with random rules, for the suites that compare ways to run them.
local list = require "roomgen.base.list"
local random = require "roomgen.base.random"
local roomgen = require "roomgen"

local ENDS = { A = { "attach", "root", "pair" }, B = { "path" } }
local DIVISOR = 6

local function combination(draw, s, kinds, columns, is_plain)
  local sum = (not is_plain and draw(4) == 1) and draw(9) - 5 or 0
  for index, kind in ipairs(kinds) do
    for _, name in ipairs(ENDS[kind]) do
      if draw(3) > 1 and not (is_plain and name == "pair") then
        sum = sum + roomgen.rational(draw(11) - 6, DIVISOR) * columns[index][name]
      end
    end
    if s == 0 and columns[index].coefficients[0] then
      sum = sum + columns[index].coefficients[draw(#columns[index].coefficients + 1) - 1]
    end
  end
  return sum
end

--- Its weights have one denominator, and each level takes one integral. Large sizes leave out what is
--- worked out set by set, but at a few levels.
return function(seed, people, most_columns)
  local draw = random.new(seed)
  local kinds = list.map(list.range(1, draw(most_columns)), function()
    return draw(2) == 1 and "A" or "B"
  end)
  local level = roomgen.rational(1)
  for j = 2, people + 3 do
    level = level:lcm(j)
  end
  return roomgen.paths {
    title = "program " .. seed,
    people = people,
    fixed_point = draw(2) == 1,
    columns = kinds,
    denominator = (DIVISOR * level) ^ (people + 1),
    magnitude = roomgen.rational(1000) ^ (people + 1),
    rule = function(s, k, ...)
      local columns, is_plain = { ... }, people > 14 and s > 2 and k > 2
      for _, column in ipairs(columns) do
        column.keep = draw(5) > 1
        column.start = k == 0 and draw(5) or draw(6) > 1 and combination(draw, s, kinds, columns, is_plain) or 0
      end
      return { combination(draw, s, kinds, columns), combination(draw, s, kinds, columns) }
    end,
  }
end
