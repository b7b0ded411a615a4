-- The plans of what path programs answer: which programs to run, and how their results add up.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local form = require "roomgen.methods.paths.linear_form"
local formulas = require "roomgen.methods.paths.formulas"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local program = require "roomgen.methods.paths.program"
local question = require "roomgen.model.question"
local rational = require "roomgen.base.rational"
local visits = require "roomgen.methods.paths.visits"

local plans = {}

--- p_n, or the mean of p(G) when each pair is acquainted with that probability.
---@param n integer
---@param edge_probability? Rational
---@return Plan
function plans.probability(n, edge_probability)
  return visits.plan {
    title = question.title { n = n, edge_probability = edge_probability },
    programs = { formulas.solvable(n, edge_probability) },
    bound = integrand.bound_for_people(n, n % 2) * (edge_probability or rational(1)):denominator() ^ (n * (n - 1) // 2),
    method = "forest",
    subject = {},
    arguments = list.join(
      { "--prob", tostring(n), "--method", "forest" },
      edge_probability and { "--edge-probability", tostring(edge_probability) } or {}
    ),
  }
end

---@param type CycleType
---@return Plan
function plans.integral(type)
  local fixed_points = type.counts[1] or 0
  return visits.plan {
    title = ("P([%s])"):format(type),
    programs = { formulas.integral(type) },
    bound = fixed_points > 1 and rational(1) or integrand.bound_for_people(type.n, fixed_points),
    subject = { type = type },
    arguments = { tostring(type), "--method", "paths" },
  }
end

--- The chance that the odd cycles are exactly these.
---@param n integer
---@param lengths integer[] ascending
---@return Plan
function plans.exact_cycles(n, lengths)
  return visits.plan {
    title = question.title { n = n, odd_cycles = lengths },
    programs = { formulas.exact_cycles(n, lengths) },
    bound = integrand.bound_for_people(n, lengths[1] == 1 and 1 or 0),
    subject = { odd_cycles = lengths },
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
  return visits.plan {
    title = ("%s for n = %d"):format(what, n),
    programs = programs,
    results = results,
    bound = integrand.bound_for_people(n, 0),
    magnitude = magnitude and rational(magnitude),
  }
end

--- That chance for each of the multisets.
---@param n integer
---@param multisets? integer[][] all by default
---@return Plan
function plans.odd_cycles(n, multisets)
  local programs = {}
  for index, lengths in ipairs(multisets or cycle_type.odd_cycle_lists(n)) do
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
function plans.long_odd_cycle_count(n)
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
function plans.fixed_point(n)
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
function plans.mean_people_on_long_odd_cycles(n)
  local programs = with_all_signs_plus(function(has_fixed_point)
    return formulas.people_on_cycles(n, has_fixed_point)
  end)
  return statistic(n, "the people on long odd cycles", programs, 1, n)
end

--- The chance of any odd cycles at all, which must come out as 1.
---@param n integer
---@return Plan
function plans.total(n)
  local programs = with_all_signs_plus(function(has_fixed_point)
    return formulas.weighted_cycles(n, has_fixed_point, 1)
  end)
  return statistic(n, "the total at t = 1", programs, 1)
end

--- The results of formulas.ranks.
---@param n integer
---@return Plan
function plans.partner_rank(n)
  local made = statistic(n, "the partner's rank", { formulas.ranks(n) }, n)
  made.bound = integrand.bound_for_people(n, n % 2)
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
function plans.own(given)
  for key in pairs(given) do
    if not list.positions(OWN_FIELDS)[key] then
      errors.bad_input("a path program has no field '%s'; it has %s", key, table.concat(OWN_FIELDS, ", "))
    end
  end
  local made = program.new(given)
  local plan = visits.plan {
    title = tostring(given.title or ("a path program for n = %d"):format(given.people)),
    programs = { made },
    results = made.results,
    bound = whole_number(given.denominator, "denominator"),
    magnitude = whole_number(given.magnitude or USUAL_MAGNITUDE, "magnitude"),
  }
  plan.own_name = ("paths %s %s %s"):format(program.text(made), plan.bound, plan.magnitude)
  return plan
end

return plans
