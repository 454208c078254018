import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { ParameterValue } from "../../model/schema/values.js";
import type { Parameter } from "../../model/study.js";
import { labelOf } from "../../report/format.js";
import { Icon } from "../parts/icon.js";
import { TextBox } from "../parts/text-box.js";
import { useOutline } from "../state/session.js";
import { isShare, isSwitch, plainNumber, readValue, showValue } from "./numbers.js";
import { ScheduleEditor, scheduleOf, valueOfSchedule } from "./schedule-editor.js";
import { Slider } from "./slider.js";
import { useDraft } from "./use-draft.js";

const MOST_CHOICES = 200;

interface ParameterControlProps {
  parameter: Parameter;
  /** The value set here, if one is. */
  own: ParameterValue | undefined;
  /** What holds where none is set here. */
  inherited: ParameterValue;
  note?: string;
  /** Undefined resets it. */
  onChange(value: ParameterValue | undefined, bySlider?: boolean): void;
}

function describeOther(value: object): string {
  if (Array.isArray(value)) return "One value for each group";
  if ("file" in value) return `Read from ${String(value.file)}`;
  return "daily" in value || "steps" in value || "linear" in value
    ? "Set day by day"
    : `Uncertain (${Object.keys(value)[0]})`;
}

export function ParameterControl(props: ParameterControlProps): VNode {
  const { parameter, inherited, note } = props;
  const { days } = useOutline();
  const id = useId();
  const [own, setOwn] = useDraft(props.own);
  const change = (value: ParameterValue | undefined, bySlider?: boolean): void => {
    setOwn(value);
    props.onChange(value, bySlider);
  };

  const value = own ?? inherited;
  const label = labelOf(parameter.name);
  const { choices } = parameter;
  const number = choices ? undefined : plainNumber(value);
  const schedule = scheduleOf(value);
  const asSwitch = isSwitch(parameter) && number !== undefined;
  const toggleSchedule = (): void => {
    if (schedule) return change(schedule.points[0][1]);
    if (typeof value === "object") return;
    const middle = String(Math.max(1, Math.round(days / 2)));
    change(
      valueOfSchedule({
        kind: "steps",
        points: [
          ["0", value],
          [middle, value],
        ],
      }),
    );
  };
  const unit = parameter.unit && !isShare(parameter) && !asSwitch ? parameter.unit : undefined;

  return (
    <div
      class={own === undefined ? "control" : "control changed"}
      role="group"
      aria-labelledby={id}
    >
      <div class="control-head">
        <span class="control-name" id={id} title={parameter.name}>
          {label}
        </span>
        <button
          class="button quiet reset"
          aria-label={`Reset ${label}`}
          title="Reset"
          disabled={own === undefined}
          onClick={() => change(undefined)}
        >
          <Icon name="reset" />
        </button>
        {!parameter.whole && !choices && (schedule || typeof value !== "object") && (
          <button
            class="button quiet"
            aria-label={`Change ${label} over time`}
            title={schedule ? "Keep it constant" : "Change it over time"}
            aria-expanded={schedule !== undefined}
            onClick={toggleSchedule}
          >
            <Icon name="schedule" />
          </button>
        )}
        {asSwitch && (
          <input
            type="checkbox"
            role="switch"
            aria-label={label}
            checked={number === 1}
            onChange={({ currentTarget }) => change(currentTarget.checked ? 1 : 0)}
          />
        )}
        {!asSwitch && number !== undefined && (
          <TextBox
            class={number >= 1e6 ? "control-value wide" : "control-value"}
            label={`${label}, exact value`}
            value={showValue(number, parameter)}
            invalid={number < (parameter.min ?? number) || number > (parameter.max ?? number)}
            onCommit={(text) => change(readValue(text, parameter))}
          />
        )}
      </div>
      {(parameter.about ?? unit) && (
        <p class="control-about">
          {parameter.about} {unit && <span class="unit">{unit}</span>}
        </p>
      )}
      {schedule ? (
        <ScheduleEditor
          parameter={parameter}
          schedule={schedule}
          before={own === undefined ? undefined : plainNumber(inherited)}
          onChange={change}
        />
      ) : typeof value === "object" ? (
        <p class="control-note">{describeOther(value)}. Change it under Edit.</p>
      ) : choices ? (
        <select
          aria-label={label}
          value={typeof value === "number" ? choices[value] : value}
          onChange={({ currentTarget }) => change(currentTarget.value)}
        >
          {choices.slice(0, MOST_CHOICES).map((choice) => (
            <option value={choice}>{choice}</option>
          ))}
        </select>
      ) : number === undefined ? (
        <TextBox
          class="control-formula"
          label={`${label}, formula`}
          value={String(value)}
          onCommit={(text) => change(readValue(text, parameter))}
        />
      ) : (
        !asSwitch && (
          <Slider
            parameter={parameter}
            value={number}
            usual={plainNumber(inherited) ?? number}
            onChange={(moved) => change(moved, true)}
          />
        )
      )}
      {note && <p class="control-note">{note}</p>}
    </div>
  );
}
