-- What scripts/slurm-array hands to sbatch. tests/run/slurm.sh runs it on a real Slurm.
local lu = require "luaunit"
local support = require "support"

local suite = {}

local function submitted(folder, ...)
  local bin = support.folder()
  support.write(bin .. "/sbatch", '#!/bin/sh\necho "$*" >> "${0%/*}/calls"; echo 7\n')
  local script = 'chmod +x "$1/sbatch"; ROOMGEN=$0 PATH=$1:$PATH scripts/slurm-array 12 4 "${@:2}"'
  local result = support.shell(script, bin, folder, ...)
  lu.assertEquals(result.status, 0, result.err)
  return table.unpack(support.lines(support.read(bin .. "/calls")))
end

function suite.test_the_merge_job_gets_only_where_to_run()
  local array, merge =
    submitted(support.path(), "--dependency", "afterok:3", "--array=1-4%2", "-p", "big", "--account=us", "-t5")
  lu.assertStrContains(array, "--dependency afterok:3 --array=1-4%2 -p big")
  lu.assertStrContains(merge, "--dependency afterany:7 --mem 64M -p big --account=us -t5 /")
end

function suite.test_the_users_memory_replaces_ours()
  lu.assertStrContains(submitted(support.path()), " --mem ")
  lu.assertNotStrContains(submitted(support.path(), "--mem-per-cpu=1G"), " --mem ")
end

function suite.test_a_percent_sign_in_the_folder()
  lu.assertStrContains(submitted(support.path("100%a")), "100%%a/shard-%a.log")
end

return suite
