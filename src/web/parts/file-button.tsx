import type { VNode } from "preact";
import { Icon } from "./icon.js";

interface FileButtonProps {
  label: string;
  accept: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export function FileButton({ label, onFiles, ...rest }: FileButtonProps): VNode {
  return (
    <label class="button">
      <Icon name="upload" /> {label}
      <input
        {...rest}
        class="visually-hidden"
        type="file"
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          // So that choosing the same file again, once mended, counts as a change.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}
