-- The plans of what path programs answer: which programs to run, and how their results add up.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local forest = require "roomgen.plan.paths.forest"
local form = require "roomgen.model.paths.form"
local formulas = require "roomgen.model.paths.formulas"
local list = require "roomgen.base.list"
local program = require "roomgen.model.paths.program"
local rational = require "roomgen.base.rational"
local sweep = require "roomgen.plan.sweep"

local questions = {}

--- p_n, or the mean of p(G) when each pair is acquainted with that probability.
---@param n integer
---@param edge_probability? Rational
---@return Plan
function questions.probability(n, edge_probability)
  cycle_type.check_size(n)
  local made = forest.plan {
    title = cycle_type.probability_title(n, edge_probability),
    programs = { formulas.solvable(n, edge_probability) },
    bound = sweep.bound(n, n % 2) * (edge_probability or rational(1)):denominator() ^ (n * (n - 1) // 2),
    method = "forest",
    arguments = list.join(
      { "--prob", tostring(n), "--method", "forest" },
      edge_probability and { "--edge-probability", tostring(edge_probability) } or {}
    ),
  }
  made.people = n
  return made
end

---@param type CycleType
---@return Plan
function questions.integral(type)
  local length = type:long_even_cycle()
  if length then
    errors.bad_input(
      "[%s] has an even cycle of length %d, and path programs take only pairs and odd cycles; use --method elimination",
      type,
      length
    )
  end
  local fixed_points = type.counts[1] or 0
  return forest.plan {
    title = ("P([%s])"):format(type),
    programs = { formulas.integral(type) },
    bound = fixed_points > 1 and rational(1) or sweep.bound(type.n, fixed_points),
    arguments = { tostring(type), "--method", "paths" },
  }
end

--- The chance that the odd cycles are exactly these.
---@param n integer
---@param lengths integer[] ascending
---@return Plan
function questions.exact_cycles(n, lengths)
  cycle_type.check_odd_cycles(n, lengths)
  return forest.plan {
    title = cycle_type.probability_title(n, nil, lengths),
    programs = { formulas.exact_cycles(n, lengths) },
    bound = sweep.bound(n, lengths[1] == 1 and 1 or 0),
    arguments = { "--prob", tostring(n), "--odd-cycles", cycle_type.odd_cycles_text(lengths) },
  }
end

---@param n integer
---@param what string
---@param programs Program[]
---@param results integer
---@param magnitude? integer
---@return Plan
local function statistic(n, what, programs, results, magnitude)
  return forest.plan {
    title = ("%s for n = %d"):format(what, n),
    programs = programs,
    results = results,
    bound = sweep.bound(n, 0),
    magnitude = magnitude and rational(magnitude),
  }
end

--- That chance for each of the multisets.
---@param n integer
---@param multisets integer[][]
---@return Plan
function questions.odd_cycles(n, multisets)
  local programs = {}
  for index, lengths in ipairs(multisets) do
    programs[index] = program.spread(formulas.exact_cycles(n, lengths), { [index] = 1 })
  end
  return statistic(n, "the odd cycles", programs, #programs)
end

--- Gauss and Jordan, for a matrix whose leading minors are not 0.
---@param rows Rational[][]
---@return Rational[][]
local function inverse(rows)
  local size = #rows
  for i, row in ipairs(rows) do
    for j = 1, size do
      row[size + j] = rational(i == j and 1 or 0)
    end
  end
  for i, pivot_row in ipairs(rows) do
    for _, row in ipairs(rows) do
      local factor = row == pivot_row and 1 - 1 / row[i] or row[i] / pivot_row[i]
      for j = i, size + i do
        row[j] = row[j] - factor * pivot_row[j]
      end
    end
  end
  return list.map(rows, function(row)
    return table.move(row, size + 1, 2 * size, 1, {})
  end)
end

local CHEAP_WEIGHTS = { [0] = 0, -1, -3, 2 } -- whose programs have 2, 1, 2 and 3 columns

--- Pr(c long odd cycles), from c = 0 on. The counts that need a fixed point all have one parity, and
--- come from programs with a node fewer; the others then need only as many weights as they are.
---@param n integer
---@return Plan
function questions.cycle_count(n)
  local counts, runs = {}, {}
  for _, has_fixed_point in ipairs({ true, false }) do
    for c = (n + (has_fixed_point and 1 or 0)) % 2, n // 3, 2 do
      counts[#counts + 1] = c
      runs[#counts] = { has_fixed_point = has_fixed_point, t = CHEAP_WEIGHTS[(c + 1) // 2] or (c + 1) // 2 }
    end
  end
  local solution = inverse(list.map(runs, function(run)
    return list.map(counts, function(c)
      local sign = (n - c) % 2 == 0 and (run.has_fixed_point and 0 or 1) or run.has_fixed_point and 1 or -1
      return sign * rational(run.t) ^ c
    end)
  end))
  local programs = {}
  for index, run in ipairs(runs) do
    local shares = {}
    for position, c in ipairs(counts) do
      shares[c + 1] = solution[position][index]
    end
    programs[index] = program.spread(formulas.weighted_cycles(n, run.has_fixed_point, run.t), shares)
  end
  return statistic(n, "the number of long odd cycles", programs, #counts)
end

--- The chance of a fixed point. Its terms have an odd n - c, so t = -1 gives them one sign.
---@param n integer
---@return Plan
function questions.fixed_point(n)
  local signed = formulas.weighted_cycles(n, true, -1)
  return statistic(n, "the fixed point", { program.spread(signed, { n % 2 == 1 and 1 or -1 }) }, 1)
end

--- Twice the terms with a fixed point turn their sign from minus to plus.
---@param formula fun(has_fixed_point: boolean): Program
---@return Program[]
local function with_all_signs_plus(formula)
  return { formula(false), program.spread(formula(true), { 2 }) }
end

---@param n integer
---@return Plan
function questions.people_on_cycles(n)
  local programs = with_all_signs_plus(function(has_fixed_point)
    return formulas.people_on_cycles(n, has_fixed_point)
  end)
  return statistic(n, "the people on long odd cycles", programs, 1, n)
end

--- The chance of any odd cycles at all, which must come out as 1.
---@param n integer
---@return Plan
function questions.total(n)
  local programs = with_all_signs_plus(function(has_fixed_point)
    return formulas.weighted_cycles(n, has_fixed_point, 1)
  end)
  return statistic(n, "the total at t = 1", programs, 1)
end

--- The results of formulas.ranks.
---@param n integer
---@return Plan
function questions.ranks(n)
  local made = statistic(n, "the partner's rank", { formulas.ranks(n) }, n)
  made.bound = sweep.bound(n, n % 2)
  return made
end

local USUAL_MAGNITUDE = rational(2) ^ 64
local OWN_FIELDS = { "people", "fixed_point", "columns", "rule", "denominator", "magnitude", "title" }

---@param value any
---@param name string
---@return Rational
local function whole_number(value, name)
  local is_number, number = pcall(form.exact, value)
  if not is_number or number < 1 or number ~= number:numerator() then
    errors.bad_input("a path program's %s must be a whole number from 1 up, not %s", name, value)
  end
  return number
end

--- A user's program.
---@param given Description|{denominator: Rational|integer, magnitude: Rational|integer?, title: string?}
---@return Plan
function questions.own(given)
  for key in pairs(given) do
    if not list.positions(OWN_FIELDS)[key] then
      errors.bad_input("a path program has no field '%s'; it has %s", key, table.concat(OWN_FIELDS, ", "))
    end
  end
  local made = program.new(given)
  local plan = forest.plan {
    title = tostring(given.title or ("a path program for n = %d"):format(given.people)),
    programs = { made },
    results = made.results,
    bound = whole_number(given.denominator, "denominator"),
    magnitude = whole_number(given.magnitude or USUAL_MAGNITUDE, "magnitude"),
  }
  plan.is_own = true
  return plan
end

return questions
