#!/bin/sh
# Submits a sweep to Slurm as a job array, and a job that merges the shards when all have ended.
#
#     slurm.sh SHARDS DIR SPEC --model M [OPTIONS OF atest sweep]
#
# The nodes must see atest and the files. Choose the queue and the time with SBATCH_PARTITION and
# SBATCH_TIMELIMIT. Run it again to finish what timed out.
set -eu
shards=$1
out=$2
shift 2
mkdir -p "$out"

array=$(sbatch --parsable --job-name=atest-sweep --array="1-$shards" --output="$out/shard-%a.log" \
    /dev/stdin "$@" --out "$out" <<'END'
#!/bin/sh
exec atest sweep "$@" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --jobs "${SLURM_CPUS_PER_TASK:-1}"
END
)

# After a failed shard, too: merge then says which is missing.
sbatch --job-name=atest-merge --dependency="afterany:${array%%;*}" --output="$out/merge.log" \
    /dev/stdin "$out" <<'END'
#!/bin/sh
exec atest merge "$1" --out "$1"
END
