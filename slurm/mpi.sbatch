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
# RANKWISE_MPI       srun's --mpi, such as cray_shasta (pmi2 for MPICH and its kin, else pmix)
# RANKWISE_LAUNCHER  in place of srun, such as "mpirun --bind-to none"
# RANKWISE_REQUEUES  the most times that the job requeues itself (100)
set -u

# A job that was submitted from inside an srun shell inherits that step's identity.
unset SLURM_STEP_NUM_TASKS PMIX_RANK PMI_RANK PALS_RANKID

parts=
if [[ ${1:-} == --one-of ]]; then # submitted by slurm/array
  parts=$2 part=$(($3 + SLURM_ARRAY_TASK_ID)) folder=$4 RANKWISE=$5
  shift 5
fi
[[ -x build/rankwise ]] && : "${RANKWISE:=build/rankwise}"
program=${RANKWISE:-rankwise}
command=("$program" "$@")

out='' previous='' has_time_limit=false
for argument; do
  [[ $previous == --out ]] && out=$argument
  [[ $argument == --out=* ]] && out=${argument#--out=}
  [[ $argument == --time-limit || $argument == --time-limit=* ]] && has_time_limit=true
  previous=$argument
done
if [[ -n $parts ]]; then
  out=$folder/$part.h5
  command+=(--part "$part/$parts" --out "$out")
elif [[ -z $out ]]; then
  out=rankwise-$SLURM_JOB_ID.h5
  command+=(--out "$out")
fi

if ((${SLURM_NTASKS:-${SLURM_JOB_NUM_NODES:-1}} > 1)); then
  # MPICH and the libraries with its interface seldom speak PMIx.
  [[ $(ldd "$(command -v "$program")" 2>&1) == *libmpi.so.12* ]] && : "${RANKWISE_MPI:=pmi2}"
  read -ra launcher <<<"${RANKWISE_LAUNCHER:-srun --mpi=${RANKWISE_MPI:-pmix}}"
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
warned=false terminated=false
# Slurm's warning; or scancel or pre-emption, after which the ranks need a moment to save.
trap 'warned=true; kill -USR1 $child 2>/dev/null' USR1
trap 'warned=true terminated=true; kill -USR1 $child 2>/dev/null' TERM
"${command[@]}" &
child=$!
# A trapped signal ends wait early; the last one gives the child's own status.
while kill -0 $child 2>/dev/null; do wait $child; done
wait $child
status=$?
child=

# Stopped with progress saved, or ended from outside by SIGKILL, SIGUSR1 or SIGTERM, which leaves a
# checkpoint. An error, a crash or srun's 253 for a lack of memory would only happen again.
case $status in
  75) $has_time_limit && warned=true ;;
  137 | 138 | 143)
    # srun says 137 also when a finished job had to abort a rank that did not answer.
    if "$program" show -- "$out" &>/dev/null; then
      echo "a rank was killed, but $out is complete; 'rankwise show' prints it" >&2
      exit 0
    fi
    ;;
  *) exit $status ;;
esac

job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
restarts=${SLURM_RESTART_COUNT:-0}

give_up() {
  echo "job $job $1" >&2
  exit $status
}

# A cancelled job stays cancelled, and Slurm requeues a pre-empted one itself. Both got SIGTERM,
# which must decide when the controller is too busy to answer. Inherited filters would hide the job.
unset "${!SQUEUE_@}"
state=$(squeue --noheader --states=all --jobs="$job" --format=%T | tail -n 1)
case $state in
  RUNNING | SIGNALING) ;;
  '') ! $terminated || give_up "got SIGTERM, and squeue is silent; submit it again to go on" ;;
  *) give_up "is $state, so it does not requeue itself" ;;
esac
((restarts < ${RANKWISE_REQUEUES:-100})) ||
  give_up "is unfinished after its last requeue; submit it again to go on"
# When one rank crashes, srun may give the status of those that it then stopped.
$warned || ((restarts == 0 || SECONDS >= 600)) ||
  give_up "broke off within ten minutes of resuming; mend the cause and submit it again"

echo "requeueing job $job" >&2
terminated=false
for _ in {1..6}; do
  # SIGTERM now means that a request got through after all, or that the job was cancelled.
  if $terminated || scontrol requeue "$job" || $terminated; then exit $status; fi
  sleep 5
done
give_up "could not be requeued; submit it again to go on"
