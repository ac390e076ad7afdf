/** Made by the build: each `modules/NAME.ts` and `modules/NAME/index.ts`, loaded when it is first imported. */
declare module "lpdl:native-modules" {
  const modules: Record<string, import("./imports/importer.ts").NativeModule>;
  export default modules;
}
