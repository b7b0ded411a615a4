-- Runs the plan of one pass along its contour.
local budget = require "roomgen.run.budget"
local contour = require "roomgen.methods.truncated.contour"
local emit = require "roomgen.emit.kernel"
local job = require "roomgen.run.job"
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local runner = {}

local LAYOUT_BYTES_A_VALUE, BYTES_A_MOMENT = 24, 2 * 2 * 160 -- the latter in Lua and for the runtime

--- Completes a plan with what its run needs.
---@param plan TruncatedPlan
---@param path Contour
---@param words integer doubles in a real
---@param settings Settings completed
---@return TruncatedPlan
function runner.placed(plan, path, words, settings)
  local lanes, largest = native.lanes(settings.isa, words), math.max(table.unpack(list.pluck(plan.messages, "values")))
  return list.with(plan, {
    contour = path,
    words = words,
    lanes = lanes,
    vectors = path.nodes // lanes,
    value_bytes = 16 * words * lanes,
    table_bytes = LAYOUT_BYTES_A_VALUE * largest + BYTES_A_MOMENT * path.nodes * (2 * plan.cutoff + 2),
  })
end

---@param plan TruncatedPlan placed
---@param settings Settings completed
---@param report fun(share: number)
---@return table<integer, Quadrature> by the question's result
---@return integer work the multiply-adds that the runtime counted for one node
function runner.run(plan, settings, report)
  local path, pass, sums = plan.contour, plan.pass, {}
  if plan.results == 0 then
    return sums, 0
  end
  budget.check(plan, settings)
  local schedule = budget.schedule(plan, settings, plan.vectors)
  local kernel <close> = job.compile(emit.kernel(plan), settings.isa, plan.words) --[[@as any]]
  local found, work = native.run_contour(kernel, settings.isa, plan.words, {
    cutoff = plan.cutoff,
    people = pass.people,
    centre = path.centre,
    arena = plan.arena,
    results = plan.results,
    threads = schedule.threads,
    at_once = schedule.primes_at_once,
  }, contour.moments(path, pass, plan.cutoff, plan.words), report)
  job.started(plan.title, found, work)
  for index, result in ipairs(plan.gives) do
    sums[result] = contour.integrate(path, pass, found, index)
  end
  return sums, work // path.nodes
end

return runner
