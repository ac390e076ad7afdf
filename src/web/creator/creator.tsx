// The labware creator: a form and the same options as JSON, beside the definition that they give.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { FileWithDimensions } from "../../lab/definitions/file-format.ts";
import { normalise } from "../../lab/definitions/normalise.ts";
import type { LabwareProblem } from "../../lab/definitions/problems.ts";
import { counted } from "../../trace/text/style.ts";
import type { Reveal } from "../editor/editor.tsx";
import { Button } from "../parts/button.tsx";
import { Header } from "../parts/header.tsx";
import { Icon } from "../parts/icon.tsx";
import { recall, remember } from "../preferences.ts";
import { saveFile } from "../project/local-files.ts";
import { type Draft, draftOf, kindOf, textOf } from "./draft.ts";
import { Drawing } from "./drawing.tsx";
import { EXAMPLES, type Kind } from "./examples.ts";
import { Form } from "./form.tsx";
import { JsonEditor } from "./json-editor.tsx";

const KINDS = [
  ["regular", "Regular", "One grid of equal wells"],
  ["irregular", "Irregular", "Several grids, each with its own wells"],
] as const;

const exampleOf = (kind: Kind): Draft => draftOf(textOf(EXAMPLES[kind]));

function remembered(): Draft {
  const draft = draftOf(recall("labware") ?? "");
  return draft.definition ? draft : exampleOf("regular");
}

function Problems({ problems, onShow }: { problems: readonly LabwareProblem[]; onShow: (reveal: Reveal) => void }) {
  return (
    <div class="problems" role="alert">
      <ul>
        {problems.map(({ path, message, at }, index) => (
          <li key={index}>
            <Icon name="error" />
            <p>
              {path && <code>{path}: </code>}
              {message}{" "}
              {at && (
                <button type="button" class="link" onClick={() => onShow({ at })}>
                  line {at.line}
                </button>
              )}
            </p>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Preview({ file, isJson }: { file: FileWithDimensions; isJson: boolean }) {
  return useMemo(
    () => (isJson ? <JsonEditor label="Definition" text={textOf(file)} /> : <Drawing definition={normalise(file)} />),
    [file, isJson],
  );
}

export function Creator() {
  const [draft, setDraft] = useState(remembered);
  const [reveal, setReveal] = useState<Reveal>();
  const [isJson, setIsJson] = useState(false);
  /** Looking at the other kind loses no work. */
  const setAside = useRef(new Map<Kind, Draft>()).current;
  const { text, problems, options, definition } = draft;
  const [kind, isValid] = [kindOf(options), problems.length === 0];
  const edit = (next: string): void => setDraft((earlier) => draftOf(next, earlier));

  useLayoutEffect(() => {
    if (isValid) remember("labware", text);
  }, [text]);

  function switchTo(other: Kind): void {
    setAside.set(kind, draft);
    setDraft(setAside.get(other) ?? exampleOf(other));
  }

  function download(): void {
    if (!definition) return;
    saveFile(`${definition.parameters.loadName}.json`, new Blob([textOf(definition)], { type: "application/json" }));
  }

  const actions = (
    <>
      <Button title="Replace the options with an example" onClick={() => setDraft(exampleOf(kind))}>
        Start again
      </Button>
      <Button look="primary" icon="download" disabled={!isValid} onClick={download}>
        Download definition
      </Button>
    </>
  );

  return (
    <>
      <Header actions={actions}>
        <h1 class="protocol-name">Labware creator</h1>
      </Header>
      <main class="creator">
        <section class="pane" aria-label="Form">
          <div class="bar" role="radiogroup" aria-label="Kind of labware">
            {KINDS.map(([value, label, title]) => (
              <label key={value} class="flag" title={title}>
                <input type="radio" name="kind" checked={kind === value} onChange={() => switchTo(value)} />
                {label}
              </label>
            ))}
          </div>
          <Form draft={draft} onChange={(next) => edit(textOf(next))} />
        </section>
        <section class="pane" aria-label="JSON">
          <div class="bar">
            <strong>Options</strong>
            <span class="muted">as JSON</span>
          </div>
          <JsonEditor label="Options as JSON" {...{ text, problems, reveal }} onEdit={edit} />
        </section>
        <section class="pane" aria-label="Result">
          <div class="bar">
            <code class="path" title="Load name">
              {definition?.parameters.loadName}
            </code>
            <span class={isValid ? "muted" : "verdict warning"} role="status">
              {isValid ? counted(Object.keys(definition?.wells ?? {}).length, "well") : "Last valid state"}
            </span>
            <Button look="quiet" onClick={() => setIsJson(!isJson)}>
              {isJson ? "Show drawing" : "Show JSON"}
            </Button>
          </div>
          {definition && <Preview file={definition} isJson={isJson} />}
          {isValid ? (
            <p class="footnote">
              Put the file in a folder <code>labware</code> beside your protocol, and use its load name there.
            </p>
          ) : (
            <Problems problems={problems} onShow={setReveal} />
          )}
        </section>
      </main>
    </>
  );
}
