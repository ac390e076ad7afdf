// Choosing which of a package's protocols to trace.
import { useState } from "preact/hooks";
import { counted } from "../../trace/text/style.ts";
import { Icon } from "../parts/icon.tsx";
import { baseName, isPython, type Project } from "../project/project.ts";

export interface ChoiceProps {
  project: Project;
  onChoose: (file: string, process?: string) => void;
}

interface Choice {
  readonly file: string;
  readonly title: string;
  /** Named only where the file has several, so that renaming a file's one class breaks nothing. */
  readonly process?: string;
}

function choicesIn({ candidates, files }: Project): Choice[] {
  if (candidates.length === 0)
    return [...files.keys()].filter(isPython).map((file) => ({ file, title: baseName(file) }));
  return candidates.flatMap(({ file, processes }) =>
    processes.length > 1
      ? processes.map((process) => ({ file, title: process, process }))
      : { file, title: processes[0] ?? baseName(file) },
  );
}

export function ProtocolSelect({ project, onChoose }: ChoiceProps) {
  const { main = "", process } = project.options;
  const isChosen = (choice: Choice): boolean => choice.file === main && choice.process === process;
  const listed = choicesIn(project);
  const choices = listed.some(isChosen)
    ? listed
    : [{ file: main, title: process ?? baseName(main), process }, ...listed];
  if (choices.length === 1) return <h1 class="protocol-name">{choices[0].title}</h1>;
  return (
    <select
      class="protocol-name"
      aria-label="Protocol"
      value={choices.findIndex(isChosen)}
      onChange={({ currentTarget }) => {
        const choice = choices[currentTarget.selectedIndex];
        onChoose(choice.file, choice.process);
      }}
    >
      {choices.map(({ file, title }, index) => (
        <option key={`${file} ${title}`} value={index}>
          {title === baseName(file) ? file : `${title} · ${baseName(file)}`}
        </option>
      ))}
    </select>
  );
}

export function ProtocolList({ project, onChoose }: ChoiceProps) {
  const [search, setSearch] = useState("");
  const choices = choicesIn(project);
  const found = choices.filter(({ file, title }) => `${title} ${file}`.toLowerCase().includes(search.toLowerCase()));
  if (choices.length === 0)
    return (
      <section class="chooser">
        <h1>There is no protocol among these files</h1>
        <p class="lead">A protocol is a Python file, ending in .py, or a notebook. Drop one here.</p>
      </section>
    );
  return (
    <section class="chooser">
      <h1>Choose a protocol</h1>
      <p class="lead">These files hold {counted(choices.length, "protocol")}. You can switch between them later.</p>
      <input
        type="search"
        aria-label="Find a protocol"
        placeholder="Find a protocol"
        autofocus
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
        onKeyDown={({ key }) => key === "Enter" && found[0] && onChoose(found[0].file, found[0].process)}
      />
      {found.length === 0 && <p class="nothing-yet">No protocol has that in its name.</p>}
      <ul>
        {found.map(({ file, title, process }) => (
          <li key={`${file} ${title}`}>
            <button type="button" onClick={() => onChoose(file, process)}>
              <strong>{title}</strong>
              <span class="muted">{file}</span>
              <Icon name="chevron" />
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
