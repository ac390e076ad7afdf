import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { type LocalFiles, pickFiles } from "../project/local-files.ts";
import { baseName, type Files, type Project } from "../project/project.ts";

interface Props {
  project: Project;
  savedFiles: Files;
  shown: string | undefined;
  onShow: (path: string) => void;
  onAdd: (files: LocalFiles) => void;
}

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

/** The folders and files directly in a folder. A folder's path ends in a slash, and the top one is "". */
function entriesOf(folder: string, files: Files): string[] {
  const inside = [...files.keys()].filter((path) => path.startsWith(folder));
  const entries = new Set(inside.map((path) => path.slice(0, path.indexOf("/", folder.length) + 1 || undefined)));
  return [...entries].sort((a, b) => Number(b.endsWith("/")) - Number(a.endsWith("/")) || byName(a, b));
}

function Folder({ path, isAlone, tree }: { path: string; isAlone: boolean; tree: Props }) {
  const [isOpen, setIsOpen] = useState(isAlone);
  useLayoutEffect(() => {
    if (tree.shown?.startsWith(path)) setIsOpen(true);
  }, [tree.shown]);
  return (
    <>
      <button type="button" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
        <Icon name="chevron" />
        <span>{baseName(path.slice(0, -1))}</span>
      </button>
      {isOpen && <Entries folder={path} tree={tree} />}
    </>
  );
}

function FileEntry({ path, tree: { project, savedFiles, shown, onShow } }: { path: string; tree: Props }) {
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (path === shown) button.current?.scrollIntoView({ block: "nearest" });
  }, [shown]);
  return (
    <button ref={button} type="button" title={path} aria-current={path === shown} onClick={() => onShow(path)}>
      <Icon name={path === project.options.main ? "play" : "file"} />
      <span>{baseName(path)}</span>
      {project.files.get(path) !== savedFiles.get(path) && <i class="unsaved" title="Not saved" />}
    </button>
  );
}

function Entries({ folder, tree }: { folder: string; tree: Props }) {
  const entries = entriesOf(folder, tree.project.files);
  return (
    <ul>
      {entries.map((path) => (
        <li key={path}>
          {path.endsWith("/") ? (
            <Folder path={path} isAlone={entries.length === 1} tree={tree} />
          ) : (
            <FileEntry path={path} tree={tree} />
          )}
        </li>
      ))}
    </ul>
  );
}

export const FileTree = (tree: Props) => (
  <section class="files">
    <div class="bar">
      <h2>Files</h2>
      <Button
        look="quiet"
        icon="plus"
        title="Add files beside the protocol"
        onClick={() => pickFiles("files", tree.onAdd)}
      />
    </div>
    <nav aria-label="Files">
      <Entries folder="" tree={tree} />
    </nav>
  </section>
);
