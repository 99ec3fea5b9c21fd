#!/usr/bin/env bash
#SBATCH --job-name=rankwise-scaling
#
# Times one job on 1, 2, 4, ... and all of the allocation's tasks, and checks that each run gives
# the same answer. Start-up is included, so choose a job that takes minutes on all tasks:
#
#     sbatch --nodes=16 --ntasks-per-node=1 --cpus-per-task=64 --time=2:00:00 \
#       slurm/scaling.sbatch stats dyck 28 --by area
#
# RANKWISE and RANKWISE_MPI are as for mpi.sbatch.
set -euo pipefail

for argument; do
  if [[ $argument == --out || $argument == --out=* ]]; then
    echo "leave out --out: each later run would only print the first one's file" >&2
    exit 2
  fi
done
[[ -x build/rankwise ]] && : "${RANKWISE:=build/rankwise}"
program=${RANKWISE:-rankwise}
[[ $(ldd "$(command -v "$program")" 2>&1) == *libmpi.so.12* ]] && : "${RANKWISE_MPI:=pmi2}"
[[ -n ${SLURM_CPUS_PER_TASK:-} ]] && export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK

export SLURM_EXPORT_ENV=ALL
# A job that was submitted from inside an srun shell inherits that step's identity.
unset SLURM_STEP_NUM_TASKS PMIX_RANK PMI_RANK PALS_RANKID

all=${SLURM_NTASKS:-$SLURM_JOB_NUM_NODES}
in_node=$(((all + SLURM_JOB_NUM_NODES - 1) / SLURM_JOB_NUM_NODES))
printf 'ranks\tseconds\tspeedup\tefficiency\n'
for ((ranks = 1; ; ranks = 2 * ranks < all ? 2 * ranks : all)); do
  started=$(date +%s.%N)
  answer=$(srun --kill-on-bad-exit --mpi="${RANKWISE_MPI:-pmix}" --nodes=$(((ranks + in_node - 1) / in_node)) \
    --ntasks=$ranks "$program" "$@" | cksum)
  seconds=$(awk -v a="$started" -v b="$(date +%s.%N)" 'BEGIN { print b - a }')
  : "${first_answer:=$answer}" "${first_seconds:=$seconds}"
  if [[ $answer != "$first_answer" ]]; then
    echo "the answer on $ranks ranks differs from that on one" >&2
    exit 1
  fi
  awk -v n=$ranks -v t="$seconds" -v one="$first_seconds" \
    'BEGIN { printf "%d\t%.2f\t%.2f\t%.0f%%\n", n, t, one / t, 100 * one / t / n }'
  ((ranks < all)) || break
done
