import { realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import { type Command, Option } from "commander";
import { printable } from "../../trace/text/style.ts";
import { addSessionOptions, withSessionOptions } from "../session-options.ts";

/** The flags that were given, for a kernel that will start in some other folder. */
function flagsToKeep(kernel: Command): string[] {
  return kernel.options.flatMap((option) => {
    const name = option.attributeName();
    if (kernel.getOptionValueSource(name) !== "cli" || name === "connectionFile") return [];
    const isPath = /<(file|folder)>/.test(option.flags);
    const values = [kernel.getOptionValue(name)].flat().map((value) => (isPath ? resolve(value) : value));
    return values.map((value) => (value === true ? `${option.long}` : `${option.long}=${value}`));
  });
}

function addInstall(kernel: Command): void {
  let flags: string[] = [];
  // This hook comes before the one that replaces the name of a readings file with its content.
  kernel.hook("preSubcommand", () => {
    flags = flagsToKeep(kernel);
  });
  kernel
    .command("install")
    .description("tell Jupyter of this kernel, with the options that are given here")
    .configureHelp({ showGlobalOptions: true })
    .addOption(new Option("--user", "install it for this user (the default)").conflicts("prefix"))
    .option("--prefix <folder>", "install it in this folder's share/jupyter, such as that of a virtual environment")
    .option("--name <name>", "its name, to keep several with different options", "lpdl")
    .option("--display-name <text>", "what Jupyter's menus call it")
    .action(({ name, prefix, displayName }: { name: string; prefix?: string; displayName?: string }) =>
      withSessionOptions(kernel, async (options) => {
        const [{ installKernel }, { sessionJob }] = await Promise.all([
          import("../../cells/kernel/install.ts"),
          import("../../cells/options.ts"),
        ]);
        // A fault in the options is better found now than by a kernel that dies as it starts.
        sessionJob(options);
        const argv = [process.execPath, realpathSync(process.argv[1]), "kernel", "-f", "{connection_file}", ...flags];
        const purpose = options.instruments ? ` (drives ${basename(options.instruments.lab)})` : "";
        const folder = installKernel({ name, prefix, displayName: displayName ?? name + purpose, argv });
        process.stdout.write(`Installed the kernel ${name} in ${printable(folder)}\n`);
      }),
    );
}

export default function addCommand(program: Command): void {
  const command = program
    .command("kernel")
    .description("be a Jupyter kernel; `lpdl kernel install` tells Jupyter of it")
    .argument("[connection-file]", "the same as -f")
    .option("-f, --connection-file <file>", "the file that Jupyter starts a kernel with");
  addInstall(command);
  addSessionOptions(command).action(
    (named: string | undefined, { connectionFile = named }: { connectionFile?: string }) =>
      withSessionOptions(command, async (options) => {
        if (connectionFile === undefined)
          command.error(
            "error: Jupyter starts the kernel, with -f FILE. To tell Jupyter of it, run: lpdl kernel install",
          );
        else await (await import("../../cells/kernel/kernel.ts")).runKernel(connectionFile, options);
      }),
  );
}
