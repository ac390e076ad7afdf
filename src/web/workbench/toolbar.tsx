import { useEffect, useState } from "preact/hooks";
import type { TraceFormat } from "../../server/api.ts";
import { linkTo } from "../address.ts";
import { type DryRun, fetchServerInfo, renderRun } from "../client.ts";
import { Button } from "../parts/button.tsx";
import { Header } from "../parts/header.tsx";
import { Menu } from "../parts/menu.tsx";
import { useAnswer } from "../parts/use-answer.ts";
import { type LocalFiles, pickFiles, saveFile } from "../project/local-files.ts";
import { baseName } from "../project/project.ts";
import { RunButton } from "../runs/run-button.tsx";
import { type ChoiceProps, ProtocolSelect } from "./protocol-choice.tsx";

const FORMATS = new Map([
  ["json", { label: "Trace as JSON", extension: "json" }],
  ["text", { label: "Trace as text", extension: "txt" }],
  ["html", { label: "Trace as a web page", extension: "html" }],
  ["mermaid", { label: "Graph as Mermaid", extension: "mmd" }],
]);

interface Props extends ChoiceProps {
  /** Only a trace of the project as it is now. */
  run: DryRun | undefined;
  onOpen: (files: LocalFiles) => void;
  onSave: () => void;
  onFailure: (error: unknown) => void;
}

function CopyLink({ id }: { id: string }) {
  const [isCopied, setIsCopied] = useState(false);
  async function copy(): Promise<void> {
    const { href } = new URL(linkTo(id), location.href);
    try {
      await navigator.clipboard.writeText(href);
      setIsCopied(true);
      setTimeout(() => setIsCopied(false), 2000);
    } catch {
      // There is no clipboard for a page that another machine serves over plain HTTP.
      prompt("The link to this trace", href);
    }
  }
  return (
    <Button icon={isCopied ? "check" : "link"} onClick={copy}>
      {isCopied ? "Copied" : "Copy link"}
    </Button>
  );
}

export function Toolbar({ project, run, onChoose, onOpen, onSave, onFailure }: Props) {
  const server = useAnswer(fetchServerInfo, []).value;
  const formats = server?.formats ?? ["json"];
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onSave();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [onSave]);

  const downloadAs = (format: TraceFormat) => {
    const { label, extension } = FORMATS.get(format) ?? { label: `Trace as ${format}`, extension: format };
    const name = `${baseName(project.options.main ?? "").replace(/\.py$/i, "")}.trace.${extension}`;
    return { label, onChoose: () => run && renderRun(run, format).then((blob) => saveFile(name, blob), onFailure) };
  };

  const actions = (
    <>
      <Menu
        label="Open"
        icon="folder"
        items={[
          { label: "Files or a zip…", onChoose: () => pickFiles("files", onOpen) },
          { label: "A folder…", onChoose: () => pickFiles("folder", onOpen) },
          { label: "A sample or an earlier trace", onChoose: () => location.assign(linkTo(undefined)) },
        ]}
      />
      <Menu label="Download" icon="download" disabled={!run} items={formats.map(downloadAs)} />
      {server && server.runs !== "no-lab" && <RunButton project={project} isTraced={run !== undefined} />}
      {run?.id ? (
        <CopyLink id={run.id} />
      ) : (
        <Button
          look="primary"
          icon="link"
          title="Keep this version on the server, with a link (Ctrl+S)"
          disabled={!project.options.main}
          onClick={onSave}
        >
          Save trace
        </Button>
      )}
    </>
  );
  return (
    <Header actions={actions}>
      {project.options.main && <ProtocolSelect project={project} onChoose={onChoose} />}
    </Header>
  );
}
