// What a trace writes into the source: each fault under its line, and how many steps a line makes.
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Diagnostic, Location } from "../../common/diagnostic.ts";
import { counted } from "../../trace/text/style.ts";
import type { Trace } from "../../trace/trace.ts";

class Note extends WidgetType {
  constructor(
    private readonly tag: "div" | "span",
    private readonly className: string,
    private readonly text: string,
  ) {
    super();
  }

  override eq(other: Note): boolean {
    return other.className === this.className && other.text === this.text;
  }

  override toDOM(): HTMLElement {
    return Object.assign(document.createElement(this.tag), { className: this.className, textContent: this.text });
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

const setNotes = StateEffect.define<DecorationSet>();

export const notes = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (current, { effects, changes }) =>
    effects.find((effect) => effect.is(setNotes))?.value ?? current.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const lineAt = (doc: Text, line: number) => doc.line(Math.min(doc.lines, Math.max(1, line)));

/** A trace counts columns in characters, and the editor in UTF-16 units. */
export function offsetOf(doc: Text, { line, column }: Pick<Location, "line" | "column">): number {
  const { from, text } = lineAt(doc, line);
  return from + [...text].slice(0, column - 1).join("").length;
}

/** Where a fault shows in this file: at its own place, or else at the call that led to it. */
function faultIn(doc: Text, path: string, { at, stack, excerpt, severity, message, code }: Diagnostic) {
  const place = at.file === path ? at : stack?.findLast(({ file }) => file === path);
  if (!place || (code === "usage" && !excerpt)) return [];
  const end = place.column + (place === at ? (excerpt?.length ?? 1) : Infinity);
  return [{ from: offsetOf(doc, place), to: offsetOf(doc, { line: place.line, column: end }), severity, message }];
}

export function annotate(view: EditorView, path: string, { commands, diagnostics }: Trace): void {
  const { doc } = view.state;
  const faults = diagnostics.flatMap((diagnostic) => faultIn(doc, path, diagnostic));
  const steps = new Map<number, number>();
  for (const { at } of commands) if (at.file === path) steps.set(at.line, (steps.get(at.line) ?? 0) + 1);
  const counts = [...steps].map(([line, count]) => {
    const widget = new Note("span", "step-count", counted(count, "step"));
    return Decoration.widget({ widget, side: 1 }).range(lineAt(doc, line).to);
  });
  const messages = faults.map(({ from, severity, message }) => {
    const widget = new Note("div", `fault ${severity}`, message);
    return Decoration.widget({ widget, block: true, side: 2 }).range(doc.lineAt(from).to);
  });
  view.dispatch(setDiagnostics(view.state, faults), {
    effects: setNotes.of(Decoration.set([...counts, ...messages], true)),
  });
}
