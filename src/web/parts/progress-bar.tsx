import type { VNode } from "preact";
import type { Progress } from "../worker/tasks.js";

interface ProgressBarProps {
  label: string;
  progress?: Progress;
  onCancel(): void;
}

export function ProgressBar({ label, progress, onCancel }: ProgressBarProps): VNode {
  const share = progress && Math.min(1, progress.done / (progress.total || 1));
  return (
    <div class="progress">
      <span>{label}</span>
      {share === undefined ? (
        <progress key="unknown" aria-label={label} />
      ) : (
        <progress key="known" aria-label={label} value={share} />
      )}
      <span class="progress-share">{share !== undefined && `${Math.floor(100 * share)}%`}</span>
      <button class="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
