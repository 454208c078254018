import type { VNode } from "preact";
import { labelOf } from "../../report/format.js";
import { Icon } from "../parts/icon.js";
import { useOutline } from "../state/session.js";
import { Choice, Entry } from "./fields.js";
import { type Reach, type TypedRange, usualRange, variable } from "./ranges.js";

interface RangeFieldProps {
  label: string;
  range: TypedRange;
  reach: Reach;
  onChange(range: TypedRange): void;
  onRemove?: () => void;
}

export function RangeField({ label, range, reach, onChange, onRemove }: RangeFieldProps): VNode {
  const parameters = variable(useOutline());
  const choose = (name: string): void => {
    const parameter = parameters.find((each) => each.name === name);
    if (parameter) onChange(usualRange(parameter, reach));
  };
  return (
    <div class="range-field" role="group" aria-label={`${label} and its range`}>
      <Choice
        label={label}
        value={range.name}
        options={parameters.map(({ name }) => [name, labelOf(name)] as const)}
        onChange={choose}
      />
      <Entry label="From" value={range.low} onChange={(low) => onChange({ ...range, low })} />
      <Entry label="To" value={range.high} onChange={(high) => onChange({ ...range, high })} />
      {onRemove && (
        <button
          type="button"
          class="button quiet"
          aria-label={`Remove ${labelOf(range.name)}`}
          onClick={onRemove}
        >
          <Icon name="close" />
        </button>
      )}
    </div>
  );
}

interface RangeListProps {
  ranges: TypedRange[];
  reach: Reach;
  onChange(ranges: TypedRange[]): void;
}

export function RangeList({ ranges, reach, onChange }: RangeListProps): VNode {
  const next = variable(useOutline()).find(({ name }) => !ranges.some((r) => r.name === name));
  return (
    <>
      {ranges.map((range, index) => (
        <RangeField
          label={`Parameter ${index + 1}`}
          range={range}
          reach={reach}
          onChange={(changed) => onChange(ranges.with(index, changed))}
          onRemove={ranges.length > 1 ? () => onChange(ranges.toSpliced(index, 1)) : undefined}
        />
      ))}
      {next && (
        <button
          type="button"
          class="button quiet"
          onClick={() => onChange([...ranges, usualRange(next, reach)])}
        >
          <Icon name="add" /> Add a parameter
        </button>
      )}
    </>
  );
}
