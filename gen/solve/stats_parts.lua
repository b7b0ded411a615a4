-- Which runs the fields of `stats` need, and running them.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local quantity = require "roomgen.solve.quantity"
local questions = require "roomgen.plan.paths.questions"
local stats = require "roomgen.solve.stats"

local parts = {}

local COUNT, PEOPLE = "long_odd_cycle_count", "mean_people_on_long_odd_cycles"

--- In the order of the output. A law has the key of its outcomes.
---@type {name: string, needs: string[], outcome: string?}[]
parts.FIELDS = {
  { name = "solvable", needs = { "solvable" } },
  { name = "fixed_point", needs = { "fixed_point" } },
  { name = "mean_long_odd_cycles", needs = { COUNT } },
  { name = "mean_long_odd_cycles_if_unsolvable", needs = { COUNT } },
  { name = PEOPLE, needs = { PEOPLE } },
  { name = PEOPLE .. "_if_unsolvable", needs = { PEOPLE, "solvable" } },
  { name = "mean_stable_matchings", needs = { "partner_rank" } },
  { name = "mean_stable_permutations", needs = { "table" } },
  { name = "odd_cycles", needs = { "odd_cycles" }, outcome = "lengths" },
  { name = "odd_cycle_count", needs = { COUNT }, outcome = "count" },
  { name = COUNT, needs = { COUNT }, outcome = "count" },
  { name = "partner_rank", needs = { "partner_rank" }, outcome = "rank" },
  { name = "mean_partner_rank", needs = { "partner_rank" } },
}

--- The parts that another makes needless.
local COVERS = {
  table = { "odd_cycles", COUNT, PEOPLE, "solvable", "fixed_point" },
  odd_cycles = { COUNT, PEOPLE, "solvable", "fixed_point" },
  [COUNT] = { "solvable", "fixed_point" },
}

---@param field {name: string}
---@return string
local function name_of(field)
  return field.name
end

--- The fields that are named, in the order of the output; all of them by default.
---@param only? string|string[] names, or text with commas between them
---@return table[]
function parts.fields(only)
  if only == nil then
    return parts.FIELDS
  end
  local known, named = list.map(parts.FIELDS, name_of), {}
  for name in (type(only) == "table" and table.concat(only, ",") or tostring(only)):gmatch("[^,%s]+") do
    named[name] = list.positions(known)[name]
      or errors.bad_input("there is no field %s; the fields are %s", escape.quoted(name), table.concat(known, ", "))
  end
  if not next(named) then
    errors.bad_input("--only names no field; the fields are %s", table.concat(known, ", "))
  end
  return list.filter(parts.FIELDS, function(field)
    return named[field.name]
  end)
end

--- The same on every machine, so that shards agree on it.
---@param fields table[]
---@return string[]
local function parts_for(fields)
  local needed, has_table = {}, list.positions(list.map(fields, name_of)).mean_stable_permutations
  for _, field in ipairs(fields) do
    for _, part in ipairs(has_table and field.name == "mean_stable_matchings" and {} or field.needs) do
      needed[part] = true
    end
  end
  for _, part in ipairs(list.sorted_keys(needed)) do
    for _, covered in ipairs(COVERS[part] or {}) do
      needed[covered] = nil
    end
  end
  return list.sorted_keys(needed)
end

---@param known table<string, any> by part
---@return table[]
local function fields_from(known)
  return list.filter(parts.FIELDS, function(field)
    return known[field.needs[1]] and known[field.needs[#field.needs]]
  end)
end

--- The fields that follow from these parts.
---@param present table<string, any> by part
---@return table[]
function parts.fields_of(present)
  local known = list.with(present, {})
  for part in pairs(present) do
    known = list.with(list.positions(COVERS[part] or {}), known)
  end
  return fields_from(known)
end

--- The names of a part's results in a checkpoint.
---@param n integer
---@param part string
---@return string[]? nil if there is no such part
function parts.labels(n, part)
  if part == "odd_cycles" then
    return list.map(cycle_type.odd_cycle_lists(n), cycle_type.odd_cycles_text)
  elseif part == COUNT then
    return list.map(list.range(0, n // 3), tostring)
  elseif part == "partner_rank" then
    return list.join(list.map(list.range(1, n - 1), tostring), { "P" })
  end
  return (part == PEOPLE or part == "fixed_point") and { "value" } or nil
end

local PLANNERS = {
  [COUNT] = questions.cycle_count,
  [PEOPLE] = questions.people_on_cycles,
  fixed_point = questions.fixed_point,
  partner_rank = questions.ranks,
  odd_cycles = function(n)
    return questions.odd_cycles(n, cycle_type.odd_cycle_lists(n))
  end,
}

local BY_MEMORY = { "fixed_point", "partner_rank", "solvable", "odd_cycles", PEOPLE, COUNT } -- the leanest first
local SLOW_TO_PLAN_FROM = 24 -- people

--- For a part with many programs, a plan that needs as much memory and is quick to make.
local WIDEST = {
  [COUNT] = questions.people_on_cycles,
  odd_cycles = function(n)
    return questions.odd_cycles(n, { n % 2 == 0 and {} or { n } })
  end,
}

--- Raises its limits at once.
---@param n integer
---@param part string
---@param settings Settings completed
---@param is_trial? boolean only the limits matter
---@return Quantity?
local function quantity_of(n, part, settings, is_trial)
  if part == "table" then
    return quantity.types(n, nil, settings)
  elseif part == "solvable" then
    return quantity.probability(n, settings)
  elseif WIDEST[part] and n >= SLOW_TO_PLAN_FROM then
    local widest = WIDEST[part](n)
    budget.check(widest, settings, part == COUNT and ("the number of long odd cycles for n = %d"):format(n) or nil)
    if is_trial then
      return
    end
  end
  local plan = PLANNERS[part](n)
  budget.check(plan, settings)
  return { name = ("stats %d %s"):format(n, part), labels = parts.labels(n, part), plan = plan }
end

---@param n integer
---@param settings Settings completed
---@return string advice
local function what_would_fit(n, settings)
  local fitting = {}
  for _, part in ipairs(BY_MEMORY) do
    if select(2, errors.unless_over_limit(quantity_of, n, part, settings, true)) then
      break
    end
    fitting[part] = true
  end
  local fields = fields_from(fitting)
  return #fields > 0 and "these fields would fit with --only: " .. table.concat(list.map(fields, name_of), ", ")
    or "no field would fit by itself"
end

---@param n integer
---@param options Settings|{only: string|string[]|nil} completed
---@return Stats? nil for a shard
function parts.compute(n, options)
  cycle_type.check_size(n)
  local fields, settings = parts.fields(options.only), quantity.without_variants(options)
  local names, wanted, values = parts_for(fields), {}, {}
  for index = #names, 1, -1 do -- the table first, which is the likeliest to be refused
    local found, reason = errors.unless_over_limit(quantity_of, n, names[index], settings)
    wanted[index] = found or errors.over_limit("%s; %s", reason, what_would_fit(n, settings))
  end
  for _, each in ipairs(wanted) do
    quantity.request(each.name, each.plan.title, settings)
  end
  for index, part in ipairs(names) do
    values[part] = quantity.compute(wanted[index], settings)
  end
  if settings.shard then
    return nil
  end
  local all, chosen = stats.of_parts(n, values), { n = n }
  for _, field in ipairs(fields) do
    chosen[field.name] = all[field.name]
  end
  return chosen
end

return parts
