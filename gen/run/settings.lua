-- Every option, from the command line or from a script: checked, and completed with this machine's defaults.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local machine = require "roomgen.run.machine"
local native = require "roomgen.native"
local units = require "roomgen.base.units"

local settings = { MAX_PERMUTATIONS = 500000 }

---@class Settings: OrderOptions, InputOptions
---@field arith "modular"|"gmp"
---@field isa string
---@field floating_isa string for the truncated sweep, which needs less of AVX-512
---@field threads integer
---@field memory number
---@field prime_set integer
---@field ranks integer that share each prime of a path program
---@field method? string|false
---@field edge_probability? Rational
---@field odd_cycles? integer[]
---@field only? string|string[] statistics
---@field format? string of the output
---@field approximate? boolean
---@field digits? integer of an approximate answer
---@field cutoff? integer of a dry run of the truncated sweep
---@field stats? boolean a simulation estimates the statistics
---@field all? boolean every stable matching of an instance is wanted
---@field checkpoint? string a folder
---@field scratch? string a folder
---@field shard? {index: integer, count: integer}
---@field shortcuts boolean false to compute bipartite and complete graphs like any other
---@field max_permutations number
---@field advice? string for the user, if the run turns out to take minutes
---@field progress? Progress shown by the caller, in place of one for each plan
---@field memo? table what methods keep from one question to the next
---@field is_to_run? boolean so the exact figures of a plan that is far over the memory budget do not matter
---@field is_dry? boolean nothing is to run
---@field has_own_advice? boolean the caller says what to do about a refusal
---@field is_trial? boolean only a plan's needs matter

local MAX_RANKS, MAX_EFFORT = 4096, 1e6

--- Gives the value as roomgen uses it, or nothing and what is needed.
---@alias Check fun(value: any): any, string?

--- A script's arguments are text, and Lua's division and powers give floats.
---@param low integer
---@param high integer
---@return Check
function settings.whole(low, high)
  return function(value)
    local number = type(value) == "string" and units.parse_whole(value) or value
    number = math.type(number) == "float" and math.abs(number) < 2 ^ 53 and math.tointeger(number) or number
    return math.type(number) == "integer" and number >= low and number <= high and number or nil,
      "a whole number" .. (low < 0 and "" or " from " .. low .. (high == math.maxinteger and " up" or " to " .. high))
  end
end

---@param ... string|boolean
---@return Check
function settings.one_of(...)
  local choices = { ... }
  return function(value)
    return choices[list.positions(choices)[value]], table.concat(list.map(choices, tostring), " or ")
  end
end

---@param what string
---@return Check
local function text(what)
  return function(value)
    return type(value) == "string" and value:find("^[^%z]+$") and value or nil, what
  end
end

local one_of, whole = settings.one_of, settings.whole

