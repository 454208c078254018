import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { asError, ErrorNotice } from "../parts/error-notice.js";
import { ThemeContext, useThemeChoice } from "../parts/theme.js";
import { readLink } from "../state/link.js";
import type { LiveRun } from "../state/live-run.js";
import { type Session, SessionContext } from "../state/session.js";
import { fetchStartingStudy, modelNamedIn, type StudyInput } from "../state/study-input.js";
import { useOpenStudy } from "../state/use-open-study.js";
import { Header } from "./header.js";
import { useAddress } from "./use-address.js";
import { type View, viewNamed } from "./views.js";
import { Workspace } from "./workspace.js";

interface Opened {
  input: StudyInput;
  /** Whether it is the study that the site starts with. */
  isSitesOwn?: boolean;
}

interface OpenStudyProps extends Opened {
  live: LiveRun;
  view: View;
  open: Session["open"];
  children(text: string): ComponentChildren;
}

function OpenStudy({ input, isSitesOwn, live, view, open, children }: OpenStudyProps): VNode {
  const session = useOpenStudy(input, { live, open });
  useAddress(session, view, isSitesOwn ? input : undefined);
  return (
    <SessionContext.Provider value={session}>
      {children(session.input.text)}
    </SessionContext.Provider>
  );
}

async function readAddress(): Promise<Opened & { view: View }> {
  const link = await readLink(location.hash);
  const { text } = link;
  const view = viewNamed(link.view);
  if (text === undefined) return { input: await fetchStartingStudy(), isSitesOwn: true, view };
  const model = modelNamedIn(text);
  return { input: { name: `${model ? `${model}-` : ""}study.yaml`, text, files: new Map() }, view };
}

export function App({ live }: { live: LiveRun }): VNode {
  const [theme, setTheme] = useThemeChoice();
  const [opened, setOpened] = useState<Opened | Error>();
  const [view, setView] = useState<View>("explore");
  const show = (next: Opened): void => {
    live.replace(next.input);
    setOpened(next);
  };
  const open = (input: StudyInput, nextView = view): void => {
    setView(nextView);
    history.pushState(null, "", location.href);
    show({ input });
  };

  useEffect(() => {
    let latest = 0;
    const follow = async (): Promise<void> => {
      const turn = ++latest;
      const found = await readAddress().catch(asError);
      if (turn !== latest) return;
      if (found instanceof Error) {
        live.cancel();
        return setOpened(found);
      }
      show(found);
      setView(found.view);
    };
    void follow();
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  const header = { theme, onTheme: setTheme, onOpen: open };
  return (
    <ThemeContext.Provider value={theme}>
      {opened && !(opened instanceof Error) ? (
        <OpenStudy {...opened} live={live} view={view} open={open}>
          {(text) => (
            <>
              <Header {...header} study={{ text, view, onView: setView }} />
              <Workspace key={opened.input} view={view} onView={setView} />
            </>
          )}
        </OpenStudy>
      ) : (
        <>
          <Header {...header} />
          <main class="view-error">
            {opened && <h1>This study cannot be opened</h1>}
            {opened && <ErrorNotice error={opened} />}
          </main>
        </>
      )}
    </ThemeContext.Provider>
  );
}
