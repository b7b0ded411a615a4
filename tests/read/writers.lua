-- Writes a network in each format and dialect, as other programs would.
local list = require "roomgen.base.list"
local support = require "support"

-- Each has `names`, the kind that it can hold, and `write`, which takes a network.
local writers = {}

local function quoted(name)
  return '"' .. name:gsub('"', '""') .. '"'
end

local function csv(name)
  return name:find('[",;\t#]') and quoted(name) or name
end

local function python(name)
  return name:find("^%d+$") and name or "'" .. name:gsub("[\\']", "\\%0") .. "'"
end

local function escaped(name)
  return '"' .. name:gsub('"', '\\"') .. '"'
end

local function xml(name)
  return '"' .. name:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }) .. '"'
end

--- In the row, A and B are the ends, I counts from 0, and W is a weight.
local function edge_rows(network, row, spell)
  local rows = {}
  for index, edge in ipairs(network.edges) do
    local a, b = network.names[edge[1]], network.names[edge[2]]
    local values = { A = spell(a), B = spell(b), I = index - 1, W = index % 7 + 0.25 }
    rows[index] = row:gsub("%f[%w]([ABIW])%f[%W]", values)
  end
  return rows
end

for _, layout in ipairs {
  { "plain", "", "A B", "\n", "\n", tostring },
  { "plain", "", "A B {}", "\n", "\n", tostring },
  { "plain", "", "A B {'weight': W, 'kind': 'a, b'}", "\n", "\n", tostring },
  { "plain", "", "A B W", "\n", "\n", tostring },
  { "plain", "", "A B;", "\n", "\n", tostring },
  { "plain", "", "A -- B", "\n", "\n", tostring },
  { "plain", "", "{A, B}", "\n", "\n", tostring },
  { "plain", "{", "{A, B}", ", ", "}", tostring },
  { "plain", "   source  target\n", "I  A  B", "\n", "\n", tostring },
  { "any", "", "A,B", "\n", "\n", csv },
  { "any", "", "A\tB", "\r\n", "\r\n", csv },
  { "any", ",source,target\n", "I,A,B", "\n", "\n", csv },
  { "any", "id;From;weight;To\n", "I;A;W;B", "\n", "\n", csv },
  { "any", "weight\tperson 1\tperson 2\n", "W\tA\tB", "\n", "\n", csv },
  { "any", '"","from","to"\n', '"I",A,B', "\n", "\n", quoted },
  { "any", '"V1" "V2"\n', '"I" A B', "\n", "\n", quoted },
  { "any", "", "(A, B)", "\n", "\n", python },
  { "any", "[", "(A, B, {'weight': W})", ", ", "]\n", python },
  { "any", "[", "[A B]", "\n ", "]\n", python },
  { "any", "array([", "[A, B]", ",\n       ", "])\n", python },
  { "any", "// friends\nstrict graph G {\n", "  A -- B [weight=W];", "\n", "\n}\n", escaped },
} do
  local kind, head, row, between, tail, spell = table.unpack(layout)
  writers["edges " .. head .. row] = {
    names = kind,
    write = function(network)
      return head .. table.concat(edge_rows(network, row, spell), between) .. tail
    end,
  }
end

local function by_vertex(network, row)
  return list.map(list.range(1, network.n), row)
end

for _, layout in ipairs {
  { "plain", "", "%s: %s", " ", "\n", "\n", tostring },
  { "plain", "", "%s %s", " ", "\n", "\n", tostring },
  { "plain", "", "%s\t%s", " ", "\n", "\n", tostring },
  { "any", "", "%s: %s", ", ", "\n", "\n", quoted },
  { "any", "agent,pref1,pref2,pref3,pref4,pref5,pref6,pref7,pref8,pref9\n", "%s,%s", ",", "\n", "\n", csv },
  { "any", "{", "%s: [%s]", ", ", ", ", "}\n", python },
} do
  local kind, head, row, comma, between, tail, spell = table.unpack(layout)
  writers["lists " .. head .. row .. comma] = {
    names = kind,
    write = function(network)
      local spelled = list.map(network.names, spell)
      local rows = by_vertex(network, function(v)
        local listed = list.map(network.neighbours[v], function(w)
          return spelled[w]
        end)
        return row:format(spelled[v], table.concat(listed, comma))
      end)
      return head .. table.concat(rows, between) .. tail
    end,
  }
