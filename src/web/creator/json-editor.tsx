import { json } from "@codemirror/lang-json";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { basicSetup } from "codemirror";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { LabwareProblem } from "../../lab/definitions/problems.ts";
import { offsetOf } from "../editor/annotations.ts";
import type { Reveal } from "../editor/editor.tsx";
import { theme } from "../editor/theme.ts";

interface Props {
  label: string;
  text: string;
  problems?: readonly LabwareProblem[];
  reveal?: Reveal;
  /** Absent for a text that cannot be edited. */
  onEdit?: (text: string) => void;
}

const fromOutside = Annotation.define<true>();

/** Only what differs is replaced, so the scroll position stays and undoing takes back one change of the form. */
function changeBetween(old: string, text: string) {
  const shorter = Math.min(old.length, text.length);
  let [from, tail] = [0, 0];
  while (from < shorter && old[from] === text[from]) from++;
  while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
}

/** Unlike the editor of a project's files, it follows a text that something else also changes. */
export function JsonEditor({ label, text, problems, reveal, onEdit }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const report = useRef(onEdit);
  report.current = onEdit;

  useLayoutEffect(() => {
    const root = host.current?.attachShadow({ mode: "open" });
    const extensions = [
      basicSetup,
      theme,
      json(),
      EditorState.readOnly.of(!onEdit),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((it) => it.annotation(fromOutside)))
          report.current?.(state.doc.toString());
      }),
    ];
    const view = new EditorView({ root, parent: root, doc: text, extensions });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view) return;
    const old = view.state.doc.toString();
    if (old !== text) view.dispatch({ changes: changeBetween(old, text), annotations: fromOutside.of(true) });
    const { doc } = view.state;
    const marks = (problems ?? []).flatMap(({ at, message }) => {
      const from = at && offsetOf(doc, at);
      return from === undefined ? [] : [{ from, to: doc.lineAt(from).to, severity: "error" as const, message }];
    });
    view.dispatch(setDiagnostics(view.state, marks));
  }, [text, problems]);

  useLayoutEffect(() => {
    if (!reveal) return;
    editor.current?.dispatch({
      selection: { anchor: offsetOf(editor.current.state.doc, reveal.at) },
      scrollIntoView: true,
    });
    editor.current?.focus();
  }, [reveal]);

  return <div class="editor" ref={host} />;
}
