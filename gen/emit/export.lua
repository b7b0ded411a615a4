-- Standalone sources that compute one number, for somebody who does not trust roomgen.
local c_name = require "roomgen.emit.c_name"
local emit = require "roomgen.emit.kernel"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local progress = require "roomgen.base.progress"
local template = require "roomgen.emit.template"
local units = require "roomgen.base.units"

local export = { STYLES = { "kernel", "textbook", "gp" }, TEXTBOOK_MEMORY = 2 * 2 ^ 30 }

--- What a method knows of its exports.
---@class Writer
---@field describe fun(plan: Plan, style: string): table[] the fields of the header
---@field plain fun(plan: Plan, style: "textbook"|"gp"): string what follows the header; in C, `compute` and `main`
---@field textbook_bytes fun(plan: Plan): number what that would hold at its peak
---@field approximation? string what it prints, if that is no fraction; it then has one style of C, without GMP
---@field refusal? fun(plan: Plan, style: string): string|false|nil why that style cannot have this plan

local KERNEL_LAYOUT = "The function `kernel` is a list of steps. They are declared and described above it, and done on"
  .. " GMP integers below it. Its comments on primes, an arena and offsets are for roomgen's other arithmetic."

---@param plan Plan
---@param name? string
---@return string
local function what_it_gives(plan, name)
  return name and ("int %s(mpq_t value) sets its initialised argument to the fraction, and returns 0.\n"):format(name)
    .. " * Like GMP, it ends the process if memory runs out."
    or (plan.results > 1 and not plan.sum) and "This program prints each result on a line, in lowest terms."
    or "The last line that this program prints is the fraction, in lowest terms."
end

---@param plan Plan
---@param writer Writer
---@param style string
---@param flags string[] further words of the command
---@param name? string
---@return string
local function head(plan, writer, style, flags, name)
  local command = list.join(emit.command_words(plan, "export"), { "--style", style }, flags)
  local build = writer.approximation and "cc -O2 FILE.c -lm && ./a.out"
    or style == "gp" and "gp -q FILE.gp"
    or name and "cc mine.c FILE.c -lgmp"
    or "cc FILE.c -lgmp && ./a.out"
  return template.fill("c/export_head.in", {
    title = escape.comment((plan.sum or plan).title),
    how = writer.approximation and "approximately" or "exactly",
    gives = writer.approximation or what_it_gives(plan, name),
    fields = template.comment_fields(list.join(
      writer.describe(plan, style),
      { style == "kernel" and { "Layout", KERNEL_LAYOUT } or nil },
      { not plan.own_name and { "Command", escape.command(command), whole = true } or nil },
      { { "Build", build } }
    )),
  })
end

---@param plan Plan
---@param name? string
---@return string
local function kernel_body(plan, name)
  local parts = list.map({ "interface/axes.c", "gmp/tables.h", "gmp/tables.c" }, template.runtime_source)
  for _, family in ipairs(emit.families(plan)) do
    parts[#parts + 1] = template.runtime_source("gmp/" .. family .. ".c")
  end
  local fields = list.with(emit.sum(plan), { messages = #plan.messages })
  local ending = (plan.sum or name)
      and "\n" .. template.fill("c/kernel_sum.c.in", fields) .. template.fill("c/export_main.c", {})
    or template.fill("c/kernel_main.c.in", fields)
  return emit.kernel(plan) .. "\n" .. table.concat(parts, "\n") .. ending
end

---@param source string
---@return string
local function without_main(source)
  return (source:gsub("\nint main.*", ""))
end

--- The same source with one function that shows, and with its variables for each thread.
---@param source string whose declarations begin their lines
---@param name string
---@return string
local function as_function(source, name)
  local body = ("\n" .. without_main(source)):gsub("\nstatic ([^\n{]*;)", function(variables)
    return not variables:find("^const ") and "\nstatic ROOMGEN_PER_THREAD " .. variables or nil
  end)
  body = body:gsub("\n((%l+)[%w_ *]*%()", function(start, word)
    return word ~= "static" and word ~= "typedef" and "\nstatic " .. start or nil
  end)
  local vacated, inner = c_name.vacate(name, body:sub(2))
  return template.fill("c/export_function.c.in", {
    per_thread = body:find("ROOMGEN_PER_THREAD") and template.fill("c/per_thread.c", {}) or "",
    body = vacated,
    name = name,
    compute = name == "compute" and inner or "compute",
  })
end

---@param plan Plan
---@param writer Writer
---@param memory? number
local function check_textbook(plan, writer, memory)
  local needed, limit = writer.textbook_bytes(plan), memory or export.TEXTBOOK_MEMORY
  if needed > limit then
    errors.over_limit(
      "the textbook source for %s would need about %s of memory, over the limit of %s",
      escape.brief((plan.sum or plan).title),
      units.bytes(needed),
      units.bytes(limit)
    )
  end
end

---@param plan Plan of one graph, of p_n, or of one path program
---@param writer Writer
---@param style? string
---@param memory? number that a textbook source may need
---@param name? string of a C function to define, in place of `main`
---@return string
function export.source(plan, writer, style, memory, name)
  style = style or "kernel"
  style = writer.approximation and style == "kernel" and "textbook" or style
  if not list.positions(export.STYLES)[style] then
    errors.bad_input("the styles are %s, not '%s'", table.concat(export.STYLES, ", "), style)
  elseif name and style == "gp" then
    errors.bad_input("--name is for a function in C, so it cannot go with the gp style")
  elseif name then
    c_name.check(name)
    c_name.check_plan(plan)
  end
  local refusal = writer.refusal and writer.refusal(plan, style)
  if refusal then
    errors.bad_input("%s", refusal)
  elseif style == "textbook" then
    check_textbook(plan, writer, memory)
  end
  local body = style == "kernel" and kernel_body(plan, name) or writer.plain(plan, style --[[@as "textbook"|"gp"]])
  local flags = style == "textbook" and memory and { "--memory", ("%.0f"):format(memory) } or {}
  return head(plan, writer, style, list.join(flags, name and { "--name", name } or {}), name)
    .. ((style == "gp" or writer.approximation) and "" or template.fill("c/export_includes.c", {}))
    .. (name and as_function(body, name) or body)
end

--- Runs the textbook source in memory, with declarations in place of its headers.
---@param body string with its function `compute`
---@return Rational
function export.run_textbook(body)
  local source, statements = without_main(body):gsub("\n  multiply%(%d+, %d+%);", "%0 tick();")
  local bar <close>, done = progress.new("the textbook source"), 0
  local value, reason = native.run_textbook(template.fill("c/textbook_prelude.c", {}) .. source, function()
    done = done + 1
    bar:update(done / statements)
  end)
  native.trim_memory()
  return value or errors.failed("cannot compile the textbook source: %s", reason)
end

return export
