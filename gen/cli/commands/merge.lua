-- roomgen merge
local budget = require "roomgen.run.budget"
local checkpoint = require "roomgen.run.checkpoint"
local console = require "roomgen.base.console"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local evaluate = require "roomgen.run.evaluate"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local options = require "roomgen.cli.options"
local quantity = require "roomgen.solve.quantity"
local rational = require "roomgen.base.rational"
local resume = require "roomgen.run.resume"

local merge = {
  summary = "Join the checkpoint folders of shards.",
  description = "Reads checkpoint folders, changing nothing, and prints each result that they hold. If work is"
    .. " missing it says which, and exits 1.",
  examples = { "merge p26", "merge node1/p26 node2/p26 --format json", 'merge shared --only "table 18"' },
}

---@param command table
function merge.configure(command)
  command:argument("folders", "Checkpoint folders."):argname("DIR"):args("+")
  command:option("--only", 'One quantity out of several, as its records name it: "prob 26".'):argname("QUANTITY")
  options.format(command)
end

---@class Merged
---@field name string
---@field title string
---@field kind "prob"|"table"|"integral"
---@field n? integer
---@field method? string
---@field records Record[]
---@field values? Rational[]

---@param args table
---@return Merged[]
local function load_quantities(args)
  local found, by_name = {}, {}
  for _, folder in ipairs(args.folders) do
    for _, record in ipairs(checkpoint.load(folder)) do
      local name = record.quantity
      if not by_name[name] and (args.only or name) == name then
        local kind, n, method = name:match("^(%l+) (%d+) ?(%l*)$")
        by_name[name] = { name = name, title = record.title, kind = "integral", records = {} }
        if kind == "prob" or kind == "table" then
          by_name[name] = list.with(by_name[name], { kind = kind, n = tonumber(n), method = method:match(".+") })
        end
        found[#found + 1] = by_name[name]
      end
      table.insert(by_name[name] and by_name[name].records or {}, record)
    end
  end
  table.sort(found, function(a, b)
    return (a.n or 0) < (b.n or 0) or a.n == b.n and a.name < b.name
  end)
  return found
end

---@param merged Merged
---@param primes integer[]
---@param missing integer[]
local function report_missing(merged, primes, missing)
  local count, position, shards = nil, list.positions(primes), {}
  for _, record in ipairs(merged.records) do
    count = count or math.tointeger(tonumber((record.shard or ""):match("/([1-9]%d*)$") or ""))
  end
  for _, prime in ipairs(count and missing or {}) do
    shards[resume.shard_of(position[prime], count)] = true
  end
  shards = list.map(list.sorted_keys(shards), function(index)
    return index .. "/" .. count
  end)
  console.remark(
    "%s: %d of %d primes are missing (%s)%s",
    merged.name:sub(1, 60),
    #missing,
    #primes,
    table.concat(missing, " "),
    count and "; run --shard " .. table.concat(shards, ", ") or ""
  )
end

--- Every complete set of primes must give the same values.
---@param merged Merged
---@return Rational[]?
local function reconstruct(merged)
  local first = merged.records[1]
  local has_types = merged.kind == "table" or merged.method
  local labels = has_types and list.map(cycle_type.all(merged.n, merged.method), tostring) or first.labels
  local residues, bound = checkpoint.residues(merged.records, labels), rational(first.bound)
  local values, nearest
  for set = 1, native.prime_sets do
    local primes = budget.primes(bound, set)
    local missing = list.filter(primes, function(prime)
      return not residues[prime]
    end)
    if #missing == 0 then
      local found = evaluate.reconstruct(merged.title, bound, primes, residues)
      for index, value in ipairs(values or {}) do
        if value ~= found[index] then
          errors.failed("two sets of primes disagree for %s, so there is no result", merged.title)
        end
      end
      values = found
    elseif not nearest or #missing < #nearest.missing then
      nearest = { primes = primes, missing = missing }
    end
  end
  return values or report_missing(merged, nearest.primes, nearest.missing)
end

---@param complete Merged[]
---@param kind string
---@return Merged[]
local function of_kind(complete, kind)
  return list.filter(complete, function(merged)
    return merged.kind == kind
  end)
end

---@param args table
---@return integer?
function merge.run(args)
  local found = load_quantities(args)
  if #found == 0 then
    errors.failed("all work is missing: there is no usable record%s", args.only and " of that quantity" or "")
  end
  local complete = list.filter(found, function(merged)
    merged.values = reconstruct(merged)
    return merged.values
  end)
  local probabilities, integrals, tables =
    of_kind(complete, "prob"), of_kind(complete, "integral"), of_kind(complete, "table")
  local documents = math.min(#probabilities, 1) + math.min(#integrals, 1) + #tables
  if documents > 1 and args.format ~= "text" and args.format ~= "fraction" then
    errors.bad_input(
      "these quantities do not fit one %s document; choose one with --only: %s",
      args.format,
      table.concat(
        list.map(complete, function(merged)
          return '"' .. merged.name .. '"'
        end),
        ", "
      )
    )
  end
  local shown = layouts.probabilities(args, #probabilities == 1)
  for _, merged in ipairs(probabilities) do
    local method = merged.method or "sweep"
    shown.add(merged.n, method, quantity.probability_from(merged.n, method, merged.values))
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
  return #complete < #found and errors.FAILED or nil
end

return merge
