#!/usr/bin/env bash
# Times three stress-ng jobs on core 0, alone and beside each other on core 1, and prints a table for corun.cs.
# Usage: measure-coruns.sh [REPEATS] > runs.csv. To measure your own jobs, change the two tables.
set -euo pipefail
export LC_ALL=C

declare -A command=(
  [int128]="stress-ng -q --cpu 1 --cpu-method int128"
  [matrix]="stress-ng -q --cpu 1 --cpu-method matrixprod"
  [stream]="stress-ng -q --stream 1 --stream-l3-size 16M"
)
# What limits a job to a fixed amount of work. Without it, the job runs until it is stopped.
declare -A work=([int128]="--cpu-ops 1000" [matrix]="--cpu-ops 500" [stream]="--stream-ops 5")

report=$(mktemp)
neighbour=
stop() {
  if [ -n "$neighbour" ]; then kill "$neighbour"; wait "$neighbour" || true; fi
  neighbour=
}
trap 'stop; rm -f "$report"' EXIT

echo job,beside,time
# Repeats are the outer loop, so that slow drift spreads over every pair.
for _ in $(seq "${1:-3}"); do
  for beside in "" "${!command[@]}"; do
    if [ -n "$beside" ]; then
      taskset -c 1 ${command[$beside]} &
      neighbour=$!
      sleep 0.3
    fi
    for job in "${!command[@]}"; do
      perf stat -e task-clock -o "$report" taskset -c 0 ${command[$job]} ${work[$job]}
      echo "$job,$beside,$(awk '/seconds time elapsed/ { print $1 }' "$report")"
    done
    stop
  done
done
