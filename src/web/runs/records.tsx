// What a run has left behind so far: its warnings, readings, output and log.
import type { ComponentChild, ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { RunEvent } from "../../run/events.ts";
import { clockTime, describeEvent, renderOutput } from "../../run/text.ts";
import { formatValue } from "../../trace/text/quantities.ts";
import { printable } from "../../trace/text/style.ts";
import { Icon } from "../parts/icon.tsx";
import { LongTable } from "../parts/long-table.tsx";
import { baseName } from "../project/project.ts";
import { withCommas } from "../results/view.ts";
import type { Logbook, Reading } from "./logbook.ts";

const MOST_FAULTS = 100;
/** Characters. More would make each redrawing slow, and the export has it all. */
const LONGEST_OUTPUT = 50_000;

export const Faults = ({ diagnostics }: { diagnostics: readonly Diagnostic[] }) => (
  <div class="problems">
    <ul>
      {diagnostics.length > MOST_FAULTS && (
        <li>
          <Icon name="warning" />
          <p>{withCommas(diagnostics.length - MOST_FAULTS)} earlier ones are not shown.</p>
        </li>
      )}
      {diagnostics.slice(-MOST_FAULTS).map(({ severity, code, message, at }, index) => (
        <li key={index}>
          <Icon name={severity} />
          <p>
            {code === "missed-wait" && <strong>Missed wait: </strong>}
            {printable(message)} <span class="muted">{printable(`${baseName(at.file)}:${at.line}`)}</span>
          </p>
        </li>
      ))}
    </ul>
  </div>
);

const Card = ({ title, count, children }: { title: string; count?: number; children: ComponentChildren }) => (
  <section class="card" aria-label={title}>
    <div class="filters">
      <h2>
        {title} {count !== undefined && <span class="count">{withCommas(count)}</span>}
      </h2>
    </div>
    {children}
  </section>
);

interface TableProps<Row> {
  title: string;
  columns: string;
  titles: string[];
  rows: readonly Row[];
  cellsOf: (row: Row) => ComponentChild[];
  /** All of a row, which its cells may cut off. */
  textOf: (row: Row) => string;
}

/** It stays at its newest row, unless one is selected. */
function GrowingTable<Row>({ title, rows, textOf, ...table }: TableProps<Row>) {
  const [selected, setSelected] = useState(-1);
  return (
    <Card title={title} count={rows.length}>
      {rows.length === 0 ? (
        <p class="none">None so far.</p>
      ) : (
        <LongTable
          {...{ ...table, rows, selected, label: title, layout: "growing" }}
          revealed={selected < 0 ? rows.length - 1 : selected}
          onSelect={(row) => setSelected(rows[selected] === row ? -1 : rows.indexOf(row))}
        />
      )}
      {selected >= 0 && <p class="footnote">{textOf(rows[selected])}</p>}
    </Card>
  );
}

const readingText = ({ value, source }: Reading): string => printable(formatValue(value)) + (source && ` (${source})`);
const lineOf = (event: RunEvent): string =>
  printable(
    event.type === "ended" ? [event.status, event.message ?? []].flat().join(": ") : (describeEvent(event) ?? ""),
  );

export function Records({ logbook: { diagnostics, readings, lines, output } }: { logbook: Logbook }) {
  const printed = useMemo(
    () => (output.length > LONGEST_OUTPUT ? "…" : "") + renderOutput(output.slice(-LONGEST_OUTPUT)),
    [output],
  );
  return (
    <>
      {diagnostics.length > 0 && (
        <Card title="Problems" count={diagnostics.length}>
          <Faults diagnostics={diagnostics} />
        </Card>
      )}
      <div class="records">
        <GrowingTable
          title="Readings"
          columns="64px 1fr 1fr 1.4fr"
          titles={["Time", "Labware", "Step", "Value"]}
          rows={readings}
          cellsOf={(reading) => {
            const { end, labware, action } = reading.step;
            return [clockTime(end), printable(labware.join(", ")), printable(action), readingText(reading)];
          }}
          textOf={(reading) => `${printable(`${reading.step.key} on ${reading.step.device}`)}: ${readingText(reading)}`}
        />
        <GrowingTable
          title="Log"
          columns="64px 1fr"
          titles={["Time", "Event"]}
          rows={lines}
          cellsOf={(event) => [clockTime(event.time), lineOf(event)]}
          textOf={lineOf}
        />
      </div>
      {output && (
        <Card title="Output">
          <div class="printed">
            <pre class="output">{printed}</pre>
          </div>
        </Card>
      )}
    </>
  );
}
