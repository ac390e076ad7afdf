import { indentWithTab } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { python } from "@codemirror/lang-python";
import { indentUnit } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, type ViewUpdate } from "@codemirror/view";
import { basicSetup } from "codemirror";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Location } from "../../common/diagnostic.ts";
import type { Trace } from "../../trace/trace.ts";
import { fileOf, isPython } from "../project/project.ts";
import { annotate, notes, offsetOf } from "./annotations.ts";
import { theme } from "./theme.ts";

/** A request to show a place. A new object is a new request, even for the same place. */
export interface Reveal {
  readonly at: Location;
  readonly takesFocus?: boolean;
}

interface Props {
  path: string;
  text: string;
  isEditable: boolean;
  /** Only a trace of this very text, as the lines of any other would be the wrong ones. */
  trace: Trace | undefined;
  reveal: Reveal | undefined;
  onEdit: (text: string) => void;
  onCursor: (at: Location) => void;
}

export function Editor(props: Props) {
  const { path, text, isEditable, trace, reveal } = props;
  const isCell = fileOf(path) !== path;
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  /** Each file keeps its cursor and its undo history while another is shown. */
  const states = useRef(new Map<string, EditorState>()).current;

  function report({ docChanged, selectionSet, state, transactions }: ViewUpdate): void {
    if (docChanged) latest.current.onEdit(state.doc.toString());
    else if (selectionSet && transactions.some((transaction) => transaction.isUserEvent("select")))
      latest.current.onCursor({ file: path, line: state.doc.lineAt(state.selection.main.head).number, column: 1 });
  }

  const freshState = (): EditorState =>
    EditorState.create({
      doc: text,
      extensions: [
        notes,
        basicSetup,
        theme,
        keymap.of([indentWithTab]),
        indentUnit.of(/^\t/m.test(text) ? "\t" : "    "),
        isPython(path) || isCell ? python() : path.endsWith(".json") ? json() : [],
        EditorState.readOnly.of(!isEditable),
        EditorView.contentAttributes.of({ "aria-label": `Source of ${path}` }),
        EditorView.updateListener.of(report),
      ],
    });

  useLayoutEffect(() => {
    // In a shadow root CodeMirror uses constructed style sheets, which a strict content security policy allows.
    const root = host.current?.attachShadow({ mode: "open" });
    const view = new EditorView({ root, parent: root });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view) return;
    const kept = states.get(path);
    view.setState(kept?.doc.eq(kept.toText(text)) ? kept : freshState());
    // Cells share one scroll bar, which would end up at the last of them.
    if (!isCell) view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head, { y: "center" }) });
    return () => void states.set(path, view.state);
  }, [path]);

  useLayoutEffect(() => {
    if (editor.current && trace) annotate(editor.current, path, trace);
  }, [path, trace]);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || reveal?.at.file !== path) return;
    const anchor = offsetOf(view.state.doc, reveal.at);
    const shown = reveal.takesFocus ? anchor : view.state.doc.lineAt(anchor).from;
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(shown, { yMargin: 120 }) });
    if (reveal.takesFocus) view.focus();
  }, [reveal]);

  return <div class="editor" ref={host} />;
}
