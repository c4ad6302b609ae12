// The C library's own calls for processes, through koffi. Node's `spawn` copies our large process for each start, gives
// sockets in place of pipes, takes death by a real-time signal for exit code 0, and does not tell what a program used.
import { createRequire } from "node:module";

/** The sizes and constants in native.ts are those of Linux on these processors. */
const ARCHITECTURES = ["x64", "arm64", "ppc64", "riscv64", "loong64"];

export type Libc = ReturnType<typeof bind>;

let loaded: Libc | false | undefined;

/** The library, unless it cannot be used here. The answer is the same for the whole of a run. */
export function loadLibc(): Libc | undefined {
  if (loaded === undefined) {
    const isWanted = process.env.BASECHECK_SPAWN !== "node";
    try {
      loaded = isWanted && process.platform === "linux" && ARCHITECTURES.includes(process.arch) && bind();
    } catch {
      // koffi is not installed, or the C library lacks a function.
      loaded = false;
    }
  }
  return loaded || undefined;
}

function bind() {
  const koffi: typeof import("koffi") = createRequire(import.meta.url)("koffi");
  const library = koffi.load(null);
  const declare = (prototype: string): ((...args: unknown[]) => number) => library.func(`int ${prototype}`);
  const ifPresent = (prototype: string) => {
    try {
      return declare(prototype);
    } catch {
      return undefined;
    }
  };
  return {
    errno: () => koffi.errno(),
    access: declare("access(str path, int mode)"),
    kill: declare("kill(int pid, int signal)"),
    pipe2: declare("pipe2(void *ends, int flags)"),
    wait4: declare("wait4(int pid, void *status, int options, void *usage)"),
    spawn: declare("posix_spawn(void *pid, str path, void *actions, void *attributes, str *argv, str *envp)"),
    initActions: declare("posix_spawn_file_actions_init(void *actions)"),
    destroyActions: declare("posix_spawn_file_actions_destroy(void *actions)"),
    addOpen: declare(
      "posix_spawn_file_actions_addopen(void *actions, int fd, str path, int flags, int mode)",
    ),
    addDup2: declare("posix_spawn_file_actions_adddup2(void *actions, int from, int to)"),
    addChdir: declare("posix_spawn_file_actions_addchdir_np(void *actions, str path)"),
    addCloseFrom: ifPresent("posix_spawn_file_actions_addclosefrom_np(void *actions, int fd)"),
    initAttributes: declare("posix_spawnattr_init(void *attributes)"),
    setFlags: declare("posix_spawnattr_setflags(void *attributes, short flags)"),
    setSignalMask: declare("posix_spawnattr_setsigmask(void *attributes, void *signals)"),
    setDefaultSignals: declare("posix_spawnattr_setsigdefault(void *attributes, void *signals)"),
  };
}
