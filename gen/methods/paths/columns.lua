-- Leaves out of a path program what is 0 or never used, and lets its columns share their memory.
local list = require "roomgen.base.list"

local columns = {}

---@class ProgramTable what a visit leaves at each level, as runtime/interface/forest.h spells it
---@field columns integer
---@field letters table<integer, string[]> by s from 1, and column
---@field terms table<integer, PathTerm[]> by s from 0

--- Going down, a column is 0 until something that is not 0 starts it.
---@param program Program
---@return table<integer, table<integer, boolean>> by s and column; the constant is column 0
local function nonzero_inputs(program)
  local inputs = { [program.nodes] = { [0] = true } }
  for s = program.nodes, 1, -1 do
    local level, left = program.levels[s], { [0] = true }
    for column, keeps in ipairs(level.keeps) do
      left[column] = keeps and inputs[s][column]
    end
    for _, term in ipairs(level.terms) do
      left[term.to] = left[term.to] or inputs[s][term.from]
    end
    inputs[s - 1] = left
  end
  return inputs
end

--- Going up, a column is needed where a result depends on it.
---@param program Program
---@return ProgramTable
function columns.pruned(program)
  local inputs, self = nonzero_inputs(program), { columns = #program.kinds, letters = {}, terms = {} }
  local needed = {}
  for s = 0, program.nodes do
    local level, read, letters = program.levels[s], {}, {}
    self.terms[s] = list.filter(level.terms, function(term)
      return inputs[s][term.from] and (s == 0 or needed[term.to])
    end)
    for _, term in ipairs(self.terms[s]) do
      read[term.from] = true
    end
    for column, kind in ipairs(program.kinds) do
      local keeps = needed[column] and level.keeps[column] and inputs[s][column]
      letters[column], read[column] = keeps and kind or needed[column] and kind:lower() or ".", read[column] or keeps
    end
    self.letters[s], needed = s > 0 and letters or nil, read
  end
  return self
end

--- A column that starts afresh takes the first place that no kept pass holds.
---@param program Program
---@return ProgramTable
function columns.packed(program)
  local plain, self = columns.pruned(program), { columns = 1, letters = {}, terms = {} }
  local before = { [0] = 0 }
  for s = program.nodes, 0, -1 do
    local places, letters = { [0] = 0 }, {}
    for _, pattern in ipairs(s > 0 and { "%u", "%l" } or {}) do
      for column, letter in ipairs(plain.letters[s]) do
        if letter:find(pattern) then
          local place = pattern == "%u" and before[column] or 1
          while letters[place] do
            place = place + 1
          end
          places[column], letters[place], self.columns = place, letter, math.max(self.columns, place)
        end
      end
    end
    self.terms[s] = list.map(plain.terms[s], function(term)
      return {
        to = s > 0 and places[term.to] or term.to,
        from = before[term.from],
        which = term.which,
        weight = term.weight,
      }
    end)
    self.letters[s], before = s > 0 and letters or nil, places
  end
  return self
end

return columns
