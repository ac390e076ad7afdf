// What a trace writes into the source: each fault under its line, and how many steps a line makes.
import { setDiagnostics } from "@codemirror/lint";
import { RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutter, WidgetType } from "@codemirror/view";
import type { Diagnostic, Location } from "../../common/diagnostic.ts";
import { counted } from "../../trace/text/style.ts";
import type { Trace } from "../../trace/trace.ts";

class FaultNote extends WidgetType {
  constructor(
    private readonly severity: string,
    private readonly message: string,
  ) {
    super();
  }

  override eq(other: FaultNote): boolean {
    return other.severity === this.severity && other.message === this.message;
  }

  override toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), {
      className: `fault ${this.severity}`,
      textContent: this.message,
    });
  }
}

class StepCount extends GutterMarker {
  constructor(private readonly count: number) {
    super();
  }

  override toDOM(): HTMLElement {
    const title = `This line makes ${counted(this.count, "step")}`;
    return Object.assign(document.createElement("span"), { title, textContent: `${this.count}×` });
  }
}

interface Notes {
  readonly faults: DecorationSet;
  readonly counts: RangeSet<GutterMarker>;
}

const setNotes = StateEffect.define<Notes>();

/** Until the next trace comes, they move with the text that they stand beside. */
export const notes = StateField.define<Notes>({
  create: () => ({ faults: Decoration.none, counts: RangeSet.empty }),
  update: ({ faults, counts }, { effects, changes }) =>
    effects.find((effect) => effect.is(setNotes))?.value ?? {
      faults: faults.map(changes),
      counts: counts.map(changes),
    },
  provide: (field) => [
    EditorView.decorations.from(field, ({ faults }) => faults),
    gutter({ class: "step-counts", markers: ({ state }) => state.field(field).counts }),
  ],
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
  const counts = [...steps].map(([line, count]) => new StepCount(count).range(lineAt(doc, line).from));
  const messages = faults.map(({ from, severity, message }) => {
    const widget = new FaultNote(severity, message);
    return Decoration.widget({ widget, block: true, side: 2 }).range(doc.lineAt(from).to);
  });
  view.dispatch(setDiagnostics(view.state, faults), {
    effects: setNotes.of({ faults: Decoration.set(messages, true), counts: RangeSet.of(counts, true) }),
  });
}
