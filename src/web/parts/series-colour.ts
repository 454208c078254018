import { THEMES } from "../../report/charts/theme.js";
import type { ThemeName } from "./theme.js";

/** The colour of the line at `index`. Those beyond the palette go round the colour wheel. */
export function seriesColour(theme: ThemeName, index: number): string {
  const { series } = THEMES[theme];
  if (index < series.length) return series[index];
  return `oklch(${theme === "dark" ? 0.75 : 0.55} 0.14 ${(index * 137.5) % 360})`;
}
