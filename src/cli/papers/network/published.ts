// Tables 3 and 4 of Tetteh, Nguyen and Hernandez-Vargas 2020, in percent of the population.

export const EFFICACIES: number[] = [0.4, 0.6, 0.8, 1];

const NO_VACCINE_PEAK = 12.79;

/** By coverage, from 10% to 100%, and then by efficacy. */
const MASS_PEAKS: number[][] = [
  [12.67, 11.72, 13.37, 14.33],
  [16.71, 16.92, 14.27, 16.27],
  [12.68, 10.81, 9.54, 10.45],
  [11.71, 10.8, 8.46, 6.48],
  [6.5, 4.18, 4.29, 2.33],
  [5.69, 2.97, 0.97, 0.1],
  [1.55, 0.00107, 0.000278, 0.0000501],
  [0.000215, 0.000207, 0.000012, 0.0000247],
  [0, 0.0000457, 0.0000052, 0.000000867],
  [0, 0, 0, 0],
];

/** By efficacy. */
const RINGS: { trigger: number; peaks: number[]; vaccinated: number[] }[] = [
  { trigger: 0.01, peaks: [0.95, 0.95, 1.03, 0.97], vaccinated: [35.94, 36.32, 36.3, 36.57] },
  { trigger: 0.03, peaks: [2.77, 3.45, 3.23, 3.06], vaccinated: [59.9, 60.47, 59.54, 57.38] },
];

export interface Published {
  coverage: number;
  efficacy: number;
  /** 0 without rings. */
  trigger: number;
  /** The largest of twelve 30-day means of the share in I. */
  peak: number;
  vaccinated?: number;
}

export const PUBLISHED: Published[] = [
  { coverage: 0, efficacy: 1, trigger: 0, peak: NO_VACCINE_PEAK },
  ...MASS_PEAKS.flatMap((peaks, row) =>
    EFFICACIES.map((efficacy, column) => ({
      coverage: (row + 1) / 10,
      efficacy,
      trigger: 0,
      peak: peaks[column],
    })),
  ),
  ...RINGS.flatMap(({ trigger, peaks, vaccinated }) =>
    EFFICACIES.map((efficacy, column) => ({
      coverage: 0,
      efficacy,
      trigger,
      peak: peaks[column],
      vaccinated: vaccinated[column],
    })),
  ),
];
