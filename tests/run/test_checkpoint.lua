-- Checkpoints, shards and merging.
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local random = require "roomgen.base.random"
local lu = require "luaunit"
local support = require "support"

local suite = {}

local P12 = support.published_p(12)

local function filled(command)
  local folder = support.path()
  support.output((command or "prob 12") .. " --checkpoint " .. folder)
  return folder, list.map(support.files_in(folder), function(name)
    return folder .. "/" .. name
  end)
end

local function resealed(content)
  local body = content:gsub("crc32.*", "")
  return ("%scrc32 %08x\n"):format(body, native.crc32(body))
end

function suite.test_killed_at_twenty_moments()
  local draw, folder, interrupted = random.new(20), support.path(), 0
  local n = support.is_sanitized and 17 or 20
  local started = native.seconds()
  local expected = support.fraction({ "prob", n })
  local span = (native.seconds() - started) / 6
  for round = 1, 20 do
    local signal = ({ "KILL", "KILL", "TERM", "INT" })[round % 4 + 1]
    local command = support.command({ "prob", n, "--checkpoint", folder, "--threads", draw(3) })
    local result = support.execute(
      list.join({ "timeout", "--foreground", "-s", signal, ("%.3f"):format(0.005 + span * draw()) }, command)
    )
    interrupted = interrupted + (result.status ~= 0 and 1 or 0)
    lu.assertNotStrContains(result.err, "damaged")
  end
  lu.assertTrue(interrupted > 0)
  lu.assertEquals(support.fraction({ "prob", n, "--checkpoint", folder }), expected)
  lu.assertEquals(expected, support.rows("docs/results/pn.tsv")[n][2])
end

function suite.test_stored_residues_count_under_other_settings()
  for _, isa in ipairs(native.instruction_sets) do
    local folder = filled("prob 12 --shard 1/2 --threads 1")
    local result = support.roomgen(
      ("prob 12 --format fraction --threads 3 --memory 20M --isa %s --checkpoint %s"):format(isa, folder)
    )
    lu.assertEquals(result.out, P12 .. "\n")
    lu.assertStrContains(result.err, "4 of 8 primes are stored already")
  end
  local folder = filled("integral 3,5 --order random")
  lu.assertStrContains(support.roomgen("integral 5+3 --checkpoint " .. folder).err, "4 of 4 primes")
end

