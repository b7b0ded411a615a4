-- roomgen table
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local layouts = require "roomgen.cli.layouts"
local options = require "roomgen.cli.options"
local roomgen = require "roomgen"

local BYTES_A_ROW = 1200

local table_command = {
  summary = "P(a) for every cycle type of n people.",
  description = "Each type with at most one fixed point, with c(a), its sign, its sum and P(a); then both totals.",
  examples = { "table 8", "table 20 --list", "table 12 --format latex > table.tex" },
}

---@param command table
function table_command.configure(command)
  command:argument("n", "The number of people."):argname("N"):convert(options.people)
  command:flag("--list", "List the types without integrating.")
  options.add(command, "output running checkpoint shard")
end

---@param args table
function table_command.run(args)
  if args.list and args.format == "fraction" then
    errors.bad_input("--list computes no fractions; choose another --format")
  elseif args.list then
    budget.check_bytes("the list", budget.PROGRAM_BYTES + BYTES_A_ROW * cycle_type.how_many(args.n), args)
    return layouts.type_list(args.n, roomgen.types(args.n), args)
  end
  local found = roomgen.table(args.n, args)
  if found then
    layouts.table(found, args)
  end
end

return table_command
