import { useState } from "preact/hooks";
import { formatPath } from "../../lab/definitions/problems.ts";
import { Button } from "../parts/button.tsx";
import { type Draft, type Options, valueAt } from "./draft.ts";
import { withField, withGridAdded, withGridRemoved } from "./edits.ts";
import { BODY, type Field, GRID, GRID_NAMES, IDENTITY } from "./fields.ts";

/** Beyond this a form is no help, and the JSON has them all. */
const MOST_GRIDS = 50;

interface InputProps {
  field: Field;
  value: unknown;
  problem: string | undefined;
  onChange: (value: unknown) => void;
}

/** What is no number stays text, so that the creator can say what is wrong with it. */
function valueFrom(typed: string, type: Field["type"]): unknown {
  if (typed.trim() === "") return undefined;
  const isNumber = type === "number" && /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(typed) && Number.isFinite(Number(typed));
  return isNumber ? Number(typed) : typed;
}

function Input({ field: { label, type, usual }, value, problem, onChange }: InputProps) {
  // "14." and "14.0" are on the way to "14.05", and must not be written back as "14".
  const [typed, setTyped] = useState("");
  const written = typeof value === "string" ? value : (JSON.stringify(value) ?? "");
  const shared = { "aria-invalid": problem !== undefined, title: problem };
  if (type === "flag")
    return (
      <label class="flag">
        <input type="checkbox" {...shared} checked={value === true} onChange={() => onChange(value !== true)} />
        {label}
      </label>
    );
  if (typeof type !== "string")
    return (
      <label>
        <span>{label}</span>
        <select {...shared} value={written} onChange={(event) => onChange(event.currentTarget.value || undefined)}>
          {[...new Set([...(usual ? [""] : []), ...type, written])].map((choice) => (
            <option key={choice} value={choice}>
              {choice || usual}
            </option>
          ))}
        </select>
      </label>
    );
  return (
    <label>
      <span>{label}</span>
      <input
        {...shared}
        spellcheck={false}
        inputMode={type === "number" ? "decimal" : "text"}
        placeholder={usual}
        value={valueFrom(typed, type) === value ? typed : written}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          onChange(valueFrom(currentTarget.value, type));
        }}
      />
    </label>
  );
}

export function Form({ draft, onChange }: { draft: Draft; onChange: (options: Options) => void }) {
  const { options, problems, isReadable } = draft;
  const grids = Array.isArray(options.grid) ? options.grid : undefined;

  const inputs = (fields: readonly Field[], grid?: number) =>
    fields.map((field) => {
      const path = grid === undefined ? field.path : field.path.toSpliced(1, 0, grid);
      if (field.when && valueAt(options, path.with(-1, field.when[0])) !== field.when[1]) return null;
      const [name, parent] = [formatPath(path), formatPath(path.slice(0, -1))];
      return (
        <Input
          key={name}
          field={field}
          value={valueAt(options, path)}
          problem={problems.find((problem) => problem.path === name || problem.path === parent)?.message}
          onChange={(value) => onChange(withField(options, path, value))}
        />
      );
    });

  // While the JSON cannot be read, a change here would overwrite what is being typed there.
  return (
    <fieldset class="labware-form" disabled={!isReadable} aria-label="Options">
      <fieldset>
        <legend>Labware</legend>
        {inputs(IDENTITY)}
      </fieldset>
      <fieldset>
        <legend>Body</legend>
        {inputs(BODY)}
      </fieldset>
      {!grids && (
        <fieldset>
          <legend>Wells</legend>
          {inputs(GRID)}
        </fieldset>
      )}
      {grids?.slice(0, MOST_GRIDS).map((_, index) => (
        <fieldset key={index}>
          <legend>Grid {index + 1}</legend>
          {inputs([...GRID, ...GRID_NAMES], index)}
          {grids.length > 1 && (
            <Button look="quiet" icon="trash" onClick={() => onChange(withGridRemoved(options, index))}>
              Remove grid {index + 1}
            </Button>
          )}
        </fieldset>
      ))}
      {grids &&
        (grids.length < MOST_GRIDS ? (
          <Button icon="plus" onClick={() => onChange(withGridAdded(options))}>
            Add a grid
          </Button>
        ) : (
          <p class="hint">The form shows {MOST_GRIDS} grids. Edit any others in the JSON.</p>
        ))}
    </fieldset>
  );
}
