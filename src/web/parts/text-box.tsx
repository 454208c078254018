import type { VNode } from "preact";
import { useState } from "preact/hooks";

interface TextBoxProps {
  value: string;
  /** Called on Enter or on leaving the box, never with blank text. */
  onCommit(text: string): void;
  /** Called in place of that for blank text. Without it, the box goes back to what it held. */
  onClear?: () => void;
  label?: string;
  placeholder?: string;
  class?: string;
  invalid?: boolean;
}

/** A box that keeps what is being typed, however often the page is drawn meanwhile. */
export function TextBox({
  value,
  onCommit,
  onClear,
  label,
  invalid,
  ...rest
}: TextBoxProps): VNode {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed?.trim() && typed !== value) onCommit(typed.trim());
    else if (typed?.trim() === "" && value) onClear?.();
    setTyped(undefined);
  };
  return (
    <input
      {...rest}
      type="text"
      aria-label={label}
      aria-invalid={invalid}
      autocomplete="off"
      spellcheck={false}
      value={typed ?? value}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key === "Enter") {
          // In a form, it would also start work that knows nothing of this text.
          event.preventDefault();
          commit();
        }
        if (event.key === "Escape") setTyped(undefined);
      }}
    />
  );
}
