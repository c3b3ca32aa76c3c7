/** Slurm's default MaxArraySize allows no more tasks. */
const MOST_TASKS = 1000;

/** Task i of the array takes the jobs i, i + tasks and so on. */
export function arrayTasks(jobs: number): number {
  return Math.max(1, Math.min(jobs, MOST_TASKS));
}

/** The tasks that take these of all the jobs, in the form of `sbatch --array`: 1,4,7-20. */
export function arrayIndexes(some: readonly number[], jobs: number): string {
  const numbers = [...new Set(some.map((job) => job % arrayTasks(jobs)))].sort((a, b) => a - b);
  const pieces = numbers.map((number, i) => {
    if (numbers[i - 1] !== number - 1) return `,${number}`;
    return numbers[i + 1] === number + 1 ? '' : `-${number}`;
  });
  return pieces.join('').slice(1);
}

/** A word for bash in which every byte but the plainest is an escape, so no name can end it or break its line. */
function shellWord(text: string): string {
  const spell = (byte: number): string =>
    /[\w ./+:@-]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\x${byte.toString(16).padStart(2, '0')}`;
  return `$'${Array.from(new TextEncoder().encode(text), spell).join('')}'`;
}

/** A job array that works through a folder. No name stands in an #SBATCH line, where it could not be quoted. */
export function slurmScript(folder: string, jobs: number, command: readonly string[]): string {
  const tasks = arrayTasks(jobs);
  return `#!/bin/bash
#SBATCH --job-name=chronocount
#SBATCH --array=0-${tasks - 1}
#SBATCH --cpus-per-task=1
#SBATCH --output=chronocount-%A.log
#SBATCH --open-mode=append
#SBATCH --signal=B:TERM@30
# Usage: sbatch [SBATCH OPTIONS] slurm.sh [OPTIONS FOR chronocount work]
# Shortly before the time limit the job in hand is saved. Submit it again to go on; finished jobs are skipped.
# Slurm's own messages go to that log, in the folder where sbatch is run. Those of the jobs go to logs/.
# Set CHRONOCOUNT_JOBS if the folder has moved, and CHRONOCOUNT if the nodes have the command elsewhere.
set -u
folder=${shellWord(folder)}
command=(${command.map(shellWord).join(' ')})
folder=\${CHRONOCOUNT_JOBS:-$folder}
if [ -n "\${CHRONOCOUNT:-}" ]; then command=("$CHRONOCOUNT"); fi

cd -- "$folder" && mkdir -p logs && exec >>"logs/$SLURM_ARRAY_TASK_ID.txt" 2>&1 || exit 2
status=0 stopped=
# Slurm signals this shell alone, and a shell only runs a trap while it waits for a job in the background.
trap 'stopped=1; kill -TERM $(jobs -p) 2>/dev/null' TERM
for ((job = SLURM_ARRAY_TASK_ID; job < ${jobs}; job += ${tasks})); do
  [ -n "$stopped" ] && break
  "\${command[@]}" work . "$job" --threads "\${SLURM_CPUS_PER_TASK:-1}" "$@" &
  wait $! || status=$?
done
if [ -n "$stopped" ]; then
  until wait; do :; done
  exit 3
fi
exit "$status"
`;
}
