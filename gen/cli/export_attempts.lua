-- Writes the export that the flags ask for. If that is refused, it tries others, so as to advise only what works.
local budget = require "roomgen.run.budget"
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local export = require "roomgen.emit.export"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local question = require "roomgen.model.question"
local units = require "roomgen.base.units"

local attempts = {}

local MAX_TRIED_SUM = 20 -- people; a larger sum is slow to plan, type by type

---@param args table
---@param asked Question
---@return Plan
local function plan_of(args, asked)
  local is_plain = args.style ~= "kernel"
  local is_published = is_plain and args.prob and not (args.edge_probability or args.odd_cycles or args.approximate)
  local method = args.method or is_published and "sweep" or nil -- whose plain styles are the paper's direct sum
  return options.plan_without_budget(list.with(args, { method = method, needs_no_steps = is_plain }), asked)
end

---@param plan Plan
---@return Writer
local function writer_of(plan)
  return (require(chooser.method_of(plan).exports))
end

---@param args table
---@param plan Plan
---@return string? source
---@return Error? refusal
local function attempt(args, plan)
  local succeeded, result = pcall(export.source, plan, writer_of(plan), args.style, args.source_memory, args.name)
  if not succeeded and not errors.is_error(result) then
    error(result, 0)
  end
  return succeeded and result or nil, not succeeded and result --[[@as Error]] or nil
end

---@class Way to an export that is written
---@field flags string
---@field bytes number that it needs to run
---@field fits boolean this machine
---@field style string

--- The same command with other flags, if it then succeeds.
---@param args table
---@param changes table
---@param flags string
---@param plan? Plan
---@return Way?
local function way(args, changes, flags, plan)
  args = list.with(args, changes)
  if not (plan and attempt(args, plan)) then
    return nil
  end
  local bytes = args.style == "kernel" and budget.schedule(plan, list.with(args, { arith = "gmp" }), 1).peak_bytes
    or writer_of(plan).textbook_bytes(plan)
  local room = args.style == "gp" and math.min(args.memory, export.TEXTBOOK_MEMORY) or args.memory
  return { flags = flags, bytes = bytes, fits = bytes <= room, style = args.style }
end

---@param each Way
---@return boolean
local function fits(each)
  return each.fits
end

--- Tries more memory, each other style and each other method; and last, another method with another style.
---@param args table
---@param asked Question
---@param refused Plan
---@return Way[]
local function other_ways(args, asked, refused)
  local ways, needed = {}, args.style == "textbook" and writer_of(refused).textbook_bytes(refused) or math.huge
  if needed <= args.memory then
    local size = needed > 2 ^ 30 and ("%dG"):format(needed // 2 ^ 30 + 1) or ("%dM"):format(needed // 2 ^ 20 + 1)
    ways[1] = way(args, { source_memory = units.parse_bytes(size) }, "--memory " .. size, refused)
  end
  for _, style in ipairs(export.STYLES) do
    if style ~= args.style and not (asked.sum and asked.n > MAX_TRIED_SUM) then
      local plan = args.prob and errors.unless_over_limit(plan_of, list.with(args, { style = style }), asked)
      ways[#ways + 1] = way(args, { style = style }, "--style " .. style, plan or not args.prob and refused or nil)
    end
  end
  local whole = list.with(asked, { sum = false })
  for _, method in ipairs(chooser.methods(asked.kind)) do
    local is_other = method ~= chooser.method_of(refused) and method.exports and not method.run
    if is_other and not (method.refusal and method.refusal(whole, args)) then
      local plan = errors.unless_over_limit(plan_of, list.with(args, { method = method.name }), whole)
      local flag = "--method " .. method.name
      ways[#ways + 1] = way(args, {}, flag, plan)
      if args.method and args.style ~= "kernel" and not list.find(ways, fits) then
        ways[#ways + 1] = way(args, { style = "kernel" }, flag .. " --style kernel", plan)
      end
    end
  end
  return ways
end

---@param ways Way[]
---@return string
local function advice(ways)
  local fitting = list.pluck(list.filter(ways, fits), "flags")
  if fitting[1] then
    return "; use " .. table.concat(fitting, " or "):gsub("(%-%-style %l+ or) %-%-style", "%1")
  end
  local leanest
  for _, each in ipairs(ways) do
    leanest = each.style == "kernel" and each.bytes < (leanest and leanest.bytes or math.huge) and each or leanest
  end
  local message = "; no export of it can run on this machine, but %s writes one for a machine with %s"
  return leanest and message:format(leanest.flags, units.bytes(leanest.bytes)) or ""
end

--- Names --approximate, if the same command then succeeds.
---@param args table
---@param asked Question
---@return string
local function approximate_advice(args, asked)
  local allowed = list.with(args, { approximate = true })
  local is_planned, plan = pcall(plan_of, allowed, question.as_allowed(asked, allowed))
  return is_planned and attempt(allowed, plan) and "; --approximate exports digits instead" or ""
end

---@param args table completed
---@return string
function attempts.source(args)
  local asked = options.question_of(args)
  local plan = plan_of(args, asked)
  local source, refusal = attempt(args, plan)
  if refusal and plan.vectors then
    error(refusal)
  elseif refusal then
    local ending = refusal.code == errors.OVER_LIMIT and approximate_advice(args, asked) or ""
    error(errors.new(refusal.code, refusal.message .. advice(other_ways(args, asked, plan)) .. ending))
  end
  return source --[[@as string]]
end

return attempts
