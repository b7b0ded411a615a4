-- roomgen run
local errors = require "roomgen.base.errors"
local script = require "roomgen.read.script"

local run = {
  summary = "Run a Lua script that uses roomgen.",
  description = 'Runs a Lua 5.4 script, in which require "roomgen" gives the interface that the commands use.'
    .. " Scripts are trusted code: they can do whatever you can.",
  examples = { "run scripts/prob_from_parts.lua 10", "run scripts/custom_heuristic.lua 4,6" },
}

---@param command table
function run.configure(command)
  command:argument("script", "A Lua file; - is standard input."):argname("SCRIPT.lua")
  command:argument("arguments", "For the script, in `arg` and `...`."):argname("ARGS"):args("*")
end

---@param args table
function run.run(args)
  local chunk = script.load(args.script)
  local folder = args.script:match("^(.*)/") or "."
  package.path = package.path .. (folder:find("[?;]") and "" or ";" .. folder .. "/?.lua")
  args.arguments[0] = args.script
  rawset(_G, "arg", args.arguments)
  script.call(errors.FAILED, chunk, table.unpack(args.arguments))
end

return run
