import { addDays } from "./calendar.js";
import { readDistribution } from "./distribution.js";
import { InputError, quote, type Place } from "./errors.js";
import { dayOfDate, literal, parseExpression } from "./expression.js";
import type { DailyValues } from "./schema/series.js";
import type { ParameterValue } from "./schema/values.js";
import { placeOf, type KeyPath, type Source } from "./source.js";
import type { Expression, Value } from "./study.js";
import { suggest } from "./suggest.js";
import { constantOf } from "./system/functions.js";

export interface ValueOptions {
  /** The value being replaced, which holds until steps begin. */
  before?: () => Value;
  choices?: string[];
  /** The first day on which a series is read; 0 when absent. */
  neededFrom?: number;
}

export const expressionValue = (expression: Expression, place: Place): Value => ({
  kind: "expression",
  expression,
  place,
});

/** Turns what a file says into expressions and values, each with its place. */
export class ValueReader {
  constructor(
    readonly source: Source,
    private readonly days: number,
    private readonly groupCount: number | undefined,
  ) {}

  place(path: KeyPath): Place {
    return placeOf(this.source, path);
  }

  expression(formula: string | number, path: KeyPath): Expression {
    return typeof formula === "number"
      ? literal(formula)
      : parseExpression(formula, this.place(path), this.source.file.start);
  }

  number(formula: string | number, path: KeyPath): number {
    return typeof formula === "number"
      ? formula
      : constantOf(this.expression(formula, path), this.place(path));
  }

  value(written: ParameterValue, path: KeyPath, options: ValueOptions = {}): Value {
    const place = this.place(path);
    if (typeof written === "string" && options.choices && !/^\d+$/.test(written)) {
      const index = options.choices.indexOf(written);
      if (index >= 0) return expressionValue(literal(index), place);
      throw new InputError(
        `${quote(written)} is not one of the choices.`,
        suggest(written, options.choices),
        place,
      );
    }
    if (typeof written !== "object") return expressionValue(this.expression(written, path), place);
    if (Array.isArray(written)) return this.byGroup(written, path, options);
    if ("linear" in written)
      return { kind: "linear", ...this.points(written.linear, [...path, "linear"]), place };
    if ("steps" in written) return this.steps(written.steps, path, options.before);
    if ("daily" in written) return this.daily(written, path, options.neededFrom ?? 0);
    if ("file" in written) {
      throw new InputError(
        `The table ${quote(written.file)} has not been read.`,
        "Load the study with loadStudy.",
        place,
      );
    }
    return {
      kind: "uncertain",
      distribution: readDistribution(written, (formula) => this.number(formula, path), place),
      place,
    };
  }

  private byGroup(written: ParameterValue[], path: KeyPath, options: ValueOptions): Value {
    const place = this.place(path);
    if (this.groupCount === undefined) {
      throw new InputError(
        "A list gives one value for each group, and this study has no groups.",
        'Give one value, or add "groups".',
        place,
      );
    }
    if (written.length !== this.groupCount) {
      throw new InputError(
        `This list has ${written.length} values for ${this.groupCount} groups.`,
        "Give one for each group, in their order.",
        place,
      );
    }
    return {
      kind: "by-group",
      values: written.map((item, group) => this.value(item, [...path, group], options)),
      place,
    };
  }

  private steps(
    written: Record<string, string | number>,
    path: KeyPath,
    before: ValueOptions["before"],
  ): Value {
    const place = this.place(path);
    const points = this.points(written, [...path, "steps"]);
    if (points.days[0] <= 0) return { kind: "steps", ...points, place };
    if (before) return { kind: "steps", ...points, before: before(), place };
    throw new InputError(
      `These steps start on day ${points.days[0]}, with no value before.`,
      "Add a step for day 0.",
      place,
    );
  }

  private points(
    written: Record<string, string | number>,
    path: KeyPath,
  ): { days: number[]; values: Expression[] } {
    const points = Object.entries(written)
      .map(([key, formula]) => ({
        key,
        day: this.day(key, [...path, key]),
        value: this.expression(formula, [...path, key]),
      }))
      .sort((a, b) => a.day - b.day);
    if (points.length === 0)
      throw new InputError(
        "This schedule is empty.",
        "Give days with values: { 0: 0.75, 30: 0.4 }.",
        this.place(path),
      );
    const repeated = points.find(({ day }, index) => day === points[index - 1]?.day);
    if (repeated)
      throw new InputError(
        `Day ${repeated.day} is given twice.`,
        "Remove one.",
        this.place([...path, repeated.key]),
      );
    return { days: points.map(({ day }) => day), values: points.map(({ value }) => value) };
  }

  private day(key: string, path: KeyPath): number {
    if (key.trim() !== "" && Number.isFinite(Number(key))) return Number(key);
    if (/^\d{4}-/.test(key)) return dayOfDate(key, this.source.file.start, this.place(path));
    throw new InputError(
      `${quote(key)} is neither a day nor a date.`,
      "Write a number or YYYY-MM-DD. For a day that is a parameter, use if(t < day, before, after).",
      this.place(path),
    );
  }

  /** Rows run to day `days`, but the run ends as that day begins, so a series may stop one short. */
  private daily(series: DailyValues, path: KeyPath, neededFrom: number): Value {
    const place = this.place(path);
    const first = series.first_day ?? 0;
    const last = first + series.daily.length - 1;
    const scale =
      series.scale === undefined ? undefined : this.expression(series.scale, [...path, "scale"]);
    const days: number[] = [];
    const values: Expression[] = [];
    for (let day = Math.max(neededFrom, 0); day <= this.days; day++) {
      const isOutside = day < first || day > last;
      const outsideValue =
        series.outside === "zero"
          ? 0
          : series.outside === "hold"
            ? series.daily.at(day < first ? 0 : -1)
            : null;
      const value = (isOutside ? outsideValue : series.daily[day - first]) ?? null;
      if (value === null && day === this.days && days.length > 0) break;
      if (value === null && !isOutside) {
        throw new InputError(
          `The series has no value for ${this.nameDay(day)}.`,
          'Fill it in, or say how with "gaps".',
          place,
        );
      }
      if (value === null) {
        throw new InputError(
          `The series covers ${this.nameDay(first)} to ${this.nameDay(last)}, and the run needs ${this.nameDay(day)}.`,
          'Change "start" or "days", or add "outside: zero" or "outside: hold".',
          place,
        );
      }
      days.push(day);
      values.push(literal(value));
    }
    return days.length > 0
      ? { kind: "steps", days, values, scale, place }
      : expressionValue(literal(0), place);
  }

  private nameDay(day: number): string {
    const { start } = this.source.file;
    return start && Math.abs(day) < 1e6 ? `${addDays(start, day)} (day ${day})` : `day ${day}`;
  }
}
