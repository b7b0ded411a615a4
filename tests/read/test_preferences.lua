-- Preference lists keep their order, and whatever has none is refused.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local preferences = require "roomgen.read.preferences"
local random = require "roomgen.base.random"
local samples = require "read.samples"
local writers = require "read.writers"

local suite = {}

local ORDERS = "Ann: Cy Bob Dee | Bob: Ann Cy | Cy: Bob Dee Ann | Dee: Cy Ann"

local function read(content, options)
  return samples.delivered(content, nil, preferences.read, "-", options)
end

local function orders_in(content, options)
  local succeeded, found = read(content, options)
  lu.assertTrue(succeeded, tostring(found) .. "\n" .. content)
  local shown = {}
  for v, order in ipairs(found.lists) do
    shown[v] = found.names[v] .. ":"
    for _, w in ipairs(order) do
      shown[v] = shown[v] .. " " .. found.names[w]
    end
  end
  return table.concat(shown, " | ")
end

local function assert_refusals(cases, options)
  for _, case in ipairs(cases) do
    local succeeded, problem = read(case[1], options)
    lu.assertFalse(succeeded, case[1])
    lu.assertEquals(problem.code, 2, tostring(problem))
    lu.assertStrContains(problem.message, case[2])
  end
end

function suite.test_spellings()
  local plain = ORDERS:gsub(" | ", "\n")
  for _, content in ipairs {
    plain,
    plain:gsub(":", ""),
    plain:gsub(": ", "\t"),
    plain:gsub(":? ", ";"),
    plain:gsub("(%l) ", "%1 > "),
    plain:gsub("(%a+):([^\n]*)", "%1:%2 %1"),
    plain:gsub("(%a+):([^\n]*)", "%1%2 %1"),
    plain:gsub(": ([^\n]*)", ": [%1]"),
    "name,1st choice,2nd choice,3rd choice\n" .. plain:gsub(":? ", ","),
    "name,ranking\n" .. plain:gsub("(%l) ", "%1, "):gsub(": ([^\n]*)", ',"%1"'),
    "{" .. plain:gsub("%a+", '"%0"'):gsub('" ', '", '):gsub(": ([^\n]*)", ": [%1],") .. "}",
  } do
    lu.assertEquals(orders_in(content), ORDERS, content)
  end
  lu.assertEquals(orders_in("1: 2 1\n2: 1\n3:\n4: 4\n"), "1: 2 | 2: 1 | 3: | 4:")
  lu.assertEquals(orders_in("a b\nb a\n", { input = "lists" }), "a: b | b: a")
end

function suite.test_random_orders_read_back()
  local draw = random.new(35)
  for _, name in ipairs(list.sorted_keys(writers)) do
    for _ = 1, name:find("^lists") and 20 or 0 do
      local network = samples.random_network(draw, writers[name].names)
      for _, order in ipairs(network.neighbours) do
        for place = #order, 2, -1 do
          table.insert(order, table.remove(order, draw(place)))
        end
      end
      local content = writers[name].write(network)
      lu.assertEquals({ read(content) }, { true, { names = network.names, lists = network.neighbours } }, content)
    end
  end
end

function suite.test_listings_that_are_not_returned()
  local content = "a: d b c\nb: c a\nc: a\n"
  assert_refusals { { content, "'a' lists 'd', but 'd' does not list 'a'; say with --one-sided" } }
  lu.assertEquals(orders_in(content, { one_sided = "drop" }), "a: b c | b: a | c: a | d:")
  lu.assertEquals(orders_in(content, { one_sided = "keep" }), "a: d b c | b: c a | c: a b | d: a")
  assert_refusals({ { "a: b c\nb: c a\nc:\n", "'c' lists neither 'a' nor 'b'" } }, { one_sided = "keep" })
end

function suite.test_what_is_no_strict_order_is_refused_with_its_line()
  local others = "Bob: Ann Cy\nCy: Ann Bob\nDee: Ann\n"
  for _, options in ipairs { {}, { one_sided = "drop" } } do
    for _, tie in ipairs { "(Bob Cy)", "{Bob, Cy}", "Bob=Cy", "Bob ~ Cy", "[Bob Cy] Dee", "Bob/Cy", "Bob, Cy > Dee" } do
      assert_refusals({ { others .. "Ann: " .. tie, "line 4: this list has a tie" } }, options)
    end
  end
  assert_refusals {
    { "1 2 3\n2 (1 3)\n3 1 2\n", "line 2: this list has a tie" },
    { "{1: [2, 3],\n 2: {1, 3}, 3: [1, 2]}", "line 2: this list has a tie" },
    { others .. "Ann: [Bob Cy Dee]", "line 4: this list has a tie" },
    { others .. "Ann: Bob Cy Bob", "line 4: 'Bob' is repeated" },
    { others .. "Ann: Bob Ann Cy", "line 4: 'Ann' may stand only at the end" },
    { others .. "Cy: Dee", "line 4: 'Cy' has a second list" },
    { others .. "\n" .. others, "line 5: 'Bob' has a second list" },
  }
end

function suite.test_headings_that_only_count_the_ranks()
  local rows = "\n" .. ORDERS:gsub(" | ", "\n"):gsub(":? ", ",")
  lu.assertEquals(orders_in("person,first,second,third" .. rows), ORDERS)
  lu.assertEquals(orders_in("person,friend1,friend2,friend10" .. rows), ORDERS)
  assert_refusals {
    { "person,second,first,third" .. rows, "'first' is out of place" },
    { "person,friend1,friend10,friend2" .. rows, "'friend2' is out of place" },
    { "third,second,first,person\n3,2,4,1\n1,4,3,2\n2,4,1,3\n1,2,3,4\n", "is out of place" },
    { "person,first,second,third\n1,4,2,3\n2,3,4,1\n3,1,4,2\n4,3,2,\n", "'4' does not list '1'" },
  }
end

function suite.test_a_format_without_an_order_is_refused()
  local draw = random.new(53)
  for _, name in ipairs(list.sorted_keys(writers)) do
    local content = writers[name].write(samples.random_network(draw, writers[name].names))
    assert_refusals(name:find("^lists") and {} or { { content, "has no order" } })
  end
  assert_refusals { { "1 2\n2 3\n3 4\n", "has no order" }, { "2 3 4\n3 4 1\n4 1 2\n1 2 3\n", "owners are left out" } }
end

return suite
