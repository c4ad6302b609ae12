import { delimiter } from "node:path";
import { suite } from "../../../support/suite.ts";

// Each task N has the files slurm/N.pid and slurm/N.state. A task whose state is there beforehand never starts.
const HOME = '#!/bin/sh\nhome="$(dirname "$0")/../slurm"\n';
const DETACH =
  "child_process.spawn('sh', process.argv.slice(1), { detached: true, stdio: 'inherit' }).unref()";
const PROGRAMS = {
  "bin/sbatch": `${HOME}printf '%s\\n' "$@" > "$home/submitted"
for word; do
  case $word in
    --array=1-*) count=\${word#*=1-}; count=\${count%\\%*} ;;
    --output=*) logs=$(dirname "\${word#*=}") ;;
  esac
done
for n in $(seq "$count"); do
  [ -e "$home/$n.state" ] && continue
  echo RUNNING > "$home/$n.state"
  "${process.execPath}" -e "${DETACH}" "$home/task" "$n" "$word" > "$logs/$n.log" 2>&1
done
echo "42;east"`,
  "slurm/task": `${HOME}SLURM_ARRAY_TASK_ID=$1 sh "$2" & echo $! > "$home/$1.pid"
wait $! 2> /dev/null
case $? in 0) state=COMPLETED ;; 130) state=CANCELLED ;; 137) state=NODE_FAIL ;; *) state=FAILED ;; esac
echo $state > "$home/$1.next"; mv "$home/$1.next" "$home/$1.state"`,
  "bin/squeue": `${HOME}if [ -e "$home/fault" ]; then cat "$home/fault" >&2; exit 1; fi
echo "CLUSTER: east"
for file in "$home"/*.state; do echo "$(basename "$file" .state)|$(cat "$file")|Priority"; done`,
  "bin/scancel": `${HOME}echo "$@" > "$home/cancelled"
for file in "$home"/*.state; do
  if [ "$(cat "$file")" = RUNNING ]; then kill "$(cat "\${file%.state}.pid")"; fi
done`,
  "slurm/submitted": "",
};

/** A suite whose runs find stand-ins for Slurm's programs. */
export function cluster(files, slurm = {}, settings = {}) {
  const project = suite({ ...PROGRAMS, ...files }, settings, {
    slurm: { pollSeconds: 0.1, lagSeconds: 0, ...slurm },
  });
  return { ...project, env: { PATH: project.path("bin") + delimiter + process.env.PATH } };
}
