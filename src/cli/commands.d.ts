/** Made by the build: each file of `commands/`, which adds its command to the program. */
declare module "lpdl:commands" {
  const commands: Record<string, (program: import("commander").Command) => void>;
  export default commands;
}
