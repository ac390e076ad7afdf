// An open project: its files and settings, the editor, and the trace that follows them.

import { useLayoutEffect, useState } from "preact/hooks";
import type { Location } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import { type DryRun, fetchServerInfo, unpack } from "../client.ts";
import type { Reveal } from "../editor/editor.tsx";
import { Split } from "../parts/split.tsx";
import { type LocalFiles, readFiles } from "../project/local-files.ts";
import {
  baseName,
  fileOf,
  type Project,
  projectOf,
  withFiles,
  withParam,
  withProtocol,
  withText,
} from "../project/project.ts";
import { type Order, useDryRun } from "../project/use-dry-run.ts";
import { Results } from "../results/results.tsx";
import type { Selection } from "../results/view.ts";
import { FileTree } from "./file-tree.tsx";
import { Problems } from "./problems.tsx";
import { ProtocolList } from "./protocol-choice.tsx";
import { Settings } from "./settings.tsx";
import { SourcePane } from "./source-pane.tsx";
import { Toolbar } from "./toolbar.tsx";

interface Props {
  initial: Project;
  reopened: DryRun | undefined;
  onOpen: (files: LocalFiles) => void;
  /** The stored trace that the page shows, if it is one, and whether leaving would lose edits. */
  onState: (id: string | undefined, hasEdits: boolean) => void;
  onFailure: (message: string) => void;
}

export function Workbench({ initial, reopened, onOpen, onState, onFailure }: Props) {
  const [order, setOrder] = useState<Order>({ project: initial, store: true });
  const { project } = order;
  const { main } = project.options;
  const outcome = useDryRun(order, reopened);
  const { run } = outcome;
  const current = run?.project === project ? run : undefined;
  const [path, setPath] = useState(main);
  const [selection, setSelection] = useState<Selection>();
  const [reveal, setReveal] = useState<Reveal>();
  const [savedFiles, setSavedFiles] = useState(initial.files);
  /** Counts the times that files were added, which may replace the one in the editor. */
  const [additions, setAdditions] = useState(0);

  const change = (edit: (project: Project) => Project, store = false): void =>
    setOrder((earlier) => ({ project: edit(earlier.project), store }));
  const save = (): void => change((same) => same, true);

  useLayoutEffect(() => {
    if (run?.id) setSavedFiles(run.project.files);
  }, [run]);
  const hasEdits = project.files !== savedFiles;
  useLayoutEffect(() => onState(current?.id, hasEdits), [current?.id, hasEdits]);
  useLayoutEffect(() => {
    document.title = main ? `${baseName(main)} · lpdl` : "lpdl";
    return () => {
      document.title = "lpdl";
    };
  }, [main]);

  function show(at: Location, takesFocus = false): void {
    if (!project.files.has(fileOf(at.file))) return;
    setPath(fileOf(at.file));
    setReveal({ at, takesFocus });
  }

  function select(next: Selection | undefined): void {
    setSelection(next);
    if (next) show(next.at);
  }

  function choose(file: string, process?: string): void {
    change((earlier) => withProtocol(earlier, file, process), true);
    setPath(file);
    setSelection(undefined);
  }

  /** With `parameter`, the file also becomes its value. */
  async function add(source: LocalFiles, parameter?: string): Promise<void> {
    const added = await readFiles(source, (await fetchServerInfo()).upload);
    // Beside the protocol is where it looks for its modules and data.
    const folder = main?.slice(0, -baseName(main).length) ?? "";
    const placed = [...added].map(([name, bytes]) => [folder + name, bytes] as const);
    const { files, candidates } = projectOf(await unpack(withFiles(project, placed).files));
    change((earlier) => {
      const grown = { ...earlier, files, candidates };
      return parameter === undefined ? grown : withParam(grown, parameter, placed[0][0]);
    });
    setAdditions((count) => count + 1);
  }

  const fail = (error: unknown): void => onFailure(messageOf(error));

  return (
    <>
      <Toolbar project={project} run={current} onChoose={choose} onOpen={onOpen} onSave={save} onFailure={fail} />
      <main class="workbench">
        <aside class="sidebar" aria-label="Files and settings">
          <FileTree
            project={project}
            savedFiles={savedFiles}
            shown={path}
            onShow={setPath}
            onAdd={(files) => add(files).catch(fail)}
          />
          {main && (
            <Settings
              key={`${main} ${project.options.process}`}
              project={project}
              run={run}
              onChange={change}
              onUpload={(files, parameter) => add(files, parameter).catch(fail)}
            />
          )}
        </aside>
        {path === undefined ? (
          <ProtocolList project={project} onChoose={choose} />
        ) : (
          <Split>
            <section class="pane" aria-label="Source">
              <SourcePane
                key={additions}
                project={project}
                path={path}
                trace={current?.trace}
                reveal={reveal}
                onEdit={(text) => change((earlier) => withText(earlier, path, text))}
                onCursor={(at) => setSelection({ at })}
                onRun={() => choose(path)}
              />
            </section>
            {main ? (
              <Results outcome={outcome} selection={selection} onSelect={select} onRetry={() => change((same) => same)}>
                {run && <Problems run={run} onShow={(at) => show(at, true)} onChange={change} />}
              </Results>
            ) : (
              <ProtocolList project={project} onChoose={choose} />
            )}
          </Split>
        )}
      </main>
    </>
  );
}
