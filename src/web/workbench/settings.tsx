// The protocol's parameters, and the options of the dry run.
import { useRef } from "preact/hooks";
import type { RuntimeParameter } from "../../common/runtime-parameter.ts";
import type { Json } from "../../lab/records.ts";
import { formatValue } from "../../trace/text/quantities.ts";
import type { DryRun } from "../client.ts";
import { Button } from "../parts/button.tsx";
import type { LocalFiles } from "../project/local-files.ts";
import { type Project, withOptions, withParam } from "../project/project.ts";
import { missingParameters } from "../project/remedies.ts";
import { RuntimeParameterField } from "./runtime-parameter.tsx";

interface Props {
  project: Project;
  run: DryRun | undefined;
  onChange: (edit: (project: Project) => Project) => void;
  onUpload: (files: LocalFiles, parameter: string) => void;
}

/** Each parameter's default, or undefined for none. A run that fails early reports none, and the form must not vanish. */
function useDefaults(run: DryRun | undefined): Map<string, Json | undefined> {
  const known = useRef(new Map<string, Json | undefined>()).current;
  if (!run) return known;
  const { ok, implementation, diagnostics } = run.trace;
  const reported = new Map(Object.entries(implementation.parameters));
  if (ok) for (const name of known.keys()) if (!reported.has(name)) known.delete(name);
  for (const [name, value] of reported)
    known.set(name, Object.hasOwn(implementation.options.params, name) ? known.get(name) : value);
  for (const name of missingParameters(diagnostics)) known.set(name, undefined);
  return known;
}

/** These too outlast a run that fails before it has declared any, as while a line is being typed. */
function useDeclared(run: DryRun | undefined): readonly RuntimeParameter[] {
  const known = useRef<readonly RuntimeParameter[]>([]);
  if (run?.trace.ok || run?.trace.runtimeParameters) known.current = run.trace.runtimeParameters ?? [];
  return known.current;
}

function Parameters({ project, run, onChange, onUpload }: Props) {
  const declared = useDeclared(run);
  const defaults = useDefaults(run);
  const given = new Map(Object.entries(project.options.params ?? {}));
  const names = [...new Set([...defaults.keys(), ...given.keys()])].filter(
    (name) => !declared.some((parameter) => parameter.name === name),
  );
  const isEmpty = names.length + declared.length === 0;
  if (run?.trace.ok === false && isEmpty) return <p class="hint">None so far.</p>;
  if (run && isEmpty)
    return (
      <p class="hint">
        None found. Runtime parameters, the arguments of a process and top-level constants appear here.
      </p>
    );
  const set = (name: string, text: string): void => onChange((it) => withParam(it, name, text || undefined));
  return (
    <>
      {declared.map((parameter) => (
        <RuntimeParameterField
          key={parameter.name}
          parameter={parameter}
          given={given.get(parameter.name)?.toString()}
          paths={[...project.files.keys()]}
          onSet={(text) => onChange((it) => withParam(it, parameter.name, text))}
          onUpload={(files) => onUpload(files, parameter.name)}
        />
      ))}
      {declared.length > 0 && names.length > 0 && <h3 class="hint">Constants in the file</h3>}
      {names.map((name) => {
        const usual = defaults.get(name);
        return (
          <label key={name} class={`field ${given.has(name) ? "changed" : ""}`}>
            <span title={name}>{name}</span>
            <input
              spellcheck={false}
              placeholder={
                usual === undefined ? "needs a value" : typeof usual === "string" ? usual : formatValue(usual)
              }
              value={String(given.get(name) ?? "")}
              onInput={(event) => set(name, event.currentTarget.value)}
            />
          </label>
        );
      })}
    </>
  );
}

interface NamesProps {
  label: string;
  placeholder: string;
  names: readonly string[] | undefined;
  onChange: (names: string[]) => void;
}

const Names = ({ label, placeholder, names = [], onChange }: NamesProps) => (
  <div class="names">
    <label class="field">
      <span>{label}</span>
      <input
        spellcheck={false}
        placeholder={placeholder}
        onChange={({ currentTarget }) => {
          const name = currentTarget.value.trim();
          currentTarget.value = "";
          if (name) onChange([...new Set([...names, name])]);
        }}
      />
    </label>
    {names.map((name) => (
      <span key={name} class="chip">
        {name}
        <Button
          look="quiet"
          icon="close"
          title={`Remove ${name}`}
          onClick={() => onChange(names.filter((other) => other !== name))}
        />
      </span>
    ))}
  </div>
);

const FILE_OPTIONS = [
  { option: "lab", label: "Lab file" },
  { option: "readings", label: "Readings" },
] as const;

export function Settings(props: Props) {
  const { options } = props.project;
  const set = (changed: Project["options"]): void => props.onChange((project) => withOptions(project, changed));
  return (
    <div class="settings">
      <section>
        <h2>Parameters</h2>
        <Parameters {...props} />
      </section>
      <section>
        <h2>Dry run</h2>
        {FILE_OPTIONS.map(({ option, label }) => (
          <label key={option} class="field">
            <span>{label}</span>
            <select
              value={options[option] ?? ""}
              title={options[option]}
              onChange={(event) => set({ [option]: event.currentTarget.value || undefined })}
            >
              <option value="">none</option>
              {[...props.project.files.keys()]
                .filter((path) => /\.(ya?ml|json)$/i.test(path) || path === options[option])
                .map((path) => (
                  <option key={path} value={path}>
                    {path}
                  </option>
                ))}
            </select>
          </label>
        ))}
        <Names
          label="Stand in for"
          placeholder="a package"
          names={options.opaque}
          onChange={(opaque) => set({ opaque })}
        />
        <Names label="Import from" placeholder="a folder" names={options.roots} onChange={(roots) => set({ roots })} />
        <label class="field">
          <span>Random seed</span>
          <input
            inputMode="numeric"
            placeholder="0"
            value={options.seed ?? ""}
            onInput={({ currentTarget }) => {
              const digits = currentTarget.value.replace(/\D/g, "").slice(0, 15);
              set({ seed: digits ? Number(digits) : undefined });
            }}
          />
        </label>
      </section>
    </div>
  );
}
