import { useEffect, useState } from "preact/hooks";
import { droppedFiles, type LocalFiles } from "../project/local-files.ts";
import { Icon } from "./icon.tsx";

/** Makes the whole window take dropped files. */
export function DropTarget({ onDrop }: { onDrop: (files: LocalFiles) => void }) {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const listen = (type: "dragover" | "dragleave" | "drop", act: (transfer: DataTransfer) => void): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          // Otherwise the editor would paste the file's text, and the browser would leave the page to show it.
          event.stopPropagation();
          event.preventDefault();
          setIsOver(type === "dragover" || (type === "dragleave" && event.relatedTarget !== null));
          act(event.dataTransfer);
        },
        { capture: true, signal: controller.signal },
      );
    listen("dragover", (transfer) => Object.assign(transfer, { dropEffect: "copy" }));
    listen("dragleave", () => {});
    listen("drop", (transfer) => onDrop(droppedFiles(transfer)));
    return () => controller.abort();
  }, [onDrop]);
  return isOver ? (
    <div class="drop-veil">
      <Icon name="upload" />
      Drop to open
    </div>
  ) : null;
}
