// Real Open MPI under the real Slurm that one-node.sh starts. Its node has two processors.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { isAlive, suite } from "../../support/suite.ts";

/** Adds up 1, 2, ... over the ranks. Given a file, each rank adds its id to it and waits for ever. */
const SOURCE = String.raw`
#include <mpi.h>
#include <stdio.h>
#include <unistd.h>
int main(int argc, char **argv) {
  int rank, size, sum;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (argc > 1) {
    FILE *ids = fopen(argv[1], "a");
    fprintf(ids, "%d\n", getpid());
    fclose(ids);
    for (;;) pause();
  }
  rank++;
  MPI_Reduce(&rank, &sum, 1, MPI_INT, MPI_SUM, 0, MPI_COMM_WORLD);
  if (rank == 1) printf("%d ranks, sum %d\n", size, sum);
  return MPI_Finalize();
}`;
/** CI may run as root, and the ranks need no network. */
const OPEN_MPI = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
};
const SLURM = { slurm: { shards: 1, pollSeconds: 1, lagSeconds: 2 } };
const PATIENCE = { timeout: 60_000, interval: 100 };

function mpiProject(files, settings = {}) {
  const mpi = { engine: { command: ["./sum"] }, wrapper: ["mpirun", "-np", "{slots}"], env: OPEN_MPI };
  const project = suite({ "sum.c": SOURCE, ...files }, { ...mpi, ...settings }, SLURM);
  execFileSync("mpicc", ["sum.c", "-o", "sum"], { cwd: project.root });
  return project;
}

test("mpirun finds as many slots as a case asks for", () => {
  const project = mpiProject({
    "one.in": "",
    "one.base": "1 ranks, sum 1\n",
    "two.in": "#@ slots=2",
    "two.base": "2 ranks, sum 3\n",
  });
  const { cases } = project.report("--executor", "slurm");
  expect(cases.map(({ verdict, tail }) => tail?.text ?? verdict)).toEqual(["pass", "pass"]);
  expect(cases[1].cpuMs).toBeGreaterThan(0);
});

test("srun starts as many copies as it is asked for, and one when it is not asked", () => {
  const project = suite(
    {
      "asked.in": "#@ slots=2 wrapper=srun,-n,{slots}\necho copy",
      "asked.base": "copy\ncopy\n",
      "bare.in": "#@ wrapper=srun\necho copy",
      "bare.base": "copy\n",
    },
    {},
    SLURM,
  );
  expect(project.verdicts("--executor", "slurm")).toEqual({ asked: "pass", bare: "pass" });
});

test("processors that the user's options ask for are not multiplied", () => {
  const files = { "a.in": "#@ slots=2\necho $SLURM_CPUS_ON_NODE", "a.base": "2\n" };
  const project = suite(files, {}, { slurm: { ...SLURM.slurm, options: ["--cpus-per-task=2"] } });
  expect(project.verdicts("--executor", "slurm")).toEqual({ a: "pass" });
});

test("two cases run under mpirun at once in one task", () => {
  const files = { "a.in": "#@ matrix n=1,2,3,4" };
  const project = mpiProject(files, { outputs: [] });
  expect(Object.values(project.verdicts("--executor", "slurm", "-j2"))).toEqual(Array(4).fill("pass"));
});

test("the ranks, which have process groups of their own, end when the harness is killed", async () => {
  const project = mpiProject(
    { "a.in": "#@ slots=2", ids: "" },
    { args: ["{project}/ids"], wrapper: ["mpirun", "--oversubscribe", "-np", "2"] },
  );
  const ids = () => project.read("ids").split("\n").filter(Boolean);
  const { child } = project.start("run");
  await expect.poll(ids, PATIENCE).toHaveLength(2);
  child.kill("SIGKILL");
  await expect.poll(() => ids().filter(isAlive), PATIENCE).toEqual([]);
});
