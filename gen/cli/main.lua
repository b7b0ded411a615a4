-- The command line: finds the command, parses its arguments, and turns errors into exit codes.
local argparse = require "roomgen.cli.argparse_shim"
local budget = require "roomgen.run.budget"
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local settings = require "roomgen.run.settings"

local cli = {}

---@class Command
---@field summary string
---@field description string
---@field examples string[] without the word "roomgen"
---@field configure fun(command: table)
---@field run fun(args: table): integer? the exit code

cli.COMMANDS = {
  "prob",
  "integral",
  "table",
  "stats",
  "series",
  "graph",
  "solve",
  "plan",
  "orders",
  "kernel",
  "export",
  "simulate",
  "verify",
  "merge",
  "run",
}

cli.EXIT_CODES = "0 done; 1 a run or a check failed; 2 bad input; 3 over a limit."

local LONG_RUNS = { "prob", "integral", "table", "stats", "graph" }
-- A dry run may be asked about any budget, however small.
local DRY_RUNS, LEAST_DRY_RUN_BYTES = { plan = true, orders = true }, 16 * 2 ^ 20
local SHOWN = {} -- raised once help or the version has been printed

---@param text string
local function show(text)
  console.write(text .. "\n")
  error(SHOWN)
end

---@param parser table
local function add_help(parser)
  parser:add_help {
    action = function()
      show(parser:get_help())
    end,
  }
end

--- Loading only the command that is wanted keeps start-up short.
---@param names string[]
---@param width? integer of the help
---@return table parser
---@return table[] commands
function cli.parser(names, width)
  local commands = {}
  local parser = argparse("roomgen", "Exact probabilities in the stable roommates problem.")
    :command_target("command")
    :help_max_width(width or 80)
    :usage_max_width(width or 80)
    :epilog(
      "Examples:\n   roomgen prob 12\n   roomgen integral 2^2,4\n   roomgen plan --help\n\nExit codes: "
        .. cli.EXIT_CODES
    )
  add_help(parser)
  parser:flag("--version", "Show the version and this CPU's instruction sets."):action(function()
    show(("roomgen %s (%s)"):format(native.version, table.concat(native.instruction_sets, ", ")))
  end)
  for _, name in ipairs(names) do
    local definition = require("roomgen.cli.commands." .. name)
    local command = parser
      :command(name)
      :summary(definition.summary)
      :description(definition.description)
      :epilog("Examples:\n   roomgen " .. table.concat(definition.examples, "\n   roomgen "))
    add_help(command)
    definition.configure(command)
    command:flag("--time", "Report the time and the peak memory on stderr.")
    commands[#commands + 1] = command
  end
  return parser, commands
end

--- argparse would take a script's own options for ours, and a negative number for an option.
---@param argv string[]
---@return string[]
local function prepared(argv)
  local words = list.join(argv)
  for index = 2, #words do
    local word = words[index]
    if words[1] == "run" and (word == "--" or word == "-" or not word:find("^%-")) then
      return word == "--" and words
        or list.join(table.move(words, 1, index - 1, 1, {}), { "--" }, table.move(words, index, #words, 1, {}))
    elseif word:find("^%-%d") and words[index - 1]:find("^%-%-%a[%a-]*$") then
      errors.bad_input("%s cannot be negative, as in %s", words[index - 1], escape.quoted(word))
    elseif word:find("^%-%d") then
      errors.bad_input("%s is negative; sizes and lengths are whole numbers from 1 up", escape.quoted(word))
    end
  end
  return words
end

---@param argv string[]
---@return integer?
local function dispatch(argv)
  local started = native.seconds()
  if native.ranks then
    require("roomgen.run.machine").share()
    if native.ranks.own > 0 then
      collectgarbage("restart")
      return require("roomgen.run.ranks").follow()
    end
  end
  if argv[1] == "help" then
    argv = list.join({ argv[2] }, { "--help" })
  end
  local is_known = list.positions(cli.COMMANDS)[argv[1]]
  local parser = cli.parser(is_known and { argv[1] } or cli.COMMANDS)
  ---@param _ table
  ---@param message string
  parser.error = function(_, message)
    errors.bad_input(
      "%s; see `roomgen %s--help`",
      escape.printable((message:gsub("\n", "; "):gsub("%?$", ""))),
      is_known and argv[1] .. " " or ""
    )
  end
  local args = parser:parse(prepared(argv))
  collectgarbage("restart") -- the host stops it for the start-up
  local is_long_run = list.positions(LONG_RUNS)[args.command]
  if args.fields or args.fragment then
    require("roomgen.cli.formats").check(args)
  end
  args.advice = is_long_run and not args.approximate and "with --checkpoint DIR an interrupted run can carry on"
  if args.command ~= "run" then
    args = settings.complete(args)
    local memory = args.memory
    budget.enforce(DRY_RUNS[args.command] and not args.run and math.max(memory, LEAST_DRY_RUN_BYTES) or memory)
  end
  local status = require("roomgen.cli.commands." .. args.command).run(args)
  if args.time then
    local units = require "roomgen.base.units"
    local backend = args.arith == "gmp" and "gmp" or args.approximate and args.floating_isa or args.isa
    console.remark(
      "%s, peak memory %s%s",
      units.duration(native.seconds() - started),
      units.bytes(require("roomgen.run.machine").peak_memory() or 0),
      is_long_run and ", on " .. backend or ""
    )
  end
  return status
end

---@param argv string[]
---@return integer exit_code
function cli.main(argv)
  local succeeded, result = xpcall(dispatch, function(raised)
    return type(raised) == "string"
        and not errors.is_exhaustion(raised)
        and debug.traceback("internal error: " .. raised, 2)
      or raised
  end, argv)
  if succeeded or result == SHOWN then
    return succeeded and result or 0
  elseif errors.is_error(result) then
    console.remark("%s", result.message)
    return result.code
  end
  console.remark("%s", errors.is_exhaustion(result) and budget.explain_exhaustion() or result)
  return errors.is_exhaustion(result) and errors.OVER_LIMIT or errors.FAILED
end

return cli
