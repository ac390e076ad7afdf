import { CREATOR_ADDRESS } from "../address.ts";
import { fetchSamples } from "../client.ts";
import { Button } from "../parts/button.tsx";
import { Header } from "../parts/header.tsx";
import { Icon } from "../parts/icon.tsx";
import { Alert, Waiting } from "../parts/messages.tsx";
import { useAnswer } from "../parts/use-answer.ts";
import { type LocalFiles, pickFiles } from "../project/local-files.ts";
import { RunList } from "../runs/run-list.tsx";
import { EarlierTraces } from "./earlier-traces.tsx";

interface Props {
  onOpen: (files: LocalFiles) => void;
  onSample: (name: string) => void;
}

function Samples({ onSample }: Pick<Props, "onSample">) {
  const { value, failure } = useAnswer(fetchSamples, []);
  if (failure) return <Alert message={failure} />;
  if (!value) return <Waiting>Loading samples…</Waiting>;
  return (
    <div class="samples">
      {value.samples.map(({ name, description, files }) => (
        <button key={name} type="button" class="sample" onClick={() => onSample(name)}>
          <strong>
            <Icon name={files > 1 ? "folder" : "file"} />
            {name}
          </strong>
          <span>{description}</span>
        </button>
      ))}
    </div>
  );
}

export const Home = ({ onOpen, onSample }: Props) => (
  <>
    <Header
      actions={
        <a class="button plain" href={CREATOR_ADDRESS}>
          Labware creator
        </a>
      }
    />
    <main class="home">
      <h1>See what a protocol will do before it runs</h1>
      <p class="lead">A dry run lists every step, finds what is wrong, and spends no sample.</p>
      <div class="drop-zone">
        <Icon name="upload" />
        <h2>Drop a protocol here</h2>
        <p>A Python file, several files, a folder, or a zip of your lab's package</p>
        <div>
          <Button look="primary" onClick={() => pickFiles("files", onOpen)}>
            Choose files
          </Button>
          <Button onClick={() => pickFiles("folder", onOpen)}>Choose a folder</Button>
        </div>
      </div>
      <RunList />
      <h2>Samples</h2>
      <Samples onSample={onSample} />
      <h2>Earlier traces</h2>
      <EarlierTraces />
    </main>
  </>
);
