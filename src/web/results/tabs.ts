// The result pane's tabs, in order. A new view of a trace is one more entry.
import type { ComponentType } from "preact";
import type { Trace } from "../../trace/trace.ts";
import { Deck } from "../deck/deck.tsx";
import { hasDeck } from "../deck/scene.ts";
import { Graph } from "./graph.tsx";
import { Output } from "./output.tsx";
import { Devices, Labware } from "./resources.tsx";
import { Steps } from "./steps.tsx";
import { Timeline } from "./timeline.tsx";
import type { ViewProps } from "./view.ts";

interface Tab {
  readonly title: string;
  readonly View: ComponentType<ViewProps>;
  readonly count?: (trace: Trace) => number;
  /** Absent for a tab that every trace has. */
  readonly appliesTo?: (trace: Trace) => boolean;
}

const hasSteps = ({ commands }: Trace): boolean => commands.length > 0;

export const TABS: readonly Tab[] = [
  { title: "Steps", View: Steps, count: ({ commands }) => commands.length },
  { title: "Graph", View: Graph, appliesTo: hasSteps },
  { title: "Timeline", View: Timeline, appliesTo: hasSteps },
  { title: "Deck", View: Deck, appliesTo: hasDeck },
  { title: "Devices", View: Devices },
  { title: "Labware", View: Labware },
  { title: "Output", View: Output, appliesTo: ({ output }) => output !== "" },
];
