import { sharedPool } from "../../sandbox/pool.ts";

// Starting the worker is most of a dry run, so it begins before anything else is loaded.
if (["trace", "check", "plan", "run"].includes(process.argv[2])) sharedPool.warm(1);

const program = ["trace", "check"].includes(process.argv[2]) ? import("lpdl:quick-program") : import("./program.ts");
program.then(({ runProgram }) => runProgram(process.argv)).finally(() => sharedPool.close());
