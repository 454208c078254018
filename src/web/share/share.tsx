import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { SaveChart } from "../charts/chart-card.js";
import { asError, ErrorNotice } from "../parts/error-notice.js";
import { Icon } from "../parts/icon.js";
import { ProgressBar } from "../parts/progress-bar.js";
import { writeLink } from "../state/link.js";
import { useSession } from "../state/session.js";
import { useWork } from "../state/use-work.js";
import type { FullRun } from "../worker/tasks.js";
import { saveReport } from "./pictures.js";
import { saveFile } from "./save-file.js";

/** A name that a shell needs no quotes for. */
const plainName = (name: string): string =>
  `${name.replace(/\.(ya?ml|json)$/i, "").replace(/[^\p{L}\p{N}_.]+/gu, "-")}.yaml`.replace(
    /^[-.]+/,
    "",
  );

function LinkCard(): VNode {
  const { input, settled, portableText } = useSession();
  const [link, setLink] = useState<string | Error>("");
  const [copying, setCopying] = useState("");
  useEffect(() => {
    let current = true;
    setLink("");
    setCopying("");
    void portableText()
      .then(async (text) => new URL(await writeLink({ text }), location.href).href)
      .catch(asError)
      .then((made) => current && setLink(made));
    return () => void (current = false);
  }, [input, settled]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(String(link));
      setCopying("Copied.");
    } catch {
      setCopying("The browser did not allow that. Select the link and copy it.");
    }
  };
  const isLocal = ["127.0.0.1", "localhost"].includes(location.hostname);

  return (
    <section class="card stack-tight wide">
      <h2>Link</h2>
      <p class="muted">
        The whole study is in the link, after its “#”, which browsers send to no server.
        {isLocal && " This address works only on a computer where vaxsim ui is running."}
      </p>
      {link instanceof Error ? (
        <ErrorNotice error={link} />
      ) : (
        <div class="row link-row">
          <input
            readOnly
            aria-label="Link to this study"
            value={link}
            onFocus={({ currentTarget }) => currentTarget.select()}
          />
          <button class="button primary" disabled={!link} onClick={copy}>
            <Icon name="link" /> Copy the link
          </button>
          <span role="status">{copying}</span>
        </div>
      )}
    </section>
  );
}

interface DownloadProps {
  label: string;
  disabled?: boolean;
  onClick(): void;
  children: ComponentChildren;
}

function Download({ label, children, ...button }: DownloadProps): VNode {
  return (
    <li>
      <p class="muted">{children}</p>
      <button class="button" {...button}>
        <Icon name="download" /> {label}
      </button>
    </li>
  );
}

function DownloadsCard(): VNode {
  const { input, settled, portableText } = useSession();
  const work = useWork<unknown>();
  const [error, setError] = useState<Error>();
  const name = plainName(input.name);
  const stem = name.replace(/(-study)?\.yaml$/, "");
  const saveStudy = (): void =>
    void portableText().then(
      (text) => saveFile(name, new Blob([text], { type: "application/yaml" })),
      (thrown: unknown) => setError(asError(thrown)),
    );
  const fromRun = (
    save: (run: FullRun) => void | Promise<void>,
  ): Omit<DownloadProps, "label" | "children"> => ({
    disabled: !settled,
    onClick: () => work.start(async (tasks) => save(await tasks.runInFull(input))),
  });
  const failure = work.error ?? error;

  return (
    <section class="card stack-tight">
      <h2>Files</h2>
      <ul class="downloads">
        <Download label="Study" onClick={saveStudy}>
          One file that gives the same numbers with <code>vaxsim run {name}</code>
        </Download>
        <Download
          label="Report"
          {...fromRun(({ report }) => saveReport(`${stem}-report.html`, report))}
        >
          One page with the result, every table and chart, and the caveats
        </Download>
        <Download
          label="Outcomes CSV"
          {...fromRun(({ outcomes }) => saveFile(`${stem}-outcomes.csv`, outcomes))}
        >
          Each scenario’s outcomes, and what it averts
        </Download>
        <Download
          label="Daily CSV"
          {...fromRun(({ series }) => saveFile(`${stem}-series.csv`, series))}
        >
          Every series on every day, one value a row
        </Download>
      </ul>
      {work.status === "running" && (
        <ProgressBar label="Preparing" progress={work.progress} onCancel={work.cancel} />
      )}
      {failure && <ErrorNotice error={failure} />}
    </section>
  );
}

export function Share(): VNode {
  const { view, ran, input } = useSession();
  return (
    <div class="cards">
      <LinkCard />
      <DownloadsCard />
      <section class="card stack-tight">
        <h2>Charts</h2>
        {ran !== input && <p class="muted">Charts are ready once the study has run.</p>}
        <ul class="downloads compact">
          {ran === input &&
            view?.charts.map((chart) => (
              <li>
                <p>{chart.title}</p>
                <SaveChart chart={chart} />
              </li>
            ))}
        </ul>
      </section>
    </div>
  );
}
