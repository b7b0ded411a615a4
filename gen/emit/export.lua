-- Standalone sources that compute one number, for somebody who does not trust roomgen.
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
---@field plain fun(plan: Plan, style: "textbook"|"gp"): string the source below the header
---@field textbook_bytes fun(plan: Plan): number what that would hold at its peak

---@param plan Plan
---@param writer Writer
---@param style string
---@param extra string[] further words of the command
---@return string
local function head(plan, writer, style, extra)
  local command = list.join(emit.command_words(plan, "export"), { "--style", style }, extra)
  return template.fill("c/export_head.in", {
    title = escape.comment(plan.title),
    fields = template.comment_fields(list.join(writer.describe(plan, style), {
      not plan.own_name and { "Command", escape.command(command), whole = true } or nil,
    }, {
      { "Build", style == "gp" and "gp -q FILE.gp" or "cc FILE.c -lgmp && ./a.out" },
    })),
  })
end

---@param plan Plan
---@return string
local function kernel_body(plan)
  local parts = list.map({ "interface/axes.c", "gmp/tables.h", "gmp/tables.c" }, template.runtime_source)
  for _, family in ipairs(emit.families(plan)) do
    parts[#parts + 1] = template.runtime_source("gmp/" .. family .. ".c")
  end
  return emit.kernel(plan)
    .. "\n"
    .. table.concat(parts, "\n")
    .. template.fill("c/kernel_main.c.in", { messages = #plan.messages, results = plan.results })
end

---@param plan Plan of one graph, of p_n, or of one path program
---@param writer Writer
---@param style? string
---@param memory? number that a textbook source may need
---@return string
function export.source(plan, writer, style, memory)
  style = style or "kernel"
  if style == "gp" then
    return head(plan, writer, style, {}) .. writer.plain(plan, style)
  elseif style == "kernel" then
    return head(plan, writer, style, {}) .. template.fill("c/export_includes.c", {}) .. kernel_body(plan)
  elseif style ~= "textbook" then
    errors.bad_input("the styles are %s, not '%s'", table.concat(export.STYLES, ", "), style)
  end
  local needed, limit = writer.textbook_bytes(plan), memory or export.TEXTBOOK_MEMORY
  if needed > limit then
    errors.over_limit(
      "the textbook source for %s would need about %s of memory, over the limit of %s;"
        .. " raise it with --memory, or use %s",
      escape.brief(plan.title),
      units.bytes(needed),
      units.bytes(limit),
      plan.method == "sweep" and "--method forest" or "--style kernel"
    )
  end
  return head(plan, writer, style, memory and { "--memory", ("%.0f"):format(memory) } or {})
    .. template.fill("c/export_includes.c", {})
    .. writer.plain(plan, style)
end

--- Runs the textbook source in memory, with declarations in place of its headers.
---@param body string with its function `compute`
---@return Rational
function export.run_textbook(body)
  local source, statements = body:gsub("\nint main.*", ""):gsub("\n  multiply%(%d+, %d+%);", "%0 tick();")
  local bar <close>, done = progress.new("the textbook source"), 0
  local value, reason = native.run_textbook(template.fill("c/textbook_prelude.c", {}) .. source, function()
    done = done + 1
    bar:update(done / statements)
  end)
  native.trim_memory()
  return value or errors.failed("cannot compile the textbook source: %s", reason)
end

return export
