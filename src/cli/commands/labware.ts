import { type Command, InvalidArgumentError } from "commander";
import { collect, formatOption } from "../options.ts";

const actions = () => import("../labware/actions.ts");

function version(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

const withFolders = (command: Command): Command =>
  command.option("--labware <dir>", "a folder of custom definitions; may be repeated (default: ./labware)", collect);

export default function addCommand(program: Command): void {
  const labware = program.command("labware").description("list, show, check and create labware definitions");
  withFolders(labware.command("list"))
    .description("list the catalogue and custom definitions")
    .argument("[word...]", "list only labware whose names, category, brand or tags have every word")
    .addOption(formatOption(["text", "json"]))
    .action(async (words, options) => (await actions()).list(words, options));
  withFolders(labware.command("show"))
    .description("describe or draw one definition")
    .argument("<labware>", "a load name, or a .json file")
    .option("--namespace <name>", "the namespace to look in")
    .option("--labware-version <n>", "the definition's version (default: the newest)", version)
    .addOption(formatOption(["text", "json", "svg"]))
    .action(async (name, options) => (await actions()).show(name, options));
  labware
    .command("check")
    .description("find faults in definitions")
    .argument("<file...>", "definitions, or folders of them")
    .addOption(formatOption(["text", "json"]))
    .action(async (paths, options) => (await actions()).check(paths, options));
  labware
    .command("create")
    .description("print a definition built from measurements")
    .argument("<options.json>", "the options of a regular or an irregular labware")
    .addOption(formatOption(["json", "svg"]).default("json"))
    .action(async (path, options) => (await actions()).create(path, options));
}
