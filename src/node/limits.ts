export const MOST_WORKERS = 256;
/** Slurm's array indices stop here unless a cluster is set up otherwise. */
export const MOST_SLURM_TASKS = 1000;
export const MOST_SHARDS = 10_000;
