/** Made by the build: each file of `commands/`, which adds its command to the program. */
declare module "lpdl:commands" {
  const commands: Record<string, (program: import("commander").Command) => void>;
  export default commands;
}

/** The program, built with only the commands that must answer at once. */
declare module "lpdl:quick-program" {
  export const runProgram: typeof import("./program.ts").runProgram;
}
