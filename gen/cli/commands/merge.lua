-- roomgen merge
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local quantity = require "roomgen.solve.quantity"
local stored = require "roomgen.solve.stored"

local merge = {
  summary = "Join the checkpoint folders of shards.",
  description = "Reads checkpoint folders, changing nothing, and prints each result that they hold. If work is"
    .. " missing it says which, and exits 1.",
  examples = { "merge p26", "merge node1/p26 node2/p26 --format json", 'merge shared --only "table 6"' },
}

---@param command table
function merge.configure(command)
  command:argument("folders", "Checkpoint folders."):argname("DIR"):args("+")
  command:option("--only", 'One quantity out of several, as its records name it: "prob 26".'):argname("QUANTITY")
  options.format(command)
end

---@param complete Stored[]
---@param kind string
---@return Stored[]
local function of_kind(complete, kind)
  return list.filter(complete, function(merged)
    return merged.kind == kind
  end)
end

---@param args table
---@return integer?
function merge.run(args)
  local complete, is_all = stored.load(args.folders, args.only)
  local probabilities, integrals, tables =
    of_kind(complete, "prob"), of_kind(complete, "integral"), of_kind(complete, "table")
  local graphs = of_kind(complete, "graph")
  local documents = math.min(#probabilities, 1) + math.min(#graphs, 1) + math.min(#integrals, 1) + #tables
  if documents > 1 and args.format ~= "text" and args.format ~= "fraction" then
    errors.bad_input(
      "these quantities do not fit one %s document; choose one with --only: %s",
      args.format,
      table.concat(
        list.map(complete, function(merged)
          return '"' .. escape.brief(merged.name) .. '"'
        end),
        ", "
      )
    )
  end
  local random_graphs = list.filter(probabilities, function(merged)
    return merged.edge_probability
  end)
  local shown = layouts.probabilities(args, #probabilities == 1, #random_graphs > 0)
  for _, merged in ipairs(probabilities) do
    local value = quantity.probability_from(merged.n, merged.sum, merged.values)
    shown.add(merged.n, stored.method(merged), value, merged.edge_probability)
  end
  shown.finish()
  shown = layouts.solvabilities(args, #graphs == 1)
  for _, merged in ipairs(graphs) do
    shown.add(merged.title:sub(3, -2), merged.n, select(2, merged.name:gsub("%-", "")), merged.values[1])
  end
  shown.finish()
  layouts.integrals(
    list.map(integrals, function(merged)
      return { title = merged.title, value = merged.values[1] }
    end),
    args
  )
  for _, merged in ipairs(tables) do
    layouts.table(quantity.table_from(merged.n, merged.values), args)
  end
  return not is_all and errors.FAILED or nil
end

return merge
