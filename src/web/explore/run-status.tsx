import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ErrorNotice } from "../parts/error-notice.js";
import { ProgressBar } from "../parts/progress-bar.js";
import { useSession } from "../state/session.js";

/** A run shorter than this shows no progress, which would only flicker. */
const QUIET_MILLISECONDS = 400;

export function RunProgress(): VNode | null {
  const { status, progress, outline, ran, viewed, cancel } = useSession();
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    setSlow(false);
    if (status !== "running") return;
    const timer = setTimeout(() => setSlow(true), QUIET_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [status, outline?.random ? ran : viewed]);
  return slow && status === "running" ? (
    <div class="floating">
      <ProgressBar label="Running" progress={progress} onCancel={cancel} />
    </div>
  ) : null;
}

/** Says why the results are not those of the study as it stands, when they are not. */
export function RunTrouble({ onEdit }: { onEdit?: () => void }): VNode | null {
  const { error, status, view, viewed, input, undo, runAgain } = useSession();
  const old = view && viewed !== input ? "The results shown are from before this change." : "";
  if (status === "cancelled") {
    return (
      <div class="notice row spread" role="status">
        <p>The run was cancelled. {old}</p>
        <button class="button" onClick={runAgain}>
          Run it again
        </button>
      </div>
    );
  }
  if (!error) return null;
  return (
    <ErrorNotice error={error}>
      {undo && (
        <button class="button" onClick={undo}>
          Undo
        </button>
      )}
      {onEdit && (
        <button class="button" onClick={onEdit}>
          Edit the study
        </button>
      )}
      {old}
    </ErrorNotice>
  );
}

export function Warnings({ warnings = [] }: { warnings?: string[] }): VNode | null {
  return warnings.length === 0 ? null : (
    <div class="notice stack-tight" role="status">
      {warnings.map((warning) => (
        <p>{warning}</p>
      ))}
    </div>
  );
}
