import type { Check } from "../../../analysis/reproduce/check.js";
import { formatPercent } from "../../../report/format.js";
import type { Computed } from "./experiment.js";
import type { Published } from "./published.js";

const FACTOR = 1.5;
/** In percent. A lower peak is a few short chains of cases. */
const NO_OUTBREAK = 0.05;

export const RULE: string =
  `Expect agreement in kind, not in digits: two figures agree if they are within a factor of ` +
  `${FACTOR}, or if both peaks are below ${NO_OUTBREAK}%, which is no outbreak.`;

const TIMING =
  "The likely cause is timing. The paper's notebooks fix the days in E and I, where its text, and " +
  "vaxsim, draw them. Like the population's size and the seed, that changes how far the first wave " +
  "gets before measures come in, and whether it outlasts them.";
const MASS_LEAKS =
  "In the paper's notebooks only E, never I, can infect a vaccinated person, so an imperfect " +
  "vaccine protects far better there than its efficacy says. In vaxsim both can, as in the text.";
const RING_LEAKS =
  "In the paper's ring runs the vaccinated are never infected, which is why efficacy seems not " +
  "to matter there. It does: with a weak vaccine the outbreak passes through the rings.";

function reasonFor(
  { coverage, efficacy, trigger }: Published,
  isHigher: boolean,
): string | undefined {
  // Here each case infects fewer than one other, so nothing would excuse an outbreak.
  if (efficacy === 1 && coverage >= 0.8) return undefined;
  if (efficacy === 1 || !isHigher) return TIMING;
  return trigger > 0 ? RING_LEAKS : MASS_LEAKS;
}

function nameOf({ coverage, efficacy, trigger }: Published): string {
  if (coverage === 0 && trigger === 0) return "no vaccine";
  const policy =
    trigger > 0 ? `rings from ${formatPercent(trigger)}` : `coverage ${formatPercent(coverage)}`;
  return `${policy}, efficacy ${formatPercent(efficacy)}`;
}

function compare(table: string, row: Published, published: number, share: number): Check {
  const computed = 100 * share;
  const [low, high] = [Math.min(published, computed), Math.max(published, computed)];
  const agrees = high < NO_OUTBREAK || high <= FACTOR * low;
  const reason = reasonFor(row, computed > published);
  return { table, name: nameOf(row), published, computed, agrees, reason };
}

export function checksOf(rows: Computed[]): Check[] {
  const peaks = rows.map(({ published, peak }) => {
    const table =
      published.trigger > 0
        ? "Table 4, peak with rings (%)"
        : "Table 3, peak with mass vaccination (%)";
    return compare(table, published, published.peak, peak);
  });
  const doses = rows.flatMap(({ published, vaccinated }) =>
    published.vaccinated === undefined
      ? []
      : [compare("Table 4, vaccinated by rings (%)", published, published.vaccinated, vaccinated)],
  );
  return [...peaks, ...doses];
}
