// A notebook as its code cells. Places in it are named as in `assay.ipynb:cell 3`, so each cell has an editor of that name.
import type { ComponentProps } from "preact";
import { type CodeCell, codeCellsOf, isNotebook } from "../../dialects/cells/notebook-format.ts";
import { Editor } from "../editor/editor.tsx";

/** More editors than this would make the page slow. */
const MOST_CELLS = 200;

/** Undefined for any other file, and for a notebook that is better shown as its JSON, such as a broken one. */
export function cellsIn(path: string, text: string): CodeCell[] | undefined {
  const cells = isNotebook(path) ? codeCellsOf(path, text) : undefined;
  return Array.isArray(cells) && cells.length > 0 && cells.length <= MOST_CELLS ? cells : undefined;
}

type Props = Omit<ComponentProps<typeof Editor>, "text" | "isEditable"> & { cells: CodeCell[] };

export const NotebookCells = ({ cells, path, ...forEditor }: Props) => (
  <div class="notebook">
    {cells.map(({ number, code }) => (
      <section key={number} class={forEditor.reveal?.at.file === `${path}:cell ${number}` ? "revealed" : undefined}>
        <h3 class="muted">Cell {number}</h3>
        <Editor {...forEditor} path={`${path}:cell ${number}`} text={code} isEditable={false} />
      </section>
    ))}
  </div>
);
