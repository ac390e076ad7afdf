import { useState } from "preact/hooks";
import { linkToRun } from "../address.ts";
import { Button } from "../parts/button.tsx";
import type { Project } from "../project/project.ts";
import { startRun } from "./client.ts";
import { LabDialog } from "./lab-dialog.tsx";

/** `isTraced`: the page shows the dry run of the project as it is now. */
export function RunButton({ project, isTraced }: { project: Project; isTraced: boolean }) {
  const [isAsking, setIsAsking] = useState(false);
  const { main = "", lab, params = {} } = project.options;
  const given = Object.entries(params).map(([name, value]) => `${name} = ${value}`);

  async function start(): Promise<void> {
    const { id } = await startRun(project);
    setIsAsking(false);
    location.assign(linkToRun(id));
  }

  return (
    <>
      <Button icon="play" disabled={!isTraced} onClick={() => setIsAsking(true)}>
        Run…
      </Button>
      {isAsking && (
        <LabDialog verb="Run" file={main} onConfirm={start} onClose={() => setIsAsking(false)}>
          {given.length > 0 && `With ${given.join(", ")}. `}
          It is dry-run and planned on this lab{lab && `, not on ${lab},`} and starts only if that finds no error.
        </LabDialog>
      )}
    </>
  );
}