---@type table<string, Check>
settings.CHECKS = {
  arith = one_of("modular", "gmp"),
  isa = function(value)
    local sets = native.instruction_sets
    return sets[list.positions(sets)[value]], "an instruction set that this CPU can run: " .. table.concat(sets, ", ")
  end,
  threads = whole(1, native.max_threads),
  ranks = whole(1, MAX_RANKS),
  prime_set = whole(1, native.prime_sets),
  seed = whole(math.mininteger, math.maxinteger),
  samples = whole(1, 1 << 53),
  memory = function(value)
    value = type(value) == "string" and units.parse_bytes(value) or value
    return math.type(value) and value >= 0 and value or nil, 'a number of bytes, or text such as "6G"'
  end,
  effort = function(value)
    value = tonumber(value)
    return value and value >= 0 and value <= MAX_EFFORT and value or nil, ("a number from 0 to %d"):format(MAX_EFFORT)
  end,
  max_permutations = function(value)
    return (tonumber(value) or -1) >= 0 and tonumber(value) or nil, "a number from 0 up"
  end,
  edge_probability = function(value)
    return require("roomgen.read.probability").parse(value)
  end,
  odd_cycles = function(value)
    return require("roomgen.read.type_syntax").odd_cycles(value)
  end,
  shard = function(value)
    local index, count = table.unpack(type(value) == "table" and { value.index, value.count } or {}, 1, 2)
    if type(value) == "string" then
      index, count = value:match("^(%d+)/(%d+)$")
    end
    count = whole(1, math.maxinteger)(count)
    index = count and whole(1, count)(index)
    return index and { index = index, count = count }, "I/K, or { index = I, count = K }, with I from 1 to K"
  end,
  only = function(value)
    return (type(value) == "string" or list.is_list(value, text(""))) and value or nil, "text or a list of names"
  end,
  order = function(value)
    local is_order = type(value) == "string" or type(value) == "table" or type(value) == "function"
    return is_order and value or nil, "text, a list of vertices or a function"
  end,
  header = function(value)
    return one_of("yes", "no")(value == true and "yes" or value)
  end,
  method = text("the name of a method"),
  minimize = one_of("work", "memory"),
  shortcuts = one_of(true, false),
  checkpoint = text("the name of a folder"),
  scratch = text("the name of a folder"),
  input = text("the name of a format"),
  columns = text('text such as "1,2"'),
  one_sided = one_of("keep", "drop"),
  loops = one_of("refuse", "drop"),
  all = one_of(true, false),
  stats = one_of(true, false),
  approximate = one_of(true, false),
}

--- Options only beside `approximate`: otherwise a script may have keys of its own with these names.
---@type table<string, Check>
settings.APPROXIMATE_CHECKS = { digits = whole(1, 100000), cutoff = whole(0, math.maxinteger) }

-- For the others, false is as good as no value, so that a script may write `condition and value`.
local NEVER_ABSENT = list.positions { "edge_probability", "odd_cycles", "only", "shortcuts" }

---@param name string of the option
---@param check Check
---@param value any
---@return any
function settings.checked(name, check, value)
  local used, needed = check(value)
  if used == nil then
    errors.bad_input("--%s needs %s, not %s", name:gsub("_", "-"), needed, escape.value(value))
  end
  return used
end

local defaults

---@param given? table
---@return Settings
function settings.complete(given)
  defaults = defaults
    or {
      is_complete = true,
      arith = "modular",
      isa = native.instruction_sets[1],
      threads = machine.share().threads,
      memory = machine.share().memory,
      ranks = native.ranks and native.ranks.count or 1,
      prime_set = 1,
      shortcuts = true,
      max_permutations = settings.MAX_PERMUTATIONS,
    }
  local self = list.with(defaults, given or {})
  for name, check in pairs(settings.CHECKS) do
    if self[name] == false and not NEVER_ABSENT[name] then
      self[name] = defaults[name]
    elseif self[name] ~= nil and self[name] ~= defaults[name] then
      self[name] = settings.checked(name, check, self[name])
    end
  end
  for name, check in pairs(self.approximate and settings.APPROXIMATE_CHECKS or {}) do
    self[name] = self[name] and settings.checked(name, check, self[name]) or nil
  end
  self.floating_isa = self.floating_isa or given and given.isa and self.isa or native.floating_isa
  if self.approximate and (self.checkpoint or self.shard) then
    local flag = self.shard and "--shard" or "--checkpoint"
    errors.bad_input("%s stores exact residues, so it cannot go with --approximate", flag)
  elseif self.approximate and self.format == "fraction" then
    errors.bad_input("--approximate gives no fraction; choose another --format")
  elseif self.shard and not self.checkpoint then
    errors.bad_input("--shard needs --checkpoint DIR, to have somewhere to put its share")
  elseif self.arith == "gmp" and (self.checkpoint or self.scratch) then
    errors.bad_input("--%s holds residues, so it needs --arith modular", self.scratch and "scratch" or "checkpoint")
  end
  return self
end

return settings
