/** The settings of a property test. `SEED` and `RUNS` vary them. */
export const runs = (numRuns: number) => ({
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: numRuns * Number(process.env.RUNS ?? 1),
});
