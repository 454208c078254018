import type { ComponentChildren, VNode } from "preact";
import { describePlace, InputError } from "../../model/errors.js";
import { clipParagraph } from "../worker/bounds.js";

export const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown));

interface ErrorNoticeProps {
  error: Error;
  /** Buttons that lead out of it. */
  children?: ComponentChildren;
}

export function ErrorNotice({ error, children }: ErrorNoticeProps): VNode {
  const input = error instanceof InputError ? error : undefined;
  // The page has no flags to point at.
  const place = input && !input.place.file?.startsWith("--") ? describePlace(input.place) : "";
  return (
    <div class="notice bad stack-tight" role="alert">
      <p>
        <strong>{clipParagraph(input?.problem ?? error.message)}</strong>{" "}
        {clipParagraph(input?.fix ?? "")}
      </p>
      {place && <code>{clipParagraph(place)}</code>}
      {children && <div class="row">{children}</div>}
    </div>
  );
}
