#!/bin/bash
# Runs the system tests. Those that depend on real time leave the processor idle for most of their
# time, so the others run beside them, in the scheduling class that gets only what is left over.
set -euo pipefail

if [ $# -gt 0 ]; then exec vitest run --project 'system-*' "$@"; fi

log=$(mktemp)
trap 'rm "$log"' EXIT
chrt --idle 0 vitest run --project system-cpu >"$log" 2>&1 &
cpu_pid=$!
status=0
vitest run --project system-real-time || status=1
wait "$cpu_pid" || status=1
cat "$log"
exit "$status"
