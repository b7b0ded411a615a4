-- Prints a table of docs/results: the fields of `stats` for each n up to the last.
--   roomgen run stats_table.lua LAST FIELD,FIELD,... [CHECKPOINT]
local roomgen = require "roomgen"

local last, only, checkpoint = ...
assert(tonumber(last) and only, "usage: stats_table.lua LAST FIELD,FIELD,... [CHECKPOINT]")

print("n\tstatistic\toutcome\tfraction\tdecimal")
for n = 1, tonumber(last) do
  local found = roomgen.stats(n, { only = only, checkpoint = checkpoint })
  for field in only:gmatch("[^,]+") do
    for _, row in
      ipairs(type(found[field]) == "table" and found[field] or { found[field] and { value = found[field] } })
    do
      local outcome = row.count
        or row.rank
        or row.lengths and (row.lengths[1] and table.concat(row.lengths, ",") or "none")
      print(table.concat({ n, field, outcome or "", tostring(row.value), row.value:decimal() }, "\t"))
    end
  end
  io.stdout:flush()
end
