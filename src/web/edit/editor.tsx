import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { Annotation, type ChangeSpec, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

export interface Mark {
  line: number;
  column?: number;
  message: string;
}

interface EditorProps {
  text: string;
  mark?: Mark;
  onInput(text: string): void;
}

const fromControls = Annotation.define<true>();

const colours = HighlightStyle.define([
  { tag: tags.definition(tags.propertyName), color: "var(--accent)", fontWeight: "600" },
  { tag: tags.comment, color: "var(--text-muted)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--warning)" },
  { tag: [tags.separator, tags.punctuation, tags.bracket], color: "var(--text-muted)" },
]);

/** Replaces only what differs, so that the cursor and the scroll position stay. */
function smallestChange(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

function diagnosticAt(text: Text, { line, column = 1, message }: Mark): Diagnostic {
  const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
  return {
    from: from + column - 1 < to ? from + column - 1 : from,
    to,
    severity: "error",
    message,
  };
}

export function Editor({ text, mark, onInput }: EditorProps): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | undefined>(undefined);
  const notify = useRef(onInput);
  notify.current = onInput;

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: text,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        highlightActiveLine(),
        // Tab is left alone, so that the keyboard can leave the editor.
        keymap.of([...defaultKeymap, ...historyKeymap]),
        yaml(),
        syntaxHighlighting(colours),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "The study as YAML", tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromControls))) {
            notify.current(state.doc.toString());
          }
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view) return;
    const [shown, wanted] = [view.state.doc.toString(), text.replace(/\r\n?/g, "\n")];
    if (shown === wanted) return;
    view.dispatch({ changes: smallestChange(shown, wanted), annotations: fromControls.of(true) });
  }, [text]);

  useLayoutEffect(() => {
    const view = editor.current;
    view?.dispatch(setDiagnostics(view.state, mark ? [diagnosticAt(view.state.doc, mark)] : []));
  }, [mark]);

  return <div class="editor" ref={parent} />;
}
