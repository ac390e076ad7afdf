// The tabs that list what a protocol uses. A row leads to the line that declares it.
import type { ComponentChild } from "preact";
import { useMemo, useState } from "preact/hooks";
import { describePlace } from "../../lab/places.ts";
import type { Command, Resource } from "../../lab/records.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { LongTable } from "../parts/long-table.tsx";
import { Empty } from "../parts/messages.tsx";
import { isOnSelectedLine, type ViewProps, withCommas } from "./view.ts";

interface Use {
  readonly resource: Resource;
  steps: number;
  seconds: number;
}

function tally(resources: readonly Resource[], commands: readonly Command[], kind: "device" | "labware"): Use[] {
  const ofKind = resources.filter((resource) => resource.kind === kind);
  const uses = new Map(ofKind.map((resource) => [resource.name, { resource, steps: 0, seconds: 0 }]));
  for (const { device, labware, duration } of commands) {
    for (const name of kind === "device" ? [device] : labware) {
      const use = uses.get(name);
      if (!use) continue;
      use.steps++;
      use.seconds += duration;
    }
  }
  return [...uses.values()];
}

interface TableProps extends ViewProps {
  label: string;
  columns: string;
  titles: readonly string[];
  rows: readonly Use[];
  cellsOf: (use: Use) => ComponentChild[];
}

function ResourceTable({ selection, onSelect, label, columns, titles, rows, cellsOf }: TableProps) {
  const [picked, setPicked] = useState<string>();
  if (rows.length === 0) return <Empty title={`No ${label.toLowerCase()} in this trace`} />;
  return (
    <LongTable
      {...{ label, columns, titles, rows, cellsOf }}
      layout={label.toLowerCase()}
      classOf={({ resource }) => (isOnSelectedLine(resource.at, selection) ? "related" : "")}
      selected={rows.findIndex(({ resource }) => resource.name === picked)}
      onSelect={({ resource: { name, at } }) => {
        setPicked(name);
        onSelect({ at });
      }}
    />
  );
}

export function Devices(props: ViewProps) {
  const { resources, commands } = props.run.trace;
  const rows = useMemo(() => tally(resources, commands, "device").sort((a, b) => b.seconds - a.seconds), [commands]);
  const cellsOf = ({ resource, steps, seconds }: Use) => [
    resource.name,
    resource.class,
    withCommas(steps),
    steps > 0 ? formatDuration(seconds) : "unused",
    <i key="share" class="share" style={{ width: `${(100 * seconds) / (rows[0].seconds || 1)}%` }} />,
  ];
  return (
    <ResourceTable
      {...props}
      {...{ rows, cellsOf }}
      label="Devices"
      columns="1.2fr 2fr 56px 110px 1fr"
      titles={["Device", "Class", "Steps", "Time", "Load"]}
    />
  );
}

export function Labware(props: ViewProps) {
  const { resources, commands } = props.run.trace;
  const rows = useMemo(() => tally(resources, commands, "labware"), [commands]);
  const cellsOf = ({ resource: { name, start, end, lidded }, steps }: Use) => [
    name,
    start ? describePlace(start) : "not given",
    end ? describePlace(end) : "not given",
    lidded?.end ? "on" : lidded?.start ? "off" : "",
    withCommas(steps),
  ];
  const titles = ["Labware", "Starts at", "Ends at", "Lid at the end", "Steps"];
  return <ResourceTable {...props} {...{ rows, cellsOf, titles }} label="Labware" columns="1fr 1fr 1fr 96px 56px" />;
}
