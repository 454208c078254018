import type { VNode } from "preact";
import { builtinNames, builtinText } from "../../model/builtin.js";
import { Icon } from "../parts/icon.js";
import type { ThemeName } from "../parts/theme.js";
import { builtinStudy, modelNamedIn, type StudyInput } from "../state/study-input.js";
import { type View, VIEWS } from "./views.js";

const MODELS: { name: string; title?: string }[] = builtinNames().map((name) => ({
  name,
  title: /^title: (.*)/m.exec(builtinText(name))?.[1],
}));

interface HeaderProps {
  /** Absent while no study is open. */
  study?: { text: string; view: View; onView(view: View): void };
  theme: ThemeName;
  onTheme(theme: ThemeName): void;
  onOpen(input: StudyInput): void;
}

export function Header({ study, theme, onTheme, onOpen }: HeaderProps): VNode {
  const model = modelNamedIn(study?.text ?? "");
  const other = theme === "dark" ? "light" : "dark";
  return (
    <header class="top">
      <span class="brand">
        <img src="icon.svg" alt="" width={28} height={28} /> vaxsim
      </span>
      <select
        class="model-picker"
        aria-label="Model"
        value={model ?? ""}
        onChange={({ currentTarget }) => onOpen(builtinStudy(currentTarget.value))}
      >
        {!model && (
          <option value="" disabled>
            {study ? "Your own model" : "Choose a model"}
          </option>
        )}
        {MODELS.map(({ name, title }) => (
          <optgroup label={title}>
            <option value={name}>{name}</option>
          </optgroup>
        ))}
      </select>
      <nav aria-label="Views">
        {study &&
          (Object.keys(VIEWS) as View[]).map((view) => (
            <button
              aria-current={view === study.view ? "page" : undefined}
              onClick={() => study.onView(view)}
            >
              {VIEWS[view]}
            </button>
          ))}
      </nav>
      <a class="button quiet venue-link" href="venue/" aria-label="Venue check">
        <Icon name="scan" /> <span>Venue check</span>
      </a>
      <button
        class="button quiet"
        aria-label={`Use the ${other} theme`}
        onClick={() => onTheme(other)}
      >
        <Icon name={other === "dark" ? "moon" : "sun"} />
      </button>
    </header>
  );
}
