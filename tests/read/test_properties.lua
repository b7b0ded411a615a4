-- However a graph is written, packed and delivered, it is read as that graph or refused.
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local lu = require "luaunit"
local noisy = require "read.noisy_writers"
local random = require "roomgen.base.random"
local samples = require "read.samples"
local support = require "support"

local suite = {}

local ROUNDS = tonumber(os.getenv("ROOMGEN_TEST_ROUNDS") or 80) // 8 -- files of each format

local function saved(draw, text)
  text = text:gsub("\n", ({ "\n", "\r\n", "\r" })[draw(3)])
  text = ({ text, text, "\u{feff}" .. text })[draw(4)] or support.utf16(text, ({ "<I2", ">I2" })[draw(2)])
  return draw(6) == 1 and support.gzipped(text) or text
end

--- The graphs, or the refusal.
local function verdict(content, piece)
  local succeeded, found = samples.read(content, nil, piece)
  lu.assertTrue(succeeded or errors.is_error(found) and found.code == errors.BAD_INPUT, tostring(found))
  return succeeded and list.map(found, samples.pairs_of) or found.message
end

function suite.test_every_format_gives_its_graph_however_it_arrives()
  local draw = random.new(19)
  for _, name in ipairs(list.sorted_keys(noisy)) do
    local refusals = {}
    for _ = 1, ROUNDS * (name:find("^%l+$") and 3 or 1) do
      local texts, expected = {}, {}
      for index = 1, noisy[name].several and draw(3) or 1 do -- the same names, or two lists would be one graph
        local network = samples.random_network(draw, index == 1 and draw(2) == 1 and noisy[name].names or "none")
        texts[index], expected[index] = noisy[name].write(network, draw), samples.pairs_of(network)
        if network.names[1] ~= "1" then
          break
        end
      end
      local text, longest = table.concat(texts, "\n"), ({ 2, 20, 500 })[draw(3)]
      local content = saved(draw, text)
      local found = verdict(content, function()
        return draw(longest)
      end)
      lu.assertEquals(found, verdict(content), text)
      if type(found) == "string" then
        refusals[#refusals + 1] = found .. "\n" .. text
      else
        lu.assertEquals(found, expected, text)
      end
    end
    lu.assertTrue(#refusals <= ROUNDS / 10, refusals[1]) -- or refusing everything would pass
  end
end

function suite.test_a_file_that_must_be_closed_is_refused_if_it_is_cut_short()
  local draw = random.new(91)
  for _, name in ipairs(list.sorted_keys(noisy)) do
    local text = noisy[name].write(samples.random_network(draw, noisy[name].names), draw)
    local packed = support.gzipped(text)
    lu.assertStrContains(verdict(packed:sub(1, 2 + draw(#packed - 3))), "cut short")
    for _ = 1, noisy[name].closed and ROUNDS or 0 do
      local kept = text:sub(1, #text - draw(#text // 2))
      lu.assertIsString(verdict(kept), kept)
    end
  end
end

function suite.test_short_names_are_told_from_codes_wherever_the_pipe_pauses()
  for content, expected in pairs {
    ["Bo 1\nBo 2\n1 2\n"] = { "3: 1 ~ 2 | 1 ~ Bo | 2 ~ Bo" },
    ["Bo 1\nCy 1\n1 2\n"] = { "4: 1 ~ 2 | 1 ~ Bo | 1 ~ Cy" },
    ["Bo 1\nBw 2\n"] = { "3: 1 ~ 2 | 1 ~ 3", "3: 1 ~ 2 | 1 ~ 3 | 2 ~ 3" },
  } do
    for size = 1, #content do
      local found = verdict(content, function()
        return size
      end)
      lu.assertEquals(found, expected)
    end
  end
end

return suite
