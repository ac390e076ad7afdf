import { useMemo } from "preact/hooks";
import type { Location } from "../../common/diagnostic.ts";
import type { Trace } from "../../trace/trace.ts";
import { Editor, type Reveal } from "../editor/editor.tsx";
import { Button } from "../parts/button.tsx";
import { Empty } from "../parts/messages.tsx";
import { saveFile } from "../project/local-files.ts";
import { baseName, contentOf, isPython, type Project } from "../project/project.ts";
import { cellsIn, NotebookCells } from "./notebook-cells.tsx";

interface Props {
  project: Project;
  path: string;
  trace: Trace | undefined;
  reveal: Reveal | undefined;
  onEdit: (text: string) => void;
  onCursor: (at: Location) => void;
  onRun: () => void;
}

export function SourcePane({ project, path, onRun, ...forEditor }: Props) {
  const bytes = project.files.get(path) ?? new Uint8Array();
  // From here on the editor holds the text.
  const content = useMemo(() => contentOf(path, bytes), [path]);
  const cells = useMemo(() => ("text" in content ? cellsIn(path, content.text) : undefined), [content]);
  const name = baseName(path);
  return (
    <>
      <div class="bar">
        <span class="path" title={path}>
          <span class="muted">{path.slice(0, -name.length)}</span>
          <strong>{name}</strong>
        </span>
        {"text" in content && !content.isEditable && <span class="muted">Read-only, as it is not UTF-8</span>}
        {cells && <span class="muted">Read-only; edit it in Jupyter</span>}
        {(isPython(path) || cells) && path !== project.options.main && (
          <Button look="quiet" icon="play" onClick={onRun}>
            Trace this file
          </Button>
        )}
        <Button
          look="quiet"
          icon="download"
          title={`Download ${name}`}
          onClick={() => saveFile(name, new Blob([bytes]))}
        />
      </div>
      {cells ? (
        <NotebookCells key={path} path={path} cells={cells} {...forEditor} />
      ) : "text" in content ? (
        <Editor path={path} {...content} {...forEditor} />
      ) : (
        <Empty title="This file cannot be shown">
          <p>
            {name}: {content.unreadable}.
          </p>
        </Empty>
      )}
    </>
  );
}
