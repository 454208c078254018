import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { View } from "../shell/views.js";
import type { Outline } from "../worker/outline.js";
import type { Slide } from "../worker/preview.js";
import type { LiveState } from "./live-run.js";
import type { StudyInput } from "./study-input.js";
import type { StudyText } from "./study-text.js";

/** The open study, what came of running it, and the ways to change it. */
export interface Session extends LiveState {
  input: StudyInput;
  /** Whether `outline` describes the text as it now stands. */
  settled: boolean;
  /** False while typed text is unchecked or wrong, when controls could not change it safely. */
  editable: boolean;
  /** The study in a form that needs no other file and gives the same numbers anywhere. */
  portableText(): Promise<string>;
  /** Where `slide` says all that `edit` does, results follow sooner. */
  change(edit: (text: StudyText) => void, slide?: Slide): void;
  type(text: string): void;
  addFiles(files: StudyInput["files"]): void;
  /** Opens another study. The browser's Back button returns to this one. */
  open(input: StudyInput, view?: View): void;
  /** Present after a change that failed. */
  undo?: () => void;
  cancel(): void;
  runAgain(): void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error("No study is open.");
  return session;
}

/** For the parts that are shown only once a study has been read. */
export function useOutline(): Outline {
  const { outline } = useSession();
  if (!outline) throw new Error("The study has not been read.");
  return outline;
}
