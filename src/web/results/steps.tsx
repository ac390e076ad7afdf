import { useMemo, useState } from "preact/hooks";
import type { Command, Decision } from "../../lab/records.ts";
import { formatDuration, formatParams } from "../../trace/text/quantities.ts";
import { shortAction } from "../../trace/text/robot-params.ts";
import { counted, printable } from "../../trace/text/style.ts";
import { describeConstraint, describeDecision, groupBy } from "../../trace/text/trace.ts";
import type { Trace } from "../../trace/trace.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { LongTable } from "../parts/long-table.tsx";
import { Empty } from "../parts/messages.tsx";
import { DecisionDetails, StepDetails } from "./step-details.tsx";
import { isOnSelectedLine, lineOf, type ViewProps, withCommas } from "./view.ts";

type Row = Command | Decision;
const isStep = (row: Row): row is Command => "action" in row;

const NO_FILTER = { device: "", labware: "", text: "" };
type Filter = typeof NO_FILTER;

/** The steps that pass the filter, each followed by the decisions that were made after it. */
function rowsOf({ commands, decisions }: Trace, { device, labware, text }: Filter): Row[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = (step: Command): boolean => {
    const all = `${step.action} ${step.device} ${step.labware.join(" ")} ${formatParams(step)}`.toLowerCase();
    return words.every((word) => all.includes(word));
  };
  const after = groupBy(decisions, ({ follows }) => follows);
  return commands
    .filter((step) => (!device || step.device === device) && (!labware || step.labware.includes(labware)))
    .filter((step) => words.length === 0 || hasWords(step))
    .flatMap((step) => [step, ...(after.get(step.id) ?? [])]);
}

const durationOf = ({ estimated, duration }: Command): string => `${estimated ? "~" : ""}${formatDuration(duration)}`;

const STEPS_MEASURED = 500;

/** Each column is as wide as a sample of its cells needs, within reason, and the parameters get the rest. */
function columnsOf(trace: Trace): string {
  const stride = Math.ceil(trace.commands.length / STEPS_MEASURED);
  const sample = trace.commands.filter((_, index) => index % stride === 0);
  const fit = (textOf: (step: Command) => string, least: number, most: number): string => {
    const longest = Math.max(least, ...sample.map((step) => textOf(step).length));
    return `minmax(${least}ch, min(${longest * 0.92 + 0.5}ch, ${most}%))`;
  };
  return [
    `${String(trace.commands.length).length + 0.5}ch`,
    fit(shortAction, 4, 24),
    fit(({ device }) => device, 6, 15),
    fit(({ labware }) => labware.join(", "), 7, 15),
    "minmax(0, 1fr)",
    fit(durationOf, 7, 14),
    fit(({ at }) => lineOf(at, trace), 4, 13),
  ].join(" ");
}

interface ChoiceProps {
  label: string;
  all: string;
  names: ReadonlySet<string>;
  value: string;
  onChange: (value: string) => void;
}

function NameFilter({ label, all, names, value, onChange }: ChoiceProps) {
  // The chosen name stays listed when an edit takes it out of the trace.
  const options = useMemo(
    () =>
      [...new Set([...names, value])].filter(Boolean).map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      )),
    [names, value],
  );
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      <option value="">{all}</option>
      {options}
    </select>
  );
}

export function Steps(props: ViewProps) {
  const { run, selection, onSelect } = props;
  const { trace } = run;
  const { commands } = trace;
  const [filter, setFilter] = useState(NO_FILTER);
  const rows = useMemo(() => rowsOf(trace, filter), [trace, filter]);
  const shownSteps = useMemo(() => rows.filter(isStep).length, [rows]);
  const columns = useMemo(() => columnsOf(trace), [trace]);
  const devices = useMemo(() => new Set(commands.map(({ device }) => device)), [trace]);
  const labware = useMemo(() => new Set(commands.flatMap((step) => step.labware)), [trace]);
  const constraints = useMemo(() => groupBy(trace.constraints, ({ to }) => to), [trace]);
  const [selected, firstOnLine] = useMemo(
    () => [
      rows.findIndex((row) => row.id === (isStep(row) ? selection?.command : selection?.decision)),
      rows.findIndex(({ at }) => isOnSelectedLine(at, selection)),
    ],
    [rows, selection],
  );

  if (commands.length === 0)
    return trace.ok ? (
      <Empty title="No steps">
        <p>The protocol ran to its end without calling a device.</p>
      </Empty>
    ) : (
      <Empty title="Stopped before the first step">
        <p>The steps appear as soon as the error above is put right.</p>
      </Empty>
    );

  const timingOf = ({ id }: Command): string[] =>
    (constraints.get(id) ?? []).flatMap((it) => describeConstraint(it) ?? []);
  const cellsOf = (row: Row) =>
    isStep(row)
      ? [
          String(row.id),
          ...[shortAction(row), row.device, row.labware.join(", ")].map(printable),
          printable([formatParams(row), ...timingOf(row)].filter(Boolean).join(", ")),
          durationOf(row),
          lineOf(row.at, trace),
        ]
      : [<Icon key="mark" name="decision" />, printable(describeDecision(row)), lineOf(row.at, trace)];
  const picked = rows[selected];
  const narrow = (changed: Partial<Filter>): void => setFilter({ ...filter, ...changed });

  return (
    <>
      <div class="filters">
        <input
          type="search"
          aria-label="Find steps"
          placeholder="Find steps"
          value={filter.text}
          onInput={(event) => narrow({ text: event.currentTarget.value })}
        />
        <NameFilter
          label="Device"
          all="All devices"
          names={devices}
          value={filter.device}
          onChange={(device) => narrow({ device })}
        />
        <NameFilter
          label="Labware"
          all="All labware"
          names={labware}
          value={filter.labware}
          onChange={(name) => narrow({ labware: name })}
        />
        {Object.values(filter).some(Boolean) && (
          <>
            <span class="muted">
              {withCommas(shownSteps)} of {counted(commands.length, "step")}
            </span>
            <Button look="quiet" icon="close" title="Clear the filters" onClick={() => setFilter(NO_FILTER)} />
          </>
        )}
      </div>
      {rows.length === 0 ? (
        <Empty title="No step passes these filters" />
      ) : (
        <LongTable
          label="Steps"
          layout="steps"
          titles={["#", "Step", "Device", "Labware", "Parameters", "Duration", "Line"]}
          {...{ rows, columns, cellsOf, selected }}
          classOf={(row) => `${isStep(row) ? "" : "decision"} ${isOnSelectedLine(row.at, selection) ? "related" : ""}`}
          revealed={selected < 0 ? firstOnLine : selected}
          onSelect={(row) => onSelect({ at: row.at, [isStep(row) ? "command" : "decision"]: row.id })}
        />
      )}
      {picked &&
        (isStep(picked) ? (
          <StepDetails step={picked} timing={timingOf(picked)} {...props} />
        ) : (
          <DecisionDetails decision={picked} {...props} />
        ))}
      {!trace.ok && <p class="footnote">This protocol has errors, so the list may stop short of its end.</p>}
    </>
  );
}
