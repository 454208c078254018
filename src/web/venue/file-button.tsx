import type { JSX } from "preact";

interface Props {
  label: string;
  primary?: boolean;
  onFile(file: File): void;
}

export function FileButton({ label, primary, onFile }: Props): JSX.Element {
  return (
    <label class={primary ? "button primary" : "button"}>
      {label}
      <input
        type="file"
        class="visually-hidden"
        onChange={({ currentTarget: input }) => {
          const file = input.files?.[0];
          // Emptied, so that choosing the same file again counts as a change.
          input.value = "";
          if (file) onFile(file);
        }}
      />
    </label>
  );
}
