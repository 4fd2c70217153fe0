#!/bin/sh
# Runs a sweep in shards with GNU parallel, and merges them.
#
#     parallel.sh SHARDS DIR SPEC --model M [OPTIONS OF atest sweep]
#
# For other machines that see the same files, add PARALLEL='--sshlogin node1,node2 --workdir .'.
# Run it again to finish what was interrupted.
set -eu
shards=$1
out=$2
shift 2

# The arguments take the way of the input too, so that none is mistaken for a pattern such as {}.
for shard in $(seq "$shards"); do
    printf '%s\0' "$@" --shard "$shard/$shards" --out "$out"
done | parallel --null --max-args $(($# + 4)) atest sweep --quiet
atest merge "$out" --out "$out"
