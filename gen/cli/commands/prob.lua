-- roomgen prob
local answers = require "roomgen.solve.answers"
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local files = require "roomgen.base.files"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local question = require "roomgen.model.question"
local sizes = require "roomgen.cli.sizes"

local prob = {
  summary = "The probability p_n that a stable matching exists.",
  description = "The probability p_n that a random instance with n people has a stable matching: exactly, or with"
    .. " --approximate for any n.",
  examples = {
    "prob 12",
    "prob 2..16 --format csv",
    "prob 1000 --approximate --digits 15",
    "prob 100..1000:100 --approximate --plot large.svg",
    "prob 4..12:2 --edge-probability 1/4,1/2",
    "prob 11 --odd-cycles 1,3,5",
    "prob 30 --memory 6G --checkpoint p30",
  },
}

-- An exact range is hardest at its end, but digits come most slowly just beyond the exact sizes.
local HARD_TO_APPROXIMATE = { 24, 100 }

---@param command table
function prob.configure(command)
  options.sizes(command)
  options.method(command, "the quickest that fits", "prob")
  options.add(command, "approximate edge-probabilities odd-cycles output running scratch checkpoint shard")
  command:option("--plot", "For several sizes: draw p_n against n, on logarithmic axes."):argname("FILE.svg")
end

---@param args table
function prob.run(args)
  local cases, style, is_single = sizes.cases(args)
  if args.plot and (#args.n < 2 or args.shard) then
    errors.bad_input("--plot needs the values of several sizes, such as 100..1000:100")
  end
  local largest, jobs, points = sizes.largest(args.n), {}, {}
  for index = #cases, 1, -1 do -- refuses before any run
    local case = cases[index]
    case.question = question.probability(case.n, case.settings)
    local is_hard = args.approximate
      and (index == 1 or case.n >= HARD_TO_APPROXIMATE[1] and case.n <= HARD_TO_APPROXIMATE[2])
    jobs[index] = (case.n == largest or is_hard) and chooser.choose(case.question, case.settings) or nil
  end
  local shown = layouts.probabilities(style, is_single, list.pluck(cases, "question"))
  for _, case in ipairs(cases) do
    answers.request(case.question, question.title(case.question), args)
  end
  for index, case in ipairs(cases) do
    local job = jobs[index] or chooser.choose(case.question, case.settings)
    local value = answers.answer(job, case.settings)
    if value then
      shown.add(case.question, job.plan.method, value)
    end
    jobs[index], points[index] = nil, args.plot and { question = case.question, value = value }
  end
  shown.finish()
  if args.plot then
    files.save(args.plot, require("roomgen.cli.plot").probabilities(points))
  end
end

return prob
