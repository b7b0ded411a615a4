-- How to run a plan: checked, and completed with this machine's defaults.
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local machine = require "roomgen.run.machine"
local native = require "roomgen.native"
local units = require "roomgen.base.units"

local settings = {}

---@class Settings
---@field arith? "modular"|"gmp"
---@field isa? string
---@field threads? integer
---@field memory? number|string
---@field prime_set? integer
---@field method? string
---@field edge_probability? Rational|string|number
---@field odd_cycles? string|integer[]
---@field checkpoint? string a folder
---@field scratch? string a folder
---@field ranks? integer that share each prime of a path program
---@field shard? {index: integer, count: integer}
---@field advice? string for the user, if the run turns out to take minutes
---@field progress? Progress shown by the caller, in place of one for each plan

local MAX_RANKS = 4096

local defaults

---@param name string
---@param value any
---@param highest integer
local function check_count(name, value, highest)
  if math.type(value) ~= "integer" or value < 1 or value > highest then
    errors.bad_input("%s must be a whole number from 1 to %d, not %s", name, highest, value)
  end
end

---@param given? Settings
---@return Settings
function settings.complete(given)
  defaults = defaults
    or {
      arith = "modular",
      isa = native.instruction_sets[1],
      threads = machine.share().threads,
      memory = machine.share().memory,
      ranks = native.ranks and native.ranks.count or 1,
      prime_set = 1,
    }
  local self = list.with(defaults, given or {})
  if type(self.memory) == "string" then
    self.memory = units.parse_bytes(self.memory)
  end
  if self.edge_probability ~= nil then
    self.edge_probability = require("roomgen.read.probability").parse(self.edge_probability)
  end
  if self.odd_cycles ~= nil then
    self.odd_cycles = require("roomgen.read.type_syntax").odd_cycles(self.odd_cycles)
  end
  check_count("the number of threads", self.threads, native.max_threads)
  check_count("the number of ranks", self.ranks, MAX_RANKS)
  check_count("the prime set", self.prime_set, native.prime_sets)
  if self.arith ~= "modular" and self.arith ~= "gmp" then
    errors.bad_input("the arithmetics are modular and gmp, not '%s'", self.arith)
  elseif not list.positions(native.instruction_sets)[self.isa] then
    errors.bad_input(
      "this CPU cannot run the instruction set '%s'; it has %s",
      self.isa,
      table.concat(native.instruction_sets, ", ")
    )
  elseif self.shard and not self.checkpoint then
    errors.bad_input("--shard needs --checkpoint DIR, to have somewhere to put its share")
  elseif self.checkpoint and self.arith == "gmp" then
    errors.bad_input("--checkpoint stores residues, so it needs --arith modular")
  elseif self.scratch and self.arith == "gmp" then
    errors.bad_input("--scratch holds residues, so it needs --arith modular")
  elseif self.scratch ~= nil and (type(self.scratch) ~= "string" or self.scratch == "") then
    errors.bad_input("--scratch needs the name of a folder")
  end
  return self
end

return settings
