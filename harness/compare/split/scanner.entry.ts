// A thread that scans pieces from the end of the baseline, until it meets the walk or a case needs its core.
import { Cores } from "../../support/threads/cores.ts";
import { PieceScanner } from "./piece-scanner.ts";
import { Piece, type ThreadData } from "./threads.ts";

const { job, pieceBytes, pieces, cores, port }: ThreadData =
  process.getBuiltinModule("node:worker_threads").workerData;

const scanner = new PieceScanner(job, pieceBytes);
while (!new Cores(cores).isShort) {
  const piece = Atomics.sub(pieces, Piece.Taken, 1) - 1;
  if (piece <= Atomics.load(pieces, Piece.Reached)) break;
  port.postMessage(scanner.scan(piece));
}
port.postMessage(null);
