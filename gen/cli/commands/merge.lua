-- roomgen merge
local answers = require "roomgen.solve.answers"
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local formats = require "roomgen.cli.formats"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local stats = require "roomgen.solve.stats"
local stats_layout = require "roomgen.cli.stats_layout"
local stored = require "roomgen.solve.stored"

local merge = {
  summary = "Join the checkpoint folders of shards.",
  description = "Reads checkpoint folders, changing nothing, and prints each result that they hold. If work is"
    .. " missing it says which, and exits 1.",
  examples = {
    "merge p26",
    "merge node1/p26 node2/p26 --format json",
    'merge shared --only "table 6"',
    "merge p26 --expect docs/results/pn.tsv",
  },
}

---@param command table
function merge.configure(command)
  command:argument("folders", "Checkpoint folders."):argname("DIR"):args("+")
  command:option("--only", 'One quantity out of several, as its records name it: "prob 26".'):argname("QUANTITY")
  command
    :option("--expect", "Hold each residue, however few there are, against a fraction or a table of them.")
    :argname("VALUE")
  options.add(command, "output")
end

---@param complete Stored[]
---@param kind string
---@return Stored[]
local function of_kind(complete, kind)
  return list.filter(complete, function(merged)
    return merged.kind == kind
  end)
end

--- Gathers what `stats` stored, by n. A plain `stats` stores the table and the ranks, and shows as the
--- table. A lone p_n beside other parts is one of them.
---@param complete Stored[]
---@return Stored[] others
---@return table<integer, table<string, Rational[]>> values by n and run
local function take_stats(complete)
  local by_n, has_table, probabilities = {}, {}, of_kind(complete, "prob")
  for _, merged in ipairs(of_kind(complete, "table")) do
    has_table[merged.n] = true
  end
  local others = list.filter(complete, function(merged)
    if merged.statistic == "partner_rank" and has_table[merged.n] then
      console.remark('the ranks are stored too: --only "%s" shows them', merged.name)
    elseif merged.statistic then
      by_n[merged.n] = list.with(by_n[merged.n] or {}, { [merged.statistic] = merged.values })
    end
    return not merged.statistic
  end)
  return list.filter(others, function(merged)
    local is_part = #probabilities == 1 and by_n[merged.n] and merged.name == "prob " .. merged.n
    if is_part then
      by_n[merged.n].solvable = merged.values
    end
    return not is_part
  end),
    by_n
end

local COMPARISON = { { key = "quantity" }, { key = "agree", right = true }, { key = "differ", right = true } }

--- As in "line 4" and "lines 2-5, 9".
---@param claims Claim[]
---@return string
local function lines_of(claims)
  local runs, first = {}, 1
  for index, claim in ipairs(claims) do
    if index == #claims or claims[index + 1].line > claim.line + 1 then
      runs[#runs + 1], first = (first < index and claims[first].line .. "-" or "") .. claim.line, index + 1
    end
  end
  return (#claims > 1 and "lines " or "line ") .. escape.brief(table.concat(runs, ", "), 200)
end

---@param row Comparison
---@return string
local function verdict_of(row)
  local count = row.agree + row.differ
  local verdict = count == 0 and "no value is given for it" or ("%d of %d residues agree"):format(row.agree, count)
  local primes = row.differ > 0 and "; not so modulo " .. escape.brief(table.concat(row.primes, " "), 200) or ""
  local lines = row.wrong[1] and ", in " .. lines_of(row.wrong) or ""
  return escape.brief(row.quantity) .. ": " .. verdict .. primes .. lines
end

---@param args table
local function compare(args)
  if args.format == "fraction" then
    errors.bad_input("--expect computes no fractions; choose another --format")
  end
  local claims = require("roomgen.solve.claimed").of(args.expect)
  local found, _, products = stored.gather(args.folders, args.only)
  local rows, unchecked = require("roomgen.solve.expected").compare(claims, found, products)
  local stream, differ = formats.stream(COMPARISON, args), list.sum(list.pluck(rows, "differ"))
  for _, row in ipairs(rows) do
    stream.add(row, verdict_of(row))
  end
  stream.finish()
  for _, reason in ipairs(list.sorted_keys(unchecked)) do
    local left = unchecked[reason]
    console.remark("%d of %d rows could not be checked (%s): %s", #left, #claims, lines_of(left), reason)
  end
  local misprinted = list.filter(claims, function(claim)
    return claim.has_wrong_decimal
  end)
  if differ > 0 then
    errors.failed("%d residue%s from the expected value", differ, differ > 1 and "s differ" or " differs")
  elseif misprinted[1] then
    errors.failed("the decimal is not that of the fraction in %s", lines_of(misprinted))
  elseif list.sum(list.pluck(rows, "agree")) == 0 then
    errors.failed("no residue could be compared")
  end
end

--- A layout is made only for what there is, since it refuses the --fields of another.
---@param items any[]
---@param layout fun(): {add: function, finish: fun()}
---@param row_of fun(item: any): ...
local function show(items, layout, row_of)
  if items[1] then
    local shown = layout()
    for _, item in ipairs(items) do
      shown.add(row_of(item))
    end
    shown.finish()
  end
end

---@param args table
---@return integer?
function merge.run(args)
  if args.expect then
    return compare(args)
  end
  local all, is_all = stored.load(args.folders, args.only)
  local complete, stats_by_n = take_stats(all)
  local probabilities, integrals, tables =
    of_kind(complete, "prob"), of_kind(complete, "integral"), of_kind(complete, "table")
  local graphs, programs, sizes = of_kind(complete, "graph"), of_kind(complete, "paths"), list.sorted_keys(stats_by_n)
  local documents = #list.filter({ probabilities, graphs, integrals, tables, sizes, programs }, next)
  if documents > 1 and args.format ~= "text" and args.format ~= "fraction" then
    errors.bad_input(
      "these quantities do not fit one %s document; choose one with --only: %s",
      args.format,
      table.concat(
        list.map(all, function(merged)
          return '"' .. escape.brief(merged.name) .. '"'
        end),
        ", "
      )
    )
  end
  show(probabilities, function()
    local style = list.with(args, { sizes = list.pluck(probabilities, "n") })
    return layouts.probabilities(style, #probabilities == 1, probabilities)
  end, function(merged)
    return merged, stored.method(merged), answers.value(merged, merged.values)
  end)
  show(graphs, function()
    return layouts.solvabilities(args, #graphs == 1)
  end, function(merged)
    return merged.title:sub(3, -2), merged.n, select(2, merged.name:gsub("%-", "")), merged.values[1]
  end)
  show(integrals, function()
    return layouts.integrals(args, list.pluck(integrals, "title"))
  end, function(merged)
    return merged.title, merged.values[1]
  end)
  show(tables, function()
    return layouts.tables(args, #tables == 1)
  end, function(merged)
    return answers.table_from(merged.n, merged.values)
  end)
  show(sizes, function()
    return stats_layout.new(args, #sizes == 1)
  end, function(n)
    local fields = stats.fields_of(stats_by_n[n])
    return stats.of_runs(n, fields, stats_by_n[n]), fields
  end)
  if programs[1] then
    layouts.programs(programs, args)
  end
  return not is_all and errors.FAILED or nil
end

return merge
