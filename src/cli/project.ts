// What `lpdl init` and `lpdl stubs` do and say.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { fileFaultOf } from "../common/errors.ts";
import {
  EDITOR_FOLDER,
  PYRIGHT_SETTINGS,
  pointPyrightAtStubs,
  SCHEMA_HINT,
  STARTER_FILES,
  writeEditorFolder,
  writeStarter,
} from "../library/project.ts";
import { printable } from "../trace/text/style.ts";

function writeAndTell(command: Command, folder: string, write: () => string[]): void {
  try {
    process.stdout.write(`${write().map(printable).join("\n")}\n`);
  } catch (error) {
    command.error(printable(`error: cannot write in ${folder}: ${fileFaultOf(error)}`));
  }
}

const report = (folder: string, name: string, isWritten: boolean): string =>
  isWritten ? `Wrote ${join(folder, name)}` : `Kept  ${join(folder, name)}, which was already there`;

function setUpPyright(folder: string): string[] {
  const { isCreated, toEdit } = pointPyrightAtStubs(folder);
  if (toEdit === undefined) return isCreated ? [report(folder, "pyrightconfig.json", true)] : [];
  const settings = Object.entries(PYRIGHT_SETTINGS).map(([key, value]) =>
    toEdit.endsWith(".toml") ? `  ${key} = "${value}"` : `  "${key}": "${value}",`,
  );
  return [
    "",
    `For your editor to complete lpdl's names, add these to Pyright's settings in ${join(folder, toEdit)}:`,
    ...settings,
  ];
}

/** Double quotes are the ones that every shell knows. */
const forShell = (path: string): string => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);

export const init = (command: Command, folder: string): void =>
  writeAndTell(command, folder, () => {
    const written = writeStarter(folder);
    const isEditorNew = !existsSync(join(folder, EDITOR_FOLDER));
    if (isEditorNew) writeEditorFolder(folder);
    return [
      ...STARTER_FILES.map((name) => report(folder, name, written.includes(name))),
      report(folder, EDITOR_FOLDER, isEditorNew),
      ...setUpPyright(folder),
      "",
      "Next:",
      ...(resolve(folder) === process.cwd() ? [] : [`  cd ${forShell(folder)}`]),
      "  lpdl trace protocol.py --lab lab.yaml   # what it will do; --watch repeats it as you edit",
      "  lpdl plan protocol.py --lab lab.yaml    # when each step happens",
      `  lpdl run protocol.py --lab lab.yaml     # do it${written.includes("lab.yaml") ? ", on simulators" : ""}`,
    ];
  });

export const stubs = (command: Command, folder: string): void =>
  writeAndTell(command, folder, () => {
    writeEditorFolder(folder);
    return [
      report(folder, EDITOR_FOLDER, true),
      ...setUpPyright(folder),
      "",
      "For completion in a lab file in that folder, make this its first line:",
      `  ${SCHEMA_HINT}`,
    ];
  });
