#!/usr/bin/env bash
#SBATCH --job-name=rankwise
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
#
# Runs one job on every task of the allocation. Two minutes before the time limit it saves and
# requeues itself, until it is done:
#
#     sbatch --nodes=8 --ntasks-per-node=1 --cpus-per-task=64 --time=24:00:00 \
#       slurm/mpi.sbatch stats dyck 30 --by area --out dyck30.h5
#
# RANKWISE           the program (build/rankwise where you submit, else the one on the PATH)
# RANKWISE_LAUNCHER  such as "mpirun --bind-to none" (srun --mpi=pmix)
# RANKWISE_REQUEUES  the most times that the job requeues itself (100)
set -u

# A job that was submitted from inside an srun shell inherits that step's identity.
unset SLURM_STEP_NUM_TASKS PMIX_RANK PMI_RANK

parts=
if [[ ${1:-} == --one-of ]]; then # submitted by slurm/array
  parts=$2 folder=$3 RANKWISE=$4
  shift 4
fi
[[ -x build/rankwise ]] && : "${RANKWISE:=build/rankwise}"
command=("${RANKWISE:-rankwise}" "$@")

has_out=false has_time_limit=false
for argument; do
  [[ $argument == --out || $argument == --out=* ]] && has_out=true
  [[ $argument == --time-limit || $argument == --time-limit=* ]] && has_time_limit=true
done
if [[ -n $parts ]]; then
  command+=(--part "$SLURM_ARRAY_TASK_ID/$parts" --out "$folder/$SLURM_ARRAY_TASK_ID.h5")
elif ! $has_out; then
  command+=(--out "rankwise-$SLURM_JOB_ID.h5")
fi

if ((${SLURM_NTASKS:-${SLURM_JOB_NUM_NODES:-1}} > 1)); then
  read -ra launcher <<<"${RANKWISE_LAUNCHER:-srun --mpi=pmix}"
  # Since Slurm 22.05, srun does not inherit --cpus-per-task. mpirun's own srun must not get it,
  # since that starts one daemon for all of a node's ranks.
  [[ ${launcher[0]} == *srun && -n ${SLURM_CPUS_PER_TASK:-} ]] &&
    export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK
  # Otherwise srun lets the other ranks wait for a dead one until the time limit.
  export SLURM_KILL_BAD_EXIT=1
  # Whatever the site's defaults: the ranks get this environment, and rank 0 may outlast the rest.
  export SLURM_EXPORT_ENV=ALL SLURM_WAIT=0
  command=("${launcher[@]}" "${command[@]}")
fi

child=
warned=false
# Slurm's warning; or scancel or pre-emption, after which the ranks need a moment to save.
trap 'warned=true; kill -USR1 $child 2>/dev/null' USR1 TERM
"${command[@]}" &
child=$!
# A trapped signal ends wait early; the last one gives the child's own status.
while kill -0 $child 2>/dev/null; do wait $child; done
wait $child
status=$?

# Stopped with progress saved, or ended from outside by SIGKILL, SIGUSR1 or SIGTERM, which leaves a
# checkpoint. An error, a crash or srun's 253 for a lack of memory would only happen again.
case $status in
  75) $has_time_limit && warned=true ;;
  137 | 138 | 143) ;;
  *) exit $status ;;
esac

job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
restarts=${SLURM_RESTART_COUNT:-0}
# A cancelled job stays cancelled, and Slurm requeues a pre-empted one itself.
[[ $(squeue --noheader --jobs="$job" --format=%T) == RUNNING ]] || exit $status
if ((restarts >= ${RANKWISE_REQUEUES:-100})); then
  echo "job $job is unfinished after its last requeue; submit it again to go on" >&2
# When one rank crashes, srun may give the status of those that it then stopped.
elif ! $warned && ((restarts > 0 && SECONDS < 600)); then
  echo "job $job broke off within ten minutes of resuming; mend the cause and submit it again" >&2
else
  echo "requeueing job $job" >&2
  scontrol requeue "$job"
fi
exit $status
