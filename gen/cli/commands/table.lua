-- roomgen table
local answers = require "roomgen.solve.answers"
local budget = require "roomgen.run.budget"
local chooser = require "roomgen.solve.chooser"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local layouts = require "roomgen.cli.layouts"
local options = require "roomgen.cli.options"
local sizes = require "roomgen.cli.sizes"

local BYTES_A_ROW = 1200

local table_command = {
  summary = "P(a) for every cycle type of n people.",
  description = "Each type with at most one fixed point, with c(a), its sign, its sum and P(a); then both totals.",
  examples = { "table 8", "table 20 --list", "table 4..8:2 --format latex --fragment > table.tex" },
}

---@param command table
function table_command.configure(command)
  options.sizes(command)
  command:flag("--list", "List the types without integrating.")
  options.add(command, "output running checkpoint shard")
end

---@param args table
function table_command.run(args)
  local largest, shown = sizes.largest(args.n), layouts.tables(args, args.n.is_single, args.list)
  if args.list and args.format == "fraction" then
    errors.bad_input("--list computes no fractions; choose another --format")
  elseif args.list then
    budget.check_bytes("the list", budget.PROGRAM_BYTES + BYTES_A_ROW * cycle_type.how_many(largest), args)
  end
  local hardest = not args.list and chooser.choose({ kind = "table", n = largest }, args) -- refuses before any run
  for _, n in ipairs(args.list and {} or args.n) do
    answers.request({ kind = "table", n = n }, "the table for n = " .. n, args)
  end
  for _, n in ipairs(args.n) do
    local job = hardest and (n == largest and hardest or chooser.choose({ kind = "table", n = n }, args))
    local values = job and answers.compute(job, args)
    if args.list or values then
      shown.add(values and answers.table_from(n, values) or { n = n, types = cycle_type.all(n) })
    end
  end
  shown.finish()
end

return table_command
