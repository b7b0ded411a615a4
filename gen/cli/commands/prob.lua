-- roomgen prob
local answers = require "roomgen.solve.answers"
local chooser = require "roomgen.solve.chooser"
local layouts = require "roomgen.cli.layouts"
local options = require "roomgen.cli.options"
local question = require "roomgen.model.question"

local prob = {
  summary = "The probability p_n that a stable matching exists.",
  description = "The exact probability p_n that a random instance with n people has a stable matching.",
  examples = {
    "prob 12",
    "prob 2..16 --format csv",
    "prob 10 --edge-probability 1/2",
    "prob 11 --odd-cycles 1,3,5",
    "prob 30 --memory 6G --checkpoint p30",
  },
}

---@param command table
function prob.configure(command)
  command:argument("n", "The number of people, or a range like 2..12."):argname("N"):convert(options.range)
  options.method(command, "the quickest that fits", "prob")
  options.add(command, "variants output running scratch checkpoint shard")
end

---@param args table
function prob.run(args)
  local last, questions = chooser.choose(question.probability(args.n.last, args), args), {} -- refuses before any run
  for n = args.n.first, args.n.last do
    questions[#questions + 1] = question.probability(n, args)
  end
  for _, asked in ipairs(questions) do
    answers.request(asked, question.title(asked), args)
  end
  local shown = layouts.probabilities(args, args.n.is_single, questions)
  for _, asked in ipairs(questions) do
    local job = asked.n == args.n.last and last or chooser.choose(asked, args)
    local value = answers.value(asked, answers.compute(job, args))
    if value then
      shown.add(asked, job.plan.method, value)
    end
  end
  shown.finish()
end

return prob
