// The field for a parameter that the protocol declares, with the control that its type calls for.
import type { Json } from "../../common/json.ts";
import { isTableFile, type RuntimeParameter } from "../../common/runtime-parameter.ts";
import { describeRange } from "../../trace/text/parameters.ts";
import { Button } from "../parts/button.tsx";
import { type LocalFiles, pickFiles } from "../project/local-files.ts";

interface Props {
  parameter: RuntimeParameter;
  /** As it would be typed after `--param`. Undefined leaves the default. */
  given: string | undefined;
  paths: readonly string[];
  onSet: (text: string | undefined) => void;
  onUpload: (files: LocalFiles) => void;
}

const textOf = (value: Json | undefined): string => String(value ?? "");

function Control({ parameter, given, paths, onSet }: Props) {
  const { type, choices, minimum, maximum } = parameter;
  const usual = textOf(parameter.default);
  const set = (text: string): void => onSet(text === usual ? undefined : text);
  const current = given ?? usual;
  if (type === "bool")
    return (
      <input
        type="checkbox"
        checked={/^(true|yes|on|1)$/i.test(current)}
        onChange={({ currentTarget }) => set(String(currentTarget.checked))}
      />
    );
  const files = [
    { label: "none", value: "" },
    ...paths.filter(isTableFile).map((path) => ({ label: path, value: path })),
  ];
  const options = type === "csv" ? files : choices;
  if (options)
    return (
      <select value={current} onChange={({ currentTarget }) => set(currentTarget.value)}>
        {options.map(({ label, value }, index) => (
          <option key={index} value={textOf(value)}>
            {label}
          </option>
        ))}
        {!options.some(({ value }) => textOf(value) === current) && <option value={current}>{current}</option>}
      </select>
    );
  const number = Number(current);
  const isAllowed =
    number >= (minimum ?? -Infinity) &&
    number <= (maximum ?? Infinity) &&
    (type === "float" || Number.isInteger(number));
  // A number input would report a slip such as 1,5 as empty, and so run the default without a word.
  return (
    <input
      inputMode={type === "int" ? "numeric" : "decimal"}
      placeholder={usual}
      value={given ?? ""}
      aria-invalid={!isAllowed}
      onInput={({ currentTarget }) => onSet(currentTarget.value || undefined)}
    />
  );
}

export function RuntimeParameterField(props: Props) {
  const { parameter, given, onUpload } = props;
  const { name, label, type, choices, description } = parameter;
  const notes = [description, choices ? undefined : describeRange(parameter)].filter(Boolean);
  return (
    <div class="parameter">
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is in the component */}
      <label class={`field ${given === undefined ? "" : "changed"}`}>
        <span title={name}>{label}</span>
        <Control {...props} />
      </label>
      {notes.length > 0 && <p class="hint">{notes.join(" · ")}</p>}
      {type === "csv" && (
        <Button icon="upload" onClick={() => pickFiles("table", onUpload)}>
          Choose a CSV file…
        </Button>
      )}
    </div>
  );
}
