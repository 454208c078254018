import { useRef } from "preact/hooks";
import { useSession } from "../state/session.js";

/** `checked` as the engine last read it, or what the user has chosen since. */
export function useDraft<Value>(checked: Value): [Value, (value: Value) => void] {
  const { settled } = useSession();
  const draft = useRef<{ value: Value } | undefined>(undefined);
  if (settled) draft.current = undefined;
  return [draft.current ? draft.current.value : checked, (value) => (draft.current = { value })];
}
