# shellcheck shell=bash
# A real two-node Slurm on loopback, in a private network namespace and a scratch folder.
# stop_cluster ends exactly the daemons that start_cluster began.

daemons=()

# wait_until WHAT COMMAND...
wait_until() {
  local what=$1 deadline=$((SECONDS + 90))
  shift
  until "$@"; do
    if ((SECONDS > deadline)); then
      echo "FAILED: waited in vain for $what"
      squeue || true
      tail -n 20 ./*.log ./*.out || true
      exit 1
    fi
    sleep 0.1
  done
}

both_nodes_idle() { [[ $(sinfo --noheader --states=idle --format=%D 2>/dev/null) == 2 ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

start_cluster() {
  local host
  host=$(hostname -s)
  ip link set lo up
  # Slurm resolves no name on a machine whose only address is 127.0.0.1.
  ip addr add 127.0.0.2/8 dev lo
  mkdir state n1 n2
  export SLURM_CONF=$PWD/slurm.conf
  cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$PWD/munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/%n
TmpFS=$PWD/%n
SlurmctldPidFile=$PWD/ctld.pid
SlurmdPidFile=$PWD/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MaxArraySize=2
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
NodeName=n[1-2] NodeHostname=$host NodeAddr=127.0.0.1 Port=[17001-17002] CPUs=1
PartitionName=p Nodes=ALL Default=YES
END
  mungekey --create --keyfile=munge.key
  munged --foreground --force --key-file=munge.key --socket="$PWD/munge.sock" \
    --pid-file=munge.pid --seed-file=munge.seed &>munge.log &
  daemons+=($!)
  wait_until munged test -S munge.sock
  slurmctld -D -c &>ctld.log &
  daemons+=($!)
  for node in n1 n2; do
    slurmd -D -N $node &>$node.log &
    daemons+=($!)
  done
  wait_until "both nodes" both_nodes_idle

  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp
  export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo
}

stop_cluster() {
  local job
  if [[ -f ctld.pid ]]; then
    for job in $(timeout 5 squeue --noheader --format=%A); do scancel "$job"; done
    for _ in {1..50}; do if queue_is_empty; then break; else sleep 0.1; fi; done
  fi
  ((${#daemons[@]} == 0)) || kill "${daemons[@]}" 2>/dev/null || true
  # slurmd outstays SIGTERM while a step is stuck.
  for _ in {1..50}; do if [[ -z $(jobs -rp) ]]; then break; else sleep 0.1; fi; done
  for job in $(jobs -rp); do kill -KILL "$job" 2>/dev/null || true; done
  wait
}

skip() {
  echo "skipped: $1"
  exit 77
}

# enter_cluster "$@" starts the calling script again in the namespace, and returns there.
enter_cluster() {
  local tool
  for tool in slurmctld slurmd sbatch munged mungekey ip unshare; do
    command -v $tool >/dev/null || skip "$tool is not installed"
  done
  ((EUID == 0)) || skip "slurmd needs root"
  if [[ -z ${IN_PRIVATE_NETWORK:-} ]]; then
    unshare --net true 2>/dev/null || skip "there is no right to make a private network namespace"
    # Variables of a real job around this test must not reach the test's own cluster.
    unset "${!SLURM_@}" "${!SBATCH_@}"
    IN_PRIVATE_NETWORK=1 exec unshare --net "$0" "$@"
  fi
  scratch=$(mktemp -d)
  chmod 755 "$scratch"
  cd "$scratch" || exit
  trap 'stop_cluster; rm -rf "$scratch"' EXIT
  start_cluster
}