function suite.test_damaged_records_are_reported_and_recomputed()
  local damages = {
    function()
      return ""
    end,
    function(content)
      return content:sub(1, #content // 2)
    end,
    function(content)
      return content:sub(1, -4)
    end,
    function(content)
      return (content:gsub("residue p %d", "%01"))
    end,
    function(content)
      return (content:gsub("prime %d", "prime 7"))
    end,
    function(content)
      return (content:gsub("prob 12", "prob 13"))
    end,
    function(content)
      return ("\0"):rep(#content)
    end,
    function(content)
      return resealed(content:gsub("residue p %d+", "residue p 99999999999999999999"))
    end,
    function(content)
      return resealed(content:gsub("bound", "bond"))
    end,
  }
  for _, damage in ipairs(damages) do
    local folder, paths = filled()
    local good = support.read(paths[2])
    support.write(paths[2], damage(good))
    support.refuses({ "merge", folder }, 1, "1 of 8 primes are missing")
    local result = support.roomgen({ "prob", 12, "--checkpoint", folder, "--format", "fraction" })
    lu.assertEquals({ result.out, support.read(paths[2]) }, { P12 .. "\n", good })
    lu.assertStrContains(result.err, paths[2] .. " is damaged")
  end
end

function suite.test_a_wrong_residue_with_a_good_checksum_gives_no_result()
  local folder, paths = filled()
  support.write(paths[1], resealed(support.read(paths[1]):gsub("residue p %d+", "residue p 5")))
  support.refuses({ "prob", 12, "--checkpoint", folder }, 1, "spare prime")
  support.refuses({ "merge", folder }, 1, "spare prime")
  support.refuses({ "merge", folder, (filled()) }, 1, "disagree modulo")
end

function suite.test_other_quantities_are_left_alone()
  local folder, paths = filled()
  local _, others = filled("prob 10")
  local stranger = support.read(others[1])
  support.write(paths[1], stranger)
  support.write(folder .. "/notes.txt", "mine")
  lu.assertEquals(support.fraction({ "prob", 12, "--checkpoint", folder }), P12)
  lu.assertEquals({ support.read(paths[1]), support.read(folder .. "/notes.txt") }, { stranger, "mine" })
  lu.assertEquals(support.fraction({ "merge", folder, "--only", "prob 12" }), P12)
end

function suite.test_a_newer_format_is_refused_by_name()
  local folder, paths = filled()
  local newer = support.read(paths[1]):gsub("checkpoint 1", "checkpoint 2")
  support.write(paths[1], newer)
  support.refuses({ "prob", 12, "--checkpoint", folder }, 2, "checkpoint format 2")
  support.refuses({ "merge", folder }, 2, paths[1])
  lu.assertEquals(support.read(paths[1]), newer)
end

function suite.test_the_samples_of_format_1_open()
  local sample = "tests/data/format-1/checkpoint"
  lu.assertEquals(support.fraction({ "merge", sample, "--only", "prob 6" }), support.published_p(6))
  local folder = support.path()
  support.succeed({ "cp", "-r", sample, folder })
  local commands = {
    { "prob", 6 },
    { "prob", 5, "--method", "complement" },
    { "table", 4 },
    { "integral", "2,3" },
    { "integral", "--family", "king:2x3", "--permutation", "(1 2 5)(3 6)" },
  }
  for _, command in ipairs(commands) do
    local result = support.roomgen(list.join(command, { "--checkpoint", folder }))
    lu.assertEquals(result.out, support.output(command))
    lu.assertStrMatches(result.err, ".* (%d) of %1 primes are stored already\n")
    lu.assertStrContains(support.output({ "merge", sample }), result.out)
  end
end

function suite.test_a_full_disk_loses_only_unfinished_primes()
  local folder, paths = filled("prob 12 --shard 1/2")
  local result = support.shell('(ulimit -f 0; "$0" prob 12 --checkpoint "$1" 2>&1) | cat', folder)
  lu.assertEquals(result.status, 1)
  lu.assertStrContains(result.out, "cannot write")
  lu.assertEquals(#support.files_in(folder), #paths)
  lu.assertEquals(support.fraction({ "prob", 12, "--checkpoint", folder }), P12)
end

function suite.test_two_processes_share_a_folder()
  local result = support.shell(
    'run() { "$0" prob 16 --format fraction --checkpoint "$1"; }; run "$1" & run "$1" && wait $!',
    support.path()
  )
  lu.assertEquals({ result.status, result.out }, { 0, (support.fraction("prob 16") .. "\n"):rep(2) })
  lu.assertNotStrContains(result.err, "damaged")
end

function suite.test_nothing_is_written_without_the_flag()
  local folder = support.folder()
  lu.assertEquals(support.shell('cd "$1" && HOME=. TMPDIR=. "$0" prob 12', folder).status, 0)
  lu.assertEquals(support.files_in(folder), {})
end

function suite.test_shards_merge_to_the_single_run()
  for _, command in ipairs({
    "prob 12",
    "prob 9..11 --method direct",
    "table 8",
    "integral 2,7",
    "prob 12 --prime-set 3",
    "prob 12 --method sweep",
    "prob 5..6 --edge-probability 2/3",
  }) do
    local folders = {}
    for index, share in ipairs({ 1, 2, 3, 2 }) do
      local isa = native.instruction_sets[(index - 1) % #native.instruction_sets + 1]
      folders[index] = support.path()
      lu.assertEquals(
        support.output(("%s --shard %d/3 --isa %s --checkpoint %s"):format(command, share, isa, folders[index])),
        ""
      )
    end
    for _, format in ipairs({ "text", "fraction", "json", "csv", "latex" }) do
      lu.assertEquals(
        support.output(list.join({ "merge", "--format", format }, folders)),
        support.output(command .. " --format " .. format)
      )
    end
    support.refuses({ "merge", folders[1], folders[2] }, 1, "--shard 3/3")
  end
end

function suite.test_the_two_formulas_share_their_residues()
  local folder = filled("prob 12 --method sweep --shard 1/2")
  local result = support.roomgen("prob 12 --method forest --format fraction --checkpoint " .. folder)
  lu.assertEquals(result.out, P12 .. "\n")
  lu.assertStrContains(result.err, "4 of 8 primes are stored already")
  lu.assertEquals(support.fraction({ "merge", folder }), P12)
  lu.assertNotEquals(support.fraction("prob 12 --edge-probability 1/4 --checkpoint " .. folder), P12)
end

function suite.test_merge_checks_every_stored_prime()
  local folder, other, paths = filled(), filled("prob 12 --prime-set 2 --shard 1/99")
  lu.assertStrContains(support.roomgen({ "merge", folder, other }).err, "1 further stored primes agree")
  support.write(paths[1], resealed(support.read(paths[1]):gsub("residue p %d+", "residue p 5")))
  support.refuses({ "merge", folder, other }, 1, "disagree")
end

function suite.test_merge_misses_whatever_was_asked_for()
  local function merged_after(damage, ...)
    local folder = filled("prob 4..6")
    support.shell('cd "$1" && ' .. damage, folder)
    local result = support.roomgen({ "merge", folder, "--format", "fraction", ... })
    return { result.status, #support.lines(result.out), result.err:find("prob.5.*missing") ~= nil }
  end
  lu.assertEquals(merged_after("truncate -s 0 prob-5.*residue"), { 1, 2, true })
  lu.assertEquals(merged_after("rm prob-5.*residue"), { 1, 2, true })
  lu.assertEquals(merged_after("truncate -s 0 prob-5.*"), { 1, 2, true })
  lu.assertEquals(merged_after("rm *.request; truncate -s 0 prob-5.*"), { 1, 2, true })
  lu.assertEquals(merged_after("rm *.request"), { 0, 3, false })
  lu.assertEquals(merged_after("rm prob-5.*residue", "--only", "prob 6"), { 0, 1, false })
  local folder = filled("prob 1..4 --method complement --shard 1/1")
  lu.assertEquals(support.output({ "merge", folder }), support.output("prob 1..4 --method complement"))
  support.refuses({ "merge", (filled("table 6 --shard 99/99")) }, 1, "table 6: all primes are missing")
end

function suite.test_a_range_is_asked_for_before_it_starts()
  local folder = support.path()
  support.shell('"$0" prob 4..6 --checkpoint "$1" > /dev/full', folder)
  local result = support.roomgen({ "merge", folder })
  lu.assertEquals({ result.status, result.out }, { 1, support.output("prob 4") })
  lu.assertStrContains(result.err, "prob 6: all primes are missing")
end

function suite.test_gnu_parallel()
  local folder = support.path()
  local result = support.shell(
    'HOME="$2" parallel --will-cite -q "$0" prob 16 --threads 1 --shard {}/4 --checkpoint "$1" ::: 1 2 3 4',
    folder,
    support.folder()
  )
  lu.assertEquals(result.status, 0, result.err)
  lu.assertEquals(support.output({ "merge", folder }), support.output("prob 16"))
end

function suite.test_bad_input()
  support.refuses("prob 6 --shard 1/2", 2, "--checkpoint")
  for _, shard in ipairs({ "0/2", "3/2", "1", "a/b" }) do
    support.refuses({ "prob", 6, "--checkpoint", support.path(), "--shard", shard }, 2, "--shard")
  end
  support.refuses({ "prob", 6, "--checkpoint", support.path(), "--arith", "gmp" }, 2, "modular")
  support.refuses({ "prob", 6, "--checkpoint", support.file("", "") }, 1, "Not a directory")
  support.refuses({ "merge", support.path() }, 2, "No such file")
  support.refuses({ "merge", support.folder() }, 1, "missing")
  support.refuses("merge tests/data/format-1/checkpoint --format json", 2, "--only")
end

return suite
