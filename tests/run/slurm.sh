#!/usr/bin/env bash
# Runs scripts/slurm-array on a one-node Slurm of its own, which talks over loopback only.
set -euo pipefail
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2; tail -n 20 "$scratch"/*.log >&2' ERR
export ROOMGEN=$1 THREADS=1
scripts=$(dirname "$0")/../../scripts
if ((EUID != 0)); then
  echo "This test starts Slurm's daemons, which needs root." >&2
  exit 2
fi

# In a network namespace of its own, nothing but loopback exists and every port is free.
if [[ ${2-} != --isolated ]]; then
  exec unshare --net --uts bash "$0" "$1" --isolated
fi
hostname localhost
ip link set lo up
# getaddrinfo only resolves a family for which there is an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

scratch=$(mktemp -d)
daemons=()
stop_daemons() {
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$scratch"
}
trap stop_daemons EXIT

wait_until() {
  for _ in {1..240}; do
    "$@" && return
    sleep 0.5
  done
  return 1
}
node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

chmod 755 "$scratch"
mkdir "$scratch/state" "$scratch/spool"
(umask 077 && head -c 128 /dev/urandom >"$scratch/munge.key")
export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$scratch/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000
PartitionName=test Nodes=localhost Default=YES State=UP
END

munged --foreground --force --socket "$scratch/munge.socket" --key-file "$scratch/munge.key" \
  --pid-file "$scratch/munge.pid" --seed-file "$scratch/munge.seed" &>"$scratch/munge.log" &
daemons+=($!)
wait_until test -S "$scratch/munge.socket"
slurmctld -D &>"$scratch/slurmctld.log" &
daemons+=($!)
slurmd -D -N localhost &>"$scratch/slurmd.log" &
daemons+=($!)
wait_until node_is_idle

folder="$scratch/a 100%a run"
first=$(sbatch --parsable --output /dev/null --mem 10 --wrap 'sleep 1')
"$scripts/slurm-array" 18 4 "$folder" --time=5 --dependency "afterok:$first" --array=1-4%2 --mem-per-cpu=100
wait_until queue_is_empty
for shard in 1 2 3 4; do
  grep -q "shard $shard/4 has stored" "$folder/shard-$shard.log"
done
[[ $(<"$folder/result.txt") == "$("$ROOMGEN" prob 18)" ]]

# No control group holds the memory here, so the budget has to come from what Slurm says.
for request in --mem=200 --mem-per-cpu=100; do
  # shellcheck disable=SC2016 # the job's shell expands it
  sbatch --quiet --wait --output "$scratch/budget.log" --cpus-per-task 2 "$request" \
    --wrap 'srun "$ROOMGEN" integral 40 || true'
  grep -q "budget of 170.0 MiB" "$scratch/budget.log"
done
echo "2 passed, 0 failed"
