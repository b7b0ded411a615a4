-- roomgen verify
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local formats = require "roomgen.cli.formats"
local options = require "roomgen.cli.options"
local question = require "roomgen.model.question"
local sizes = require "roomgen.cli.sizes"
local verify = require "roomgen.solve.verify"

local verify_command = {
  summary = "Check p_n in independent ways.",
  description = "Prints a line for each check of p_n, and exits 1 if one fails. A check that is too dear, or does"
    .. " not apply, is shown as skipped.",
  examples = {
    "verify 10",
    "verify 2..14",
    "verify 18 --thorough --format json",
    "verify 12 --total 2",
    "verify 1000 --approximate",
  },
}

local COLUMNS = { { key = "n", right = true }, { key = "check" }, { key = "status" }, { key = "detail" } }

---@param command table
function verify_command.configure(command)
  options.sizes(command)
  command:flag("--thorough", "Run every check that fits in memory, however long it takes.")
  command
    :option("--total", "Check only the paths' total of 1, modulo at most K primes.")
    :argname("K")
    :convert(options.integer("total", 1, 1000))
  options.add(
    command,
    "approximate digits seed format threads memory scratch isa prime-set",
    { "text", "json", "csv", "latex" }
  )
end

---@param args table
function verify_command.run(args)
  local check, largest = args.total and verify.total or verify.run, sizes.largest(args.n)
  if args.approximate then
    options.require_one { { "--approximate", true }, { "--total", args.total } }
    local approximate = require "roomgen.solve.verify_approximate"
    approximate.first_job(largest, args)
    check = approximate.run
  elseif args.digits then
    errors.bad_input("--digits needs --approximate here")
  else
    chooser.choose(question.probability(largest, args), args) -- refuses the end of a range before its start is run
  end
  local stream, failures = formats.stream(COLUMNS, args), 0
  for _, n in ipairs(args.n) do
    check(n, args, function(outcome)
      failures = failures + (outcome.status == "failed" and 1 or 0)
      stream.add(
        outcome,
        ("n = %-2d  %-7s  %s%s"):format(
          n,
          outcome.status == "failed" and "FAILED" or outcome.status,
          outcome.check,
          outcome.detail and " (" .. outcome.detail .. ")" or ""
        )
      )
    end)
  end
  stream.finish()
  if failures > 0 then
    errors.failed("%d check%s failed", failures, failures > 1 and "s" or "")
  end
end

return verify_command
