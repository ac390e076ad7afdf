// The flags of the worker's Node. V8 accepts the guest's code cache only under those that it was made with.
export const NODE_FLAGS: readonly string[] = [
  // isolated-vm needs this.
  "--no-node-snapshot",
  "--expose-gc",
  // Room for the default call depth many times over.
  "--stack-size=6000",
  "--min-semi-space-size=8",
  "--disallow-code-generation-from-strings",
  // Most dry runs end before optimising their code could pay. Later V8s have no such flag.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=700000"] : []),
];
