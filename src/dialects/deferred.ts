// What most protocols never need. `require` holds each back until its first use, and the build makes it a script of its own.
export const deferred = {
  linq: (): typeof import("./linq/module.ts") => require("./linq/module.ts"),
  liquids: (): typeof import("./liquids/module.ts") => require("./liquids/module.ts"),
  biohit: (): typeof import("./biohit/module.ts") => require("./biohit/module.ts"),
  foresight: (): typeof import("./pythonlab/rehearsal.ts") => require("./pythonlab/rehearsal.ts"),
  session: (): typeof import("./cells/session.ts") => require("./cells/session.ts"),
};
