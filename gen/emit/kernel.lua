-- Writes a plan as straight-line C.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local template = require "roomgen.emit.template"
local units = require "roomgen.base.units"

local emit = {}

local MAX_VALUES = 2 ^ 53 -- a plan's sizes are exact up to here

local ROWS_A_LINE, STRUCTS_A_LINE = 7, 3

---@param value string|number|table
---@return string
local function initialiser(value)
  if type(value) == "table" then
    return "{" .. table.concat(list.map(value, initialiser), ", ") .. "}"
  end
  return type(value) == "number" and ("%d"):format(value) or value
end

---@alias Constants string[]|{names: table<Constant, string>} the definitions so far

---@param constant Constant
---@return string
local function array_initialiser(constant)
  local columns, lines = #constant.packed // constant.count // 4, {}
  local row = "{" .. ("%d"):rep(columns, ",") .. "}"
  for first = 0, constant.count - 1, ROWS_A_LINE do
    local rows = math.min(ROWS_A_LINE, constant.count - first)
    local layout = ("i4"):rep(rows * columns)
    lines[#lines + 1] = row:rep(rows, ","):format(layout:unpack(constant.packed, 4 * columns * first + 1))
  end
  return "{\n  " .. table.concat(lines, ",\n  ") .. "}"
end

---@param lines string[][]
---@return string
local function listed_initialiser(lines)
  local written = {}
  for _, structs in ipairs(lines) do
    for index, struct in ipairs(structs) do
      written[#written + 1] = (index % STRUCTS_A_LINE == 1 and "\n  " or " ") .. struct
    end
  end
  return "{" .. table.concat(written, ",") .. "}"
end

--- Defines a constant when it is first met, after those that it points to.
---@param constant Constant
---@param constants Constants
---@return string
local function reference(constant, constants)
  if not constants.names[constant] then
    local fields = constant.fields
      and list.map(constant.fields, function(field)
        return type(field) == "table" and field.type and reference(field, constants) or field
      end)
    local name = constant.type:gsub("^rg_", "") .. (fields and "" or "s") .. #constants
    constants.names[constant] = (fields and "&" or "") .. name
    constants[#constants + 1] = ("\n%sstatic const %s %s = %s;"):format(
      constant.comment and "/* " .. constant.comment .. " */\n" or "",
      constant.type,
      name .. (fields and "" or "[]"),
      fields and initialiser(fields)
        or constant.lines and listed_initialiser(constant.lines)
        or array_initialiser(constant)
    )
  end
  return constants.names[constant]
end

---@param value string|number|Message|Constant|{messages: Message[]}|number[][] the last for axes
---@param constants? Constants
---@return string
local function argument(value, constants)
  if type(value) ~= "table" then
    return initialiser(value)
  elseif value.id or value.type then
    return value.id and "&m" .. value.id or reference(value, constants)
  elseif value.messages then
    return #value.messages > 0 and "(const rg_ref[])" .. initialiser(list.map(value.messages, argument)) or "0"
  end
  return "(const rg_axis[])" .. initialiser(list.join(value, { { 0, 0 } }))
end

---@param step Step
---@param constants Constants
---@param prefix string
---@return string
local function call(step, constants, prefix)
  local words = { "run", step.index }
  for _, message in ipairs(step.outputs and {} or list.join({ step.out, step.scratch }, step.inputs)) do
    words[#words + 1] = "&m" .. message.id
  end
  if step.op == "close" and not step.scratch then
    table.insert(words, 3, "0")
  end
  for _, value in ipairs(step.arguments) do
    words[#words + 1] = argument(value, constants)
  end
  local text = ("  %s%s(%s);"):format(prefix, step.op, table.concat(words, ", "))
  for _, message in ipairs(step.releases) do
    text = text .. " " .. prefix .. "release(run, &m" .. message.id .. ");"
  end
  return text
end

---@param row Row
---@return string
local function comment(row)
  local text = row.note
    or ("next to %s; leaves %s and the block (%s): %s values"):format(
      #row.neighbours > 0 and table.concat(row.neighbours, " ") or "nothing",
      row.states and units.whole(row.states) .. " states" or "a bulk of " .. row.bulk,
      table.concat(row.block, " "),
      units.whole(row.values)
    )
  return "  /* " .. escape.comment(row.variable .. ": " .. text) .. " */"
end

--- The command that makes this plan again, with the order spelled out.
---@param plan Plan
---@param command string
---@return string[]
function emit.command_words(plan, command)
  local order = plan.order and { "--order", network.describe(plan.graph, plan.order, ",") } or {}
  return list.join({ "roomgen", command }, plan.arguments, order)
end

--- The fields of a kernel's first comment.
---@param plan Plan
---@param flags string[] further words of its command
---@return table[]
function emit.banner(plan, flags)
  local graph = plan.graph
  local fields = {}
  if #plan.arguments > 0 then
    fields[1] = { "Command", escape.command(list.join(emit.command_words(plan, "kernel"), flags)), whole = true }
  end
  if plan.order then
    fields[#fields + 1] = { graph.type and "Type" or graph.sums_permutations and "Graph" or "Cycles", graph.name }
    fields[#fields + 1] = { "Order", network.describe(graph, plan.order, " ") }
  end
  fields[#fields + 1] = {
    "Counts",
    ("%d steps; for each %s, %s multiply-adds and an arena of %s values"):format(
      #plan.steps,
      plan.vectors and "node" or "prime",
      units.whole(plan.work),
      units.whole(plan.arena)
    ),
  }
  return fields
end

--- The names of the files, in runtime/interface and runtime/gmp, that hold a plan's steps.
---@param plan Plan
---@return string[]
function emit.families(plan)
  local used = {}
  for _, step in ipairs(plan.steps) do
    if step.family then
      used[step.family] = true
    end
  end
  return list.sorted_keys(used)
end

--- The text of those headers of runtime/interface.
---@param names string[]
---@return string
function emit.interface(names)
  return table.concat(
    list.map(names, function(name)
      return template.runtime_source("interface/" .. name .. ".h")
    end),
    "\n"
  )
end

--- How a plan's one value follows from its results, for a template.
---@param plan Plan
---@return {constant: integer, results: integer, weights: string}
function emit.sum(plan)
  local lines = { not plan.sum and '  "1",' or nil }
  for index, type in ipairs(plan.sum and plan.sum.types or {}) do
    lines[index] = ('  "%s", /* P([%s]) */'):format(plan.sum.weights[index], type)
  end
  return { constant = plan.sum and plan.sum.constant or 0, results = plan.results, weights = table.concat(lines, "\n") }
end

--- A kernel's constants and its calls, for a template.
---@param plan Plan
---@param prefix string of each step's name
---@return {messages: string, steps: string}
function emit.parts(plan, prefix)
  if plan.is_estimate then
    errors.over_limit("%s", plan.is_estimate)
  elseif plan.arena >= MAX_VALUES or plan.arena ~= plan.arena then
    errors.over_limit(
      "%s would need %s of memory, more than a kernel can address",
      escape.brief(plan.title),
      units.bytes(4 * plan.arena)
    )
  end
  local messages = list.map(plan.messages, function(m)
    return ("static const rg_message m%d = {%d, %d, %d, %d, %d, %d};"):format(
      m.id,
      m.id,
      m.nodes,
      m.bulk,
      m.marked and 1 or 0,
      m.block,
      m.offset
    )
  end)
  local constants = { names = {} }
  local lines = { #plan.steps == 0 and "  (void)run;" or nil }
  local depth = 0
  ---@param line string
  local function add(line)
    lines[#lines + 1] = ("  "):rep(depth) .. line
  end
  for _, row in ipairs(plan.rows) do
    if row.opens then
      add((("  for (int i = 0; i < %d; i++) {"):format(row.opens):gsub("%f[%a]i%f[%A]", depth == 0 and "i" or "j")))
      depth = depth + 1
    end
    if #row.steps > 0 or row.note then
      add(comment(row))
    end
    for _, step in ipairs(row.steps) do
      add(call(step, constants, prefix))
    end
    for _ = 1, row.closes or 0 do
      depth = depth - 1
      add("  }")
    end
  end
  return { messages = table.concat(list.join(messages, constants), "\n"), steps = table.concat(lines, "\n") }
end

--- The very text that libtcc gets.
---@param plan Plan
---@return string
function emit.kernel(plan)
  return template.fill(
    "c/kernel.c.in",
    list.with(emit.parts(plan, "rg_"), {
      title = escape.comment(plan.title),
      banner = template.comment_fields(emit.banner(plan, {})),
      interface = emit.interface(list.join({ "messages" }, emit.families(plan))),
    })
  )
end

return emit
