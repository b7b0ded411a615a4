-- roomgen plan
local chooser = require "roomgen.solve.chooser"
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local files = require "roomgen.base.files"
local formats = require "roomgen.cli.formats"
local graph_text = require "roomgen.emit.graph_text"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local options = require "roomgen.cli.options"
local order_file = require "roomgen.order.order_file"
local roomgen = require "roomgen"
local units = require "roomgen.base.units"

local plan_command = {
  summary = "A dry run: what each step would cost.",
  description = "A dry run, with a row for each variable and then the totals. Work is multiply-adds for one prime.",
  examples = {
    "plan 2^2,8",
    "plan 4,6 --order optimal --save best.txt",
    "plan --prob 32 --memory 20G",
    "plan --prob 30 --ranks 16",
    "plan --prob 1000 --approximate --cutoff 16",
    "plan --family king:3x8",
    "plan 12 --format gr > graph.gr",
  },
}

--- Runs of three or more numbers become "3..9".
---@param names string[]
---@return string
local function compressed(names)
  local words, first = {}, 1
  for index, name in ipairs(names) do
    local number = name:find("^%d+$") and math.tointeger(tonumber(name))
    if not number or names[index + 1] ~= tostring(number + 1) then
      local run = list.map(table.move(names, first, index, 1, {}), escape.name)
      words[#words + 1], first = #run > 2 and run[1] .. ".." .. run[#run] or table.concat(run, " "), index + 1
    end
  end
  return table.concat(words, " ")
end

local COLUMNS = {
  { key = "variable" },
  { key = "neighbours", show = compressed },
  { key = "bulk", right = true },
  { key = "block", show = compressed },
  { key = "values", right = true, show = units.count },
  { key = "work", title = "multiply-adds", right = true, show = units.count },
}

local MOVES = {
  { key = "variable", title = "people and moves" },
  { key = "times", right = true },
  COLUMNS[5],
  COLUMNS[6],
}
local ARITHMETICS = { "double", "double-double" }
local STATES = { key = "states", right = true, show = units.count } -- for p(G), in place of the bulk

---@param command table
function plan_command.configure(command)
  options.subject(command, true)
  options.add(command, "order search")
  command:option("--save", "Write the order, for --order to read back."):argname("FILE")
  options.add(command, "format running scratch", { "text", "json", "csv", "latex", "gr", "dot" })
  command:option("--ranks", "As roomgen-mpi would run it on that many ranks."):argname("R")
end

---@param plan Plan
---@param schedule table
---@return string
local function totals(plan, schedule)
  local unit, along = plan.contour and "node" or "prime", plan.contour
  local at_once = along and plan.lanes * schedule.primes_at_once or schedule.primes_at_once
  local lines = {
    plan.method and { "method", plan.method },
    along and { "cut-off", plan.cutoff },
    along and { "centring", ("s_0 = %s, a = %s"):format(along.saddle, along.centre) },
    along and { "contour", ("%d nodes, %s apart"):format(along.nodes, along.spacing) },
    along and { "arithmetic", ARITHMETICS[plan.words] .. "s" },
    plan.order and { "order", escape.printable(network.describe(plan.graph, plan.order, ",")) },
    plan.width and { "width", plan.width },
    { "work", units.count(plan.work) .. " multiply-adds a " .. unit },
    {
      "peak memory",
      ("%s with %d %s%s at once%s"):format(
        units.bytes(schedule.peak_bytes),
        at_once,
        unit,
        at_once > 1 and "s" or "",
        schedule.fits and "" or ", which is over the budget"
      ),
    },
    schedule.scratch_bytes > 0 and {
      "scratch",
      ("%s at once, and %s written in all"):format(
        units.bytes(schedule.scratch_bytes),
        units.bytes(schedule.scratch_written_bytes)
      ),
    } or nil,
    schedule.ranks > 1 and {
      "ranks",
      ("%d, each with that memory; one sends up to %s a prime; busy %.1f%% of the time"):format(
        schedule.ranks,
        units.bytes(schedule.sent_bytes),
        100 * schedule.busy_share
      ),
    } or nil,
    not along and { "primes", schedule.primes .. ", the spare one included" } or nil,
    plan.expansion and { "plain expansion", units.count(plan.expansion) .. " coefficients" },
  }
  return table.concat(list.map(list.sorted_keys(lines), function(index)
    return ("%-16s %s\n"):format(lines[index][1], lines[index][2])
  end))
end

---@param args table
function plan_command.run(args)
  local draws, asked = graph_text[args.format], options.question_of(args)
  if args.prob and (draws or args.save) then
    errors.bad_input("p_n is a sum over many graphs, so it has no graph to write and no order to save")
  end
  local job = chooser.describe(asked, args)
  local plan = job.plan
  if args.save and not plan.order then
    errors.bad_input("%s has no order to save", plan.contour and "the truncated sweep" or "a path program")
  elseif args.ranks > 1 and not plan.spreader then
    errors.bad_input("--ranks shares only a path program: --prob N by the forest, or a type with --method paths")
  elseif args.save then
    files.save(args.save, order_file.format(plan))
  end
  if draws then
    return console.write(draws(plan.graph or chooser.graph(asked, args)))
  end
  local schedule = roomgen.schedule(plan, args)
  local columns = plan.contour and MOVES
    or plan.rows[1] and plan.rows[1].states and list.with(COLUMNS, { [3] = STATES })
    or COLUMNS
  if plan.is_estimate then
    console.remark("the states are too many to list, so the larger figures are upper estimates")
  end
  formats.table(columns, plan.rows, args, function()
    local along = plan.contour
    return formats.object(along and {
      { "title", plan.title },
      { "method", plan.method },
      { "cutoff", plan.cutoff },
      { "saddle", along.saddle },
      { "centre", along.centre },
      { "spacing", along.spacing },
      { "nodes", along.nodes },
      { "arithmetic", ARITHMETICS[plan.words] },
      { "work", plan.work },
      { "peak_bytes", schedule.peak_bytes },
      { "fits", schedule.fits },
      { "steps", formats.objects(columns, plan.rows, args) },
    } or {
      { "title", plan.title },
      { "method", plan.method },
      { "order", plan.order and network.labels(plan.graph, plan.order) },
      { "width", plan.width },
      { "work", plan.work },
      { "peak_bytes", schedule.peak_bytes },
      { "fits", schedule.fits },
      { "primes", schedule.primes },
      { "primes_at_once", schedule.primes_at_once },
      { "scratch_bytes", schedule.scratch_bytes },
      { "scratch_written_bytes", schedule.scratch_written_bytes },
      { "ranks", schedule.ranks },
      { "sent_bytes", schedule.sent_bytes },
      { "busy_share", schedule.busy_share },
      { "plain_expansion", plan.expansion },
      { "steps", formats.objects(columns, plan.rows, args) },
    })
  end)
  if args.format == "text" then
    console.write("\n" .. totals(plan, schedule))
  end
  local advice = not schedule.fits
    and not plan.contour
    and (chooser.advice(asked, args, job.method) or chooser.approximate_advice({ asked }, args))
  if advice then
    console.remark("%s", advice)
  end
end

return plan_command
