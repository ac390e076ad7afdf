import type { Diagnostic, Location } from "../../common/diagnostic.ts";
import type { Params } from "../../lab/records.ts";
import { formatValue } from "../../trace/text/quantities.ts";
import { counted } from "../../trace/text/style.ts";
import type { DryRun } from "../client.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { baseName, fileOf, type Project } from "../project/project.ts";
import { remediesFor } from "../project/remedies.ts";

/** Of a recursion's thousand calls, the innermost ones say enough. */
const MOST_CALLERS = 6;

const MOST_READINGS = 6;

/** The last ones, which are nearest to the fault. */
function describeReadings(readings: Params): string {
  const all = Object.entries(readings).map(([name, value]) => `${name} = ${formatValue(value)}`);
  return [...(all.length > MOST_READINGS ? ["…"] : []), ...all.slice(-MOST_READINGS)].join(", ");
}

interface Props {
  run: DryRun;
  onShow: (at: Location) => void;
  onChange: (edit: (project: Project) => Project) => void;
}

function Problem({ diagnostic, run, onShow, onChange }: Props & { diagnostic: Diagnostic }) {
  const { severity, code, message, at, stack = [], count, readings } = diagnostic;
  const link = (place: Location) => (
    <button
      type="button"
      class="link"
      disabled={!run.project.files.has(fileOf(place.file))}
      onClick={() => onShow(place)}
    >
      {baseName(place.file)}:{place.line}
    </button>
  );
  const remedies = remediesFor(diagnostic, run.project);
  return (
    <li>
      <Icon name={severity} />
      <div>
        <p>{message}</p>
        {readings && <p class="muted">Only with some readings, such as {describeReadings(readings)}</p>}
        <p class="origin">
          {link(at)}
          {stack
            .slice(-MOST_CALLERS - 1, -1)
            .toReversed()
            .map((frame, depth) => (
              <span key={depth}>from {link(frame)}</span>
            ))}
          <span>
            {severity}: {code}
          </span>
          {count && <span>{counted(count, "time")}</span>}
        </p>
        {remedies.length > 0 && (
          <p class="remedies">
            {remedies.map(({ label, apply }) => (
              <Button key={label} look="primary" onClick={() => onChange(apply)}>
                {label}
              </Button>
            ))}
          </p>
        )}
      </div>
    </li>
  );
}

export function Problems(props: Props) {
  const diagnostics = [...props.run.trace.diagnostics, ...(props.run.labWarnings ?? [])];
  if (diagnostics.length === 0) return null;
  const errorsFirst = diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity));
  return (
    <section class="problems" aria-label="Problems">
      <ul>
        {errorsFirst.map((diagnostic, index) => (
          <Problem key={index} diagnostic={diagnostic} {...props} />
        ))}
      </ul>
    </section>
  );
}
