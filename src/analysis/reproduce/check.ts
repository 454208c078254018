/** One figure or claim of a paper, beside what vaxsim computes. */
export interface Check {
  /** The heading that it is listed under: "Table 2". */
  table: string;
  name: string;
  published: number | string;
  computed: number | string;
  agrees: boolean;
  /** Why it is known not to agree. A disagreement with no reason fails `vaxsim reproduce`. */
  reason?: string;
}

export interface ReproduceOptions {
  /** A first, rougher look, for papers that take minutes. */
  quick?: boolean;
  seed?: number;
  replicates?: number;
}
