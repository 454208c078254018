/**
 * A search that hands out the points it needs and is handed back their results. Written this way,
 * many searches can share each batch of runs while each reads as a plain loop.
 */
export type Search<Point, Value, Result> = Generator<Point[], Result, Value[]>;

/** One search that advances all of `searches` together and gives their results in order. */
export function* together<Point, Value, Result>(
  searches: Search<Point, Value, Result>[],
): Search<Point, Value, Result[]> {
  const steps = searches.map((search) => search.next());
  for (;;) {
    if (steps.every((step) => step.done))
      return steps.flatMap((step) => (step.done ? [step.value] : []));
    const values = yield steps.flatMap((step) => (step.done ? [] : step.value));
    let taken = 0;
    steps.forEach((step, index) => {
      if (step.done) return;
      steps[index] = searches[index].next(values.slice(taken, (taken += step.value.length)));
    });
  }
}

/** Drives a search to its end. `evaluate` gives one value for each point, in order. */
export async function complete<Point, Value, Result>(
  search: Search<Point, Value, Result>,
  evaluate: (points: Point[]) => Value[] | Promise<Value[]>,
): Promise<Result> {
  let step = search.next();
  while (!step.done) step = search.next(await evaluate(step.value));
  return step.value;
}
