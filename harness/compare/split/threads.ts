import type { MessagePort, Worker } from "node:worker_threads";
import type { CoreCounts, Cores } from "../../support/threads/cores.ts";
import type { AgreedRun, ScanJob, Scanners, StartScanners } from "./scanners.ts";

export interface SplitSizes {
  /** How much of the baseline a scanner takes at a time. */
  pieceBytes: number;
  /** A thread repays its start only with this much to do, and as much is left to the walk. */
  bytesPerThread: number;
}

const SIZES: SplitSizes = { pieceBytes: 2 << 20, bytesPerThread: 12 << 20 };
/** Each costs memory, and with more the walk's own reading is what takes the time. */
const MOST_THREADS = 6;

/** The places in `ThreadData.pieces`. */
export const enum Piece {
  /** The one that the walk is in. */
  Reached,
  /** The last that a scanner took. */
  Taken,
}

export interface ThreadData {
  job: ScanJob;
  pieceBytes: number;
  pieces: Int32Array;
  cores: CoreCounts;
  /** Takes the runs of each piece, and then `null`. */
  port: MessagePort;
}

/** Scanners in threads, on cores that are free now or come free later. One that dies only leaves more to the walk. */
class ScannerThreads implements Scanners {
  private readonly pieces = new Int32Array(new SharedArrayBuffer(8));
  private readonly running = new Map<Worker, MessagePort>();
  private canStart = true;

  constructor(
    private readonly job: ScanJob,
    private readonly cores: Cores,
    private readonly sizes: SplitSizes,
  ) {
    this.pieces[Piece.Taken] = Math.ceil(job.base.size / sizes.pieceBytes);
  }

  collect(reached: number): AgreedRun[] {
    const { pieceBytes, bytesPerThread } = this.sizes;
    Atomics.store(this.pieces, Piece.Reached, Math.floor(reached / pieceBytes));
    const left = Atomics.load(this.pieces, Piece.Taken) * pieceBytes - reached;
    const wanted = Math.min(MOST_THREADS, Math.floor(left / bytesPerThread) - 1);
    while (this.canStart && this.running.size < wanted && this.cores.borrow()) this.start();

    const runs: AgreedRun[][] = [];
    for (const [worker, port] of this.running) {
      const { receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
      for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port)) {
        if (mail.message) runs.push(mail.message);
        else this.release(worker);
      }
    }
    return runs.flat();
  }

  stop(): void {
    for (const worker of this.running.keys()) this.release(worker);
  }

  private start(): void {
    // Most comparisons start no thread, so this is not loaded with the rest.
    const threads = process.getBuiltinModule("node:worker_threads");
    const { port1, port2: port } = new threads.MessageChannel();
    const { job, pieces, sizes, cores } = this;
    const workerData: ThreadData = { job, pieceBytes: sizes.pieceBytes, pieces, cores: cores.counts, port };
    try {
      const script = new URL(import.meta.resolve("#dist/scanner.js"));
      const worker = new threads.Worker(script, { execArgv: [], workerData, transferList: [port] });
      worker.unref();
      worker.on("error", () => {
        this.canStart = false;
        this.release(worker);
      });
      this.running.set(worker, port1);
    } catch {
      this.canStart = false;
      cores.giveBack();
    }
  }

  private release(worker: Worker): void {
    this.running.get(worker)?.close();
    if (!this.running.delete(worker)) return;
    void worker.terminate();
    this.cores.giveBack();
  }
}

export function scannersOn(cores: Cores, sizes = SIZES): StartScanners {
  return (job) => new ScannerThreads(job, cores, sizes);
}
