// Answers a protocol's requests for labware definitions. Nothing is read until the first.
import { posix } from "node:path";
import { isLabwareFileName } from "../src/lab/definitions/folder.ts";
import { type NamedBytes, readJson } from "../src/lab/definitions/json-file.ts";
import { LabwareError } from "../src/lab/definitions/problems.ts";
import { customLabware, LabwareShelf, type ShelvedLabware } from "../src/lab/definitions/shelf.ts";
import type { Host, LabwareAnswer } from "../src/python/core/host.ts";
import { VisibleFiles } from "./files.ts";
import type { Job } from "./messages.ts";

function stockShelf(job: Job, read: LabwareAnswer["files"]): LabwareShelf {
  const folders = job.labwareFolders ?? [];
  const visible = new VisibleFiles({ ...job, roots: [...job.roots, ...folders] });
  const files: NamedBytes[] = [];
  for (const folder of folders) {
    for (const path of visible
      .list(folder)
      .filter(isLabwareFileName)
      .map((entry) => `${folder}/${entry}`)) {
      if (visible.kindOf(path) !== "file") continue;
      const name = posix.join(job.mainName, "..", posix.relative(posix.dirname(job.mainPath), path));
      const file = visible.readData(path);
      if ("fault" in file) throw new LabwareError(`cannot read ${name}: ${file.fault}`);
      read.push([name, file.sha256]);
      files.push({ name, bytes: Buffer.from(file.latin1, "latin1") });
    }
  }
  return new LabwareShelf(files);
}

function givenLabware(text: string): ShelvedLabware {
  const name = "the definition";
  return customLabware(name, readJson({ name, bytes: Buffer.from(text) }));
}

const forRobot = ({ definition, source, isCustom }: ShelvedLabware) => ({
  definition,
  parameters: source.parameters,
  custom: isCustom ? source : undefined,
});

export function labwareFinder(job: Job): Host["findLabware"] {
  let shelf: LabwareShelf | undefined;
  return ({ loadName, file, ...choice }) => {
    const files: LabwareAnswer["files"] = [];
    try {
      if (file !== undefined) return { ...forRobot(givenLabware(String(file))), files };
      shelf ??= stockShelf(job, files);
      const found = shelf.findWithSource(String(loadName), choice);
      return { ...(choice.catalogueVersion ? forRobot(found) : { definition: found.definition }), files };
    } catch (error) {
      if (!(error instanceof LabwareError)) throw error;
      return { fault: error.message, files };
    }
  };
}
