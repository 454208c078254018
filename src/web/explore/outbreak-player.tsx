import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { TracedPerson } from "../../study/network/trace.js";
import { Icon } from "../parts/icon.js";
import { useMedia } from "../parts/theme.js";
import type { PlacedOutbreak } from "../worker/place-outbreak.js";

const DAY_MILLISECONDS = 220;

const STATES = {
  susceptible: "Not infected",
  exposed: "Exposed",
  infectious: "Infectious",
  removed: "Recovered or dead",
  booked: "Traced, awaiting a dose",
  vaccinated: "Vaccinated, not infected",
} as const;

type State = keyof typeof STATES;

/** Infection shows over vaccination, since it is what a ring is there to stop. */
const PRECEDENCE = ["removed", "infectious", "exposed", "vaccinated", "booked"] as const;

const stateOn = (day: number, person: TracedPerson): State =>
  PRECEDENCE.find((state) => (person[state] ?? Infinity) <= day) ?? "susceptible";

export function OutbreakPlayer({ outbreak }: { outbreak: PlacedOutbreak }): VNode {
  const { people, edges, places, days, ringsFrom } = outbreak;
  const still = useMedia("(prefers-reduced-motion: reduce)");
  const [day, setDay] = useState(0);
  const [wantsPlay, setPlaying] = useState(false);
  const playing = wantsPlay && day < days;
  useLayoutEffect(() => {
    setDay(still ? days : 0);
    setPlaying(!still);
  }, [outbreak]);
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => setDay(day + 1), DAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [playing, day]);

  const join = (from: number, to: number): string => `M${places[from]}L${places[to]}`;
  const contacts = useMemo(() => edges.map((ends) => join(...ends)).join(""), [outbreak]);
  const infections = people.map(({ infectedBy, exposed = Infinity }, index) =>
    infectedBy !== undefined && exposed <= day ? join(infectedBy, index) : "",
  );
  const states = people.map((person) => stateOn(day, person));
  const toggle = (): void => {
    if (day >= days) setDay(0);
    setPlaying(!playing);
  };

  return (
    <div class="outbreak">
      <svg viewBox="-260 -260 520 520" role="img" aria-label={`The network on day ${day}`}>
        <path class="contacts" d={contacts} />
        <path class="infections" d={infections.join("")} />
        {places.map(([x, y], index) => (
          <circle class={states[index]} cx={x} cy={y} r={states[index] === "susceptible" ? 4 : 6} />
        ))}
      </svg>
      <div class="stack">
        <div class="row">
          <button class="button" aria-label={playing ? "Pause" : "Play"} onClick={toggle}>
            <Icon name={playing ? "pause" : "play"} />
          </button>
          <strong class="outbreak-day">Day {day}</strong>
          {ringsFrom !== undefined && <span class="muted">Rings start on day {ringsFrom}</span>}
        </div>
        <input
          type="range"
          aria-label="Day of the outbreak"
          max={days}
          value={day}
          style={{ "--filled": `${(100 * day) / (days || 1)}%` }}
          onInput={({ currentTarget }) => {
            setPlaying(false);
            setDay(currentTarget.valueAsNumber);
          }}
        />
        <dl class="outbreak-key">
          {Object.entries(STATES).map(([state, words]) => (
            <div>
              <dt>
                <span class={`swatch ${state}`} /> {words}
              </dt>
              <dd>{states.filter((each) => each === state).length}</dd>
            </div>
          ))}
        </dl>
        <p class="small muted">
          The same engine among {people.length} people, as an illustration. The first cases are in
          the middle, and each circle is one contact further from them.
        </p>
      </div>
    </div>
  );
}
