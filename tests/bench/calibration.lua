-- Whether the stated errors hold. From the project's folder:
--   roomgen run tests/bench/calibration.lua [GROUP...]     all by default, which takes about an hour of one core
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"
local random = require "roomgen.base.random"

local calibration = dofile("tests/solve/calibration.lua")

-- All subjects go from 3 digits to the first number, and one in so many goes on to 13.
local EFFORT = {
  pn = { 13, 1 },
  integrals = { 7, 40 },
  statistics = { 6, 37 },
  ["random-graphs"] = { 8, 23 },
  ["even-cycles"] = { 8, 11 },
  beyond = { 6, 17 },
  series = { 13, 1 },
}
local MOST_BEYOND = 10 -- digits; the other run has three more

print("| subjects | cases | to 13 digits | worst ratio | before rounding |\n| --- | --- | --- | --- | --- |")
for _, name in ipairs(... and { ... } or list.sorted_keys(EFFORT)) do
  local cases, deepest, printed, unrounded = 0, 0, 0, 0
  for index, subject in ipairs(calibration.GROUPS[name](random.new(1))) do
    local is_law = subject.question.statistic == "long_odd_cycle_count"
    local top = index % EFFORT[name][2] == 0 and not is_law and (name == "beyond" and MOST_BEYOND or 13)
      or EFFORT[name][1]
    for _, ratio in ipairs(calibration.ratios(subject, list.range(3, top))) do
      cases, deepest = cases + 1, deepest + (ratio.digits == 13 and 1 or 0)
      if ratio.unrounded > math.min(unrounded, 0.6) then
        io.stderr:write(
          ("%s, %d digits: %.3f\n"):format(question.title(subject.question), ratio.digits, ratio.unrounded)
        )
      end
      printed, unrounded = math.max(printed, ratio.printed), math.max(unrounded, ratio.unrounded)
    end
  end
  print(("| %s | %d | %d | %.4f | %.2f |"):format(name, cases, deepest, printed, unrounded))
  io.stdout:flush()
  assert(printed <= 1 and unrounded <= 1, "a true error is over the stated one")
end
