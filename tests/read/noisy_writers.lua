-- Writes networks with random comments, attributes and layout, which hold false edges and other formats' marks.
local list = require "roomgen.base.list"
local writers = require "read.writers"

-- As in writers.lua, but `write` also takes the random numbers. Some can hold `several` graphs, and
-- some are `closed` by their last character.
local noisy = {}

local DECOYS = {
  "1 4",
  "1 -- 4",
  "edge [ source 1 target 4 ]",
  "graph {",
  "}",
  "]",
  ";",
  ",,",
  "",
  "# x",
  "% x",
  "// x",
  "p tw 2 1",
  "Bw",
  "Zoë's",
}

local function pick(draw, choices)
  return choices[draw(#choices)]
end

local function repeated(count, make)
  return table.concat(list.map(list.range(1, count), make))
end

--- Some lines of them, and now and then very many.
local function decoys(draw, mark)
  return repeated(draw(60) == 1 and 250 or draw(3), function()
    return (mark or "") .. pick(draw, DECOYS) .. "\n"
  end)
end

local function shuffled(draw, items)
  local copy = list.join(items)
  for index = #copy, 2, -1 do
    local other = draw(index)
    copy[index], copy[other] = copy[other], copy[index]
  end
  return copy
end

--- In any order, and either way round.
local function each_edge(network, draw, write)
  return table.concat(list.map(shuffled(draw, network.edges), function(edge)
    local side = draw(2)
    return write(edge[side], edge[3 - side])
  end))
end

local function with_comments(draw, text, marks)
  return (
    text:gsub("[^\n]*\n?", function(line)
      local comment = draw(6) == 1 and decoys(draw, pick(draw, marks)) or ""
      return comment .. (draw(8) == 1 and "\n" or "") .. line
    end)
  )
end

local function escaped(name)
  return (name:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

for name, writer in pairs(writers) do
  if name ~= "graphml" and name ~= "gml" and not name:find("strict") then
    noisy[name] = {
      names = writer.names,
      several = name:find("6$") or name:find("^lists %%s") or name:find("^matrix %d") or name:find("^labelled"),
      write = function(network, draw)
        return with_comments(draw, writer.write(network), { "# ", "% ", "// " })
      end,
    }
  end
end

noisy.dot = { names = "any", closed = true }
function noisy.dot.write(network, draw)
  local function gap()
    local comments = { "/*\n" .. decoys(draw) .. "# */", "\n" .. decoys(draw, "// "), "\n" .. decoys(draw, "# ") }
    return draw(4) == 1 and pick(draw, comments) or pick(draw, { " ", "\n", "\t" })
  end
  local function node(v)
    return '"' .. network.names[v]:gsub('"', '\\"') .. '"' .. gap()
  end
  local kind = pick(draw, { { "graph", "--" }, { "strict Graph G", "--" }, { 'digraph "a b"', "->" } })
  local body = each_edge(network, draw, function(a, b)
    local label = pick(draw, { "", ";", '[label="' .. decoys(draw) .. '"]', "[label=<<b>{</b>>\n,\nweight=2]" })
    return pick(draw, { "%s", "%s", "{ %s }" }):format(node(a) .. kind[2] .. gap() .. node(b) .. label) .. gap()
  end)
  return gap() .. kind[1] .. gap() .. "{" .. pick(draw, { "", "graph [rankdir=LR]" }) .. gap() .. body .. "}"
end

noisy.gml = { names = "any", closed = true }
function noisy.gml.write(network, draw)
  local space, id = pick(draw, { " ", "\n", "\n\t" }), pick(draw, { "%d", '"n%d"', "-%d" })
  local function group(key, items)
    for _ = 1, draw(3) - 1 do
      items[#items + 1] = pick(draw, {
        'Source "' .. decoys(draw) .. '"',
        "type -1.5E-07 Target NAN",
        "graphics [ id 1 source 4 Line [ point [ x 1 ] ] ]",
        "\n" .. decoys(draw, "# "),
      })
    end
    return key .. space .. "[" .. space .. table.concat(shuffled(draw, items), space) .. space .. "]"
  end
  local nodes = repeated(network.n, function(v)
    return group("node", { "id " .. id:format(v), 'label "' .. escaped(network.names[v]) .. '"' }) .. space
  end)
  local edges = each_edge(network, draw, function(a, b)
    return group("edge", { "source " .. id:format(a), "target " .. id:format(b) }) .. space
  end)
  return pick(draw, { "", 'Creator "graph {"' .. space, decoys(draw, "# ") }) .. group("graph", { nodes, edges })
end

noisy.graphml = { names = "any", closed = true }
function noisy.graphml.write(network, draw)
  local space, decoy = pick(draw, { "", "\n" }), '<edge source="1" target="4"/>'
  local function element(name, attributes, inside)
    local extra = pick(draw, {
      "",
      "<!-- " .. decoy .. "\n# -->",
      "<desc><![CDATA[" .. decoy .. "]]></desc>",
      '<data key="d">' .. decoys(draw) .. "<y:edge/></data>",
    })
    local tag = pick(draw, { "", "g:" }) .. name
    return ("<%s %s>%s</%s>"):format(tag, attributes, space .. extra .. (inside or "") .. space, tag)
  end
  local nodes = repeated(network.n, function(v)
    return element("node", ('id="%s"'):format(escaped(network.names[v])))
  end)
  local edges = each_edge(network, draw, function(a, b)
    return element("edge", ('target="%s"\nsource="%s"'):format(escaped(network.names[a]), escaped(network.names[b])))
  end)
  local spaces = ('xmlns="URI" xmlns:g="URI" xmlns:y="urn:y"'):gsub("URI", "http://graphml.graphdrawing.org/xmlns")
  return pick(draw, { "", '<?xml version="1.0" encoding="UTF-8"?>' .. space })
    .. element("graphml", spaces, element("graph", "", table.concat(shuffled(draw, { nodes, edges }))))
end

noisy.dimacs = { names = "none" }
function noisy.dimacs.write(network, draw)
  local row = pick(draw, { "e A B\n", "e A B 7\nn A 4\n", "a A B 7\na B A 2\n" })
  local body = each_edge(network, draw, function(a, b)
    return (row:gsub("[AB]", { A = a, B = b }))
  end)
  local head = ("p %s %d %d\n"):format(row:find("^a") and "sp" or "edge", network.n, select(2, body:gsub("[ae]", "")))
  return with_comments(draw, head .. body, { "c " })
end

noisy.konect = { names = "none" }
function noisy.konect.write(network, draw)
  local counts = pick(draw, { "", ("%% %d %d %d\n"):format(network.edge_count, network.n, network.n) })
  local columns = draw(3) - 1
  return pick(draw, { "% sym positive\n", "% asym multisigned\n" })
    .. counts
    .. each_edge(network, draw, function(a, b)
      return a .. pick(draw, { " ", "\t" }) .. b .. (" " .. draw(network.n)):rep(columns) .. "\n"
    end)
end

noisy.metis = { names = "none" }
function noisy.metis.write(network, draw)
  local flags = pick(draw, { "", "0", "1", "10", "011", "111" })
  local own, after = select(2, flags:sub(1, -2):gsub("1", "")), flags:find("1$") and " 2 " or " "
  local rows = repeated(network.n, function(v)
    return ("3 "):rep(own) .. table.concat(shuffled(draw, network.neighbours[v]), after) .. after .. "\n"
  end)
  return with_comments(draw, ("%d %d %s\n"):format(network.n, network.edge_count, flags) .. rows, { "% " })
end

noisy.ties = { names = "plain", several = true }
function noisy.ties.write(network, draw)
  local comma, tie = pick(draw, { " ", ", " }), pick(draw, { "(%s)", "[%s]", "{%s}" })
  return repeated(network.n, function(v)
    local rest, groups = shuffled(draw, network.neighbours[v]), {}
    while rest[1] do
      local tied = list.map(list.range(1, draw(#rest)), function()
        return network.names[table.remove(rest)]
      end)
      groups[#groups + 1] = (tied[2] and tie or "%s"):format(table.concat(tied, comma))
    end
    return network.names[v] .. ": " .. table.concat(groups, comma) .. "\n"
  end)
end

noisy.notes = { names = "plain" }
function noisy.notes.write(network, draw)
  return "source,target,note\n"
    .. each_edge(network, draw, function(a, b)
      local note = decoys(draw):gsub("[[{p]", "") -- another format's marks are refused even here
      return ('%s,%s,"see\n%sabove"\n'):format(network.names[a], network.names[b], note)
    end)
end

return noisy
