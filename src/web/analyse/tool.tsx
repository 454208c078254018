import type { ComponentChildren, VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Warnings } from "../explore/run-status.js";
import { ErrorNotice } from "../parts/error-notice.js";
import { Icon } from "../parts/icon.js";
import { ProgressBar } from "../parts/progress-bar.js";
import { saveReport } from "../share/pictures.js";
import { saveFile } from "../share/save-file.js";
import { useSession } from "../state/session.js";
import type { StudyInput } from "../state/study-input.js";
import { useWork } from "../state/use-work.js";
import type { Analysis, AnalysisRequest } from "../worker/analyses.js";
import { ReportView } from "./report-view.js";

interface ToolProps {
  /** The stem of its files' names. */
  name: string;
  question: string;
  /** The words on the button that starts it. */
  action: string;
  disabled?: boolean;
  /** Throws an InputError where the form is wrong. `input` stands in for the open study. */
  request(): AnalysisRequest & { input?: StudyInput };
  /** The form's fields, and what stands above the form. */
  children: ComponentChildren;
  before?: ComponentChildren;
  /** What is shown while there is no result. */
  waiting: ComponentChildren;
  /** Whether `waiting` follows the study, and so comes back when a change outdates the result. */
  live?: boolean;
  /** Buttons that go on from a result. */
  next?(analysis: Analysis): ComponentChildren;
}

/** What all analyses share: a form, work that can be cancelled, and a report. */
export function Tool(props: ToolProps): VNode {
  const { name, question, action } = props;
  const { input, settled } = useSession();
  const { start, cancel, status, progress, error, ...work } = useWork<Analysis>();
  const [analysed, setAnalysed] = useState<StudyInput>();
  const result = props.live && analysed !== input ? undefined : work.result;
  const answer = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // On a phone, all this lies below the form.
    const { current } = answer;
    if (status !== "idle" && current && current.getBoundingClientRect().top > innerHeight / 2) {
      current.scrollIntoView();
    }
  }, [status]);
  const submit = (event: Event): void => {
    event.preventDefault();
    setAnalysed(input);
    start((tasks) => {
      const { input: trial = input, ...request } = props.request();
      return tasks.analyse(trial, request);
    });
  };
  const report = useMemo(() => result && <ReportView report={result.shown} />, [result]);

  return (
    <div class="with-panel">
      <div class="panel">
        {props.before}
        <form class="panel-section" onSubmit={submit}>
          <h2>{question}</h2>
          {props.children}
          <button class="button primary" disabled={!settled || props.disabled}>
            {action}
          </button>
        </form>
      </div>
      <div class="stack whole" ref={answer}>
        {status === "running" && (
          <div class="card">
            <ProgressBar label="Working" progress={progress} onCancel={cancel} />
          </div>
        )}
        {status === "cancelled" && (
          <p class="notice" role="status">
            Cancelled.
          </p>
        )}
        {error && <ErrorNotice error={error} />}
        {result && analysed !== input && (
          <p class="notice" role="status">
            The study has changed since this was worked out. Choose “{action}” to bring it up to
            date.
          </p>
        )}
        <div role="status" class="announcer">
          {result && (
            <section class="banner answer">
              <p>{result.shown.headline}</p>
              <div class="row">
                {props.next?.(result)}
                <button class="button" onClick={() => saveFile(`${name}.csv`, result.csv)}>
                  <Icon name="download" /> CSV
                </button>
                <button class="button" onClick={() => saveReport(`${name}.html`, result.report)}>
                  <Icon name="download" /> Report
                </button>
              </div>
            </section>
          )}
        </div>
        <Warnings warnings={result?.warnings} />
        {report ?? props.waiting}
      </div>
    </div>
  );
}

export function Introduction(props: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="card introduction stack-tight">
      <h2>{props.title}</h2>
      {props.children}
    </section>
  );
}
