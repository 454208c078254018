// Finds the plan with the lowest score. It knows nothing of models: it only asks for scores.
import {
  changeGap,
  makeRoom,
  reorder,
  resize,
  servePart,
  simplify,
  spreadGaps,
  type GapRange,
  type Move,
} from "./moves.js";
import {
  completed,
  everyOrder,
  planKey,
  scatter,
  wholeTier,
  type Plan,
  type PlanTier,
  type Scored,
} from "./plan.js";

/** With up to this many groups, every order is tried. */
const EXHAUSTIVE_GROUPS = 5;
/** How many of the best orders go on to have their shares tuned. */
const FINALISTS = 2;
/** For each group, the plans drawn at random to find a start that needs several shares at once. */
const SCATTERED_PLANS = 40;
/** A smaller relative gain is the solver's error, and would only clutter the plan. */
export const LEAST_GAIN = 1e-6;

export interface SearchSpace {
  groupCount: number;
  /** Orders worth starting from. */
  starts: PlanTier[][];
  gaps?: GapRange;
}

export interface SearchResult extends Scored {
  plansTried: number;
  everyOrderTried: boolean;
}

/** `progress` is how far the whole search has come, from 0 to 1. */
export type Scorer = (plans: Plan[], progress: number) => Promise<number[]>;

/** Yields the plans that it wants scored, and is resumed with them. */
type Climb = Generator<Plan[], Scored, Scored[]>;

export async function searchPlans(space: SearchSpace, scorer: Scorer): Promise<SearchResult> {
  const { groupCount, gaps } = space;
  const scores = new Scoreboard(scorer);
  const groups = [...Array(groupCount).keys()];
  const withGaps = (tiers: PlanTier[]): Plan[] =>
    gaps ? spreadGaps(gaps, 3).map((gap) => ({ tiers, gap })) : [{ tiers }];
  const bestOf = async (orders: PlanTier[][]): Promise<Scored> =>
    ranked(await scores.of(orders.flatMap(withGaps)))[0];

  // Each family of starts climbs on its own: protecting the frail and stopping the spread are far apart.
  const starts: Scored[] = [];
  for (const tiers of [...space.starts, await byLoneMerit(groups, bestOf)])
    starts.push(await bestOf([tiers]));
  const everyOrderTried = groupCount <= EXHAUSTIVE_GROUPS;
  if (everyOrderTried) starts.push(await bestOf(everyOrder(groupCount)));

  const gapMoves = gaps ? [changeGap(gaps)] : [];
  const orderMoves = [...groups.map(reorder), ...gapMoves];
  const orders = await scores.climbTogether(distinct(starts), orderMoves, [0.05, 0.35]);

  const moves = [makeRoom, servePart, resize, reorder].flatMap((move) => groups.map(move));
  moves.push(...gapMoves);
  const scattered = await bestOf(scatter(groupCount, SCATTERED_PLANS * groupCount));
  const finalists = [...distinct(ranked(orders)).slice(0, FINALISTS), scattered];
  // One round of moves shows which is worth following to the end.
  const tried = await scores.climbTogether(finalists, moves, [0.35, 0.75], moves.length);
  const [tuned] = await scores.climbTogether([ranked(tried)[0]], moves, [0.75, 1]);

  const best = await simplest(tuned, scores);
  return { ...best, plansTried: scores.count, everyOrderTried };
}

/** The groups in order of how well each does when it alone goes first. */
async function byLoneMerit(
  groups: number[],
  bestOf: (orders: PlanTier[][]) => Promise<Scored>,
): Promise<PlanTier[]> {
  const alone = groups.map((group) => completed([wholeTier([group])], groups.length));
  await bestOf(alone);
  const merits = await Promise.all(alone.map((tiers) => bestOf([tiers])));
  return ranked(merits).map(({ plan }) => plan.tiers[0]);
}

/** Takes each move's best step in turn, until none of them gains. */
function* climb(start: Scored, moves: Move[], mostTurns: number): Climb {
  let best = start;
  for (let turn = 0, idle = 0; idle < moves.length && turn < mostTurns; turn++) {
    const step = ranked(yield moves[turn % moves.length](best.plan)).at(0);
    if (step && step.score < best.score - LEAST_GAIN * Math.abs(step.score))
      [best, idle] = [step, 0];
    else idle++;
  }
  return best;
}

/** Drops distinctions that make no difference, such as the order of groups that get no dose. */
async function simplest(best: Scored, scores: Scoreboard): Promise<Scored> {
  const asGood = best.score + 1e-9 * Math.abs(best.score);
  for (;;) {
    const simpler = (await scores.of(simplify(best.plan))).find(({ score }) => score <= asGood);
    if (!simpler) return best;
    best = simpler;
  }
}

const ranked = (plans: Scored[]): Scored[] => [...plans].sort((a, b) => a.score - b.score || 0);

/** Plans with one score nearly always differ only in groups that the doses never reach. */
const distinct = (plans: Scored[]): Scored[] =>
  plans.filter(({ score }, index) => plans.findIndex((other) => other.score === score) === index);

/** Scores each plan once, and gathers the requests of several climbs into one. */
class Scoreboard {
  private readonly known = new Map<string, number>();
  private progress = 0;

  constructor(private readonly scorer: Scorer) {}

  get count(): number {
    return this.known.size;
  }

  async of(plans: Plan[]): Promise<Scored[]> {
    const keys = plans.map(planKey);
    const fresh = new Map(
      keys.flatMap((key, index) => (this.known.has(key) ? [] : [[key, plans[index]] as const])),
    );
    if (fresh.size > 0) {
      const scores = await this.scorer([...fresh.values()], this.progress);
      [...fresh.keys()].forEach((key, index) =>
        this.known.set(key, Number.isNaN(scores[index]) ? Infinity : scores[index]),
      );
    }
    return plans.map((plan, index) => ({ plan, score: this.known.get(keys[index]) ?? Infinity }));
  }

  /** Progress runs from `from` towards `to`, ever more slowly, since a climb's length is unknown. */
  async climbTogether(
    starts: Scored[],
    moves: Move[],
    [from, to]: [number, number],
    mostTurns = Infinity,
  ): Promise<Scored[]> {
    const climbs = starts.map((start) => climb(start, moves, mostTurns));
    const states = climbs.map((running) => running.next());
    for (let turn = 0; states.some(({ done }) => !done); turn++) {
      this.progress = to - (to - from) * Math.exp(-turn / (1.5 * moves.length));
      const wanted = states.map((state) => (state.done ? [] : state.value));
      const scored = await this.of(wanted.flat());
      wanted.forEach((plans, index) => {
        if (!states[index].done) states[index] = climbs[index].next(scored.splice(0, plans.length));
      });
    }
    return states.flatMap((state) => (state.done ? [state.value] : []));
  }
}
