# row NAME ARGUMENT... prints the CPU seconds and peak megabytes of the program on one thread.
# shellcheck shell=bash
program=${1:-$(dirname "$(readlink -f "$0")")/../build/rankwise}

row() {
  local name=$1 seconds kilobytes
  shift
  read -r seconds kilobytes < <(env time -f '%U %M' "$program" "$@" --threads 1 --quiet 2>&1 >/dev/null)
  printf '%s\t%s\t%s\n' "$name" "$seconds" "$((kilobytes / 1024))"
}