end

local function matrix_rows(network, one, zero, separator)
  return by_vertex(network, function(v)
    return table.concat(
      by_vertex(network, function(w)
        return network.adjacent[v][w] and one or zero
      end),
      separator
    )
  end)
end

for _, layout in ipairs {
  { "", "1", "0", " ", "\n", "\n" },
  { "", "2.5e+00", "0.0e+00", ",", "\n", "\n" },
  { "[[", "1.", "0.", " ", "]\n [", "]]\n" },
  { "%%MatrixMarket matrix array real general\nN N\n", "1", "0", "\n", "\n", "\n" },
} do
  local head, one, zero, separator, between, tail = table.unpack(layout)
  writers["matrix " .. head .. one] = {
    names = "none",
    write = function(network)
      return head:gsub("N", network.n) .. table.concat(matrix_rows(network, one, zero, separator), between) .. tail
    end,
  }
end

for _, separator in ipairs { ",", ";", "\t" } do
  writers["labelled matrix " .. separator] = {
    names = "any",
    write = function(network)
      local labels, rows = list.map(network.names, csv), matrix_rows(network, "1", "0", separator)
      for v, row in ipairs(rows) do
        rows[v] = labels[v] .. separator .. row .. "\n"
      end
      return separator .. table.concat(labels, separator) .. "\n" .. table.concat(rows)
    end,
  }
end

local function numbered(head, row)
  return function(network)
    return head:format(network.n, network.edge_count, network.n) .. table.concat(edge_rows(network, row, tostring))
  end
end

local function in_nauty(flag)
  return function(network)
    local dimacs = numbered("p edge %d %d\n", "e A B\n")(network)
    return support.succeed({ "nauty-copyg", "-q", flag }, support.succeed({ "nauty-dimacs2g" }, dimacs))
  end
end

writers.gr = { names = "none", write = numbered("c-----\np tw %d %d\n", "A B\ncomment\n") }
writers.graph6 = { names = "none", write = in_nauty("-g") }
writers.sparse6 = { names = "none", write = in_nauty("-s") }
writers.mtx = {
  names = "none",
  write = function(network)
    local head = ("%%%%MatrixMarket matrix coordinate real symmetric\n%d %d %d\n"):format(
      network.n,
      network.n,
      network.edge_count
    )
    return head .. table.concat(edge_rows(network, "B A W\n", tostring))
  end,
}
writers.gml = {
  names = "any",
  write = function(network)
    local number = list.positions(network.names)
    local nodes = by_vertex(network, function(v)
      return ("  node [\n    id %d\n    label %s\n  ]\n"):format(v, xml(network.names[v]))
    end)
    local edges = edge_rows(network, "  edge [\n    source A\n    target B\n    weight 1.5E-07\n  ]\n", function(name)
      return number[name]
    end)
    return "graph [\n" .. table.concat(nodes) .. table.concat(edges) .. "]\n"
  end,
}
writers.graphml = {
  names = "any",
  write = function(network)
    local nodes = list.map(network.names, function(name)
      return "<node id=" .. xml(name) .. "/>\n"
    end)
    return '<?xml version="1.0"?>\n<graphml>\n<graph edgedefault="undirected">\n'
      .. table.concat(nodes)
      .. table.concat(edge_rows(network, "<edge source=A target=B/>\n", xml))
      .. "</graph>\n</graphml>\n"
  end,
}

return writers
