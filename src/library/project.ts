// A folder to write protocols in: a first protocol and its lab, and what an editor needs.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { distFile, PACKAGE_FOLDER } from "../../sandbox/paths.ts";

/** It is hidden, so that Pyright does not check it as the user's code, and no protocol can import from it. */
export const EDITOR_FOLDER = ".lpdl-editor";
export const SCHEMA_HINT = `# yaml-language-server: $schema=${EDITOR_FOLDER}/lab.schema.json`;
/** Stubs have no source beside them, which Pyright would warn of at each import. */
export const PYRIGHT_SETTINGS = { stubPath: `${EDITOR_FOLDER}/stubs`, reportMissingModuleSource: "none" };
export const STARTER_FILES = ["protocol.py", "lab.yaml"];

/** False if something has that name already. */
function create(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** Gives the names of the files that were not there before. */
export function writeStarter(folder: string): string[] {
  mkdirSync(folder, { recursive: true });
  return STARTER_FILES.filter((name) => {
    const text = readFileSync(join(PACKAGE_FOLDER, "samples/starter", name), "utf8");
    return create(join(folder, name), name === "lab.yaml" ? `${SCHEMA_HINT}\n${text}` : text);
  });
}

/** Copies, which stay right when the project moves to another computer. Those of an earlier release are replaced. */
export function writeEditorFolder(folder: string): void {
  const stubs = join(folder, PYRIGHT_SETTINGS.stubPath);
  rmSync(stubs, { recursive: true, force: true });
  cpSync(distFile("stubs"), stubs, { recursive: true });
  cpSync(join(PACKAGE_FOLDER, "schemas/lab-1.json"), join(folder, EDITOR_FOLDER, "lab.schema.json"));
}

/** Writes pyrightconfig.json, unless the folder has settings for Pyright. Then it gives their file, if they lack ours. */
export function pointPyrightAtStubs(folder: string): { isCreated: boolean; toEdit?: string } {
  const textOf = (name: string): string =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "";
  // pyrightconfig.json would silence the settings in pyproject.toml.
  const isInProject =
    !existsSync(join(folder, "pyrightconfig.json")) && /^\[tool\.(based)?pyright/m.test(textOf("pyproject.toml"));
  const name = isInProject ? "pyproject.toml" : "pyrightconfig.json";
  const isCreated = !isInProject && create(join(folder, name), `${JSON.stringify(PYRIGHT_SETTINGS, null, 2)}\n`);
  return { isCreated, toEdit: textOf(name).includes(PYRIGHT_SETTINGS.stubPath) ? undefined : name };
}
