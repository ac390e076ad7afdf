// surface.txt lists what users' programs may rely on. A line may be added, with `npm run promise`, and never removed.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, onTestFinished, test } from "vitest";
import { DIAGNOSTIC_CODES } from "../../src/common/diagnostic.ts";
import { jsonOf, Rig } from "../server/support.ts";
import { ROOT } from "../support/run.ts";

const SURFACE = join(import.meta.dirname, "surface.txt");

function* exportsOf(file: string): Generator<string> {
  const source = readFileSync(file, "utf8");
  for (const [, other] of source.matchAll(/^export \* from "(.+)"/gm)) yield* exportsOf(join(file, "..", other));
  for (const [, name] of source.matchAll(/^export (?:async )?(?:function|const|class|interface|type) (\w+)/gm))
    yield `export ${name}`;
  for (const [, names] of source.matchAll(/^export (?:type )?\{([^}]+)\}/gm))
    for (const name of names.split(",")) if (name.trim()) yield `export ${name.trim().split(" ").at(-1)}`;
}

function* flagsOf(command: Command, path: string): Generator<string> {
  yield `command ${path} ${command.registeredArguments.map((one) => (one.required ? "<>" : "[]") + (one.variadic ? "..." : "")).join(" ")}`.trim();
  for (const { long, required, argChoices = [], envVar } of command.options) {
    yield `flag ${path} ${long}${required ? " <>" : ""}`;
    for (const choice of argChoices) yield `choice ${path} ${long} ${choice}`;
    if (envVar) yield `variable ${envVar}`;
  }
  for (const inner of command.commands) yield* flagsOf(inner, `${path} ${inner.name()}`);
}

/** Each field with its type, and each value of an enumeration. Definitions are listed once, under their own names. */
function* fieldsOf(schema, path: string): Generator<string> {
  if (typeof schema !== "object") return;
  for (const type of [schema.type ?? schema.$ref?.split("/").at(-1) ?? []].flat()) yield `${path} is ${type}`;
  for (const value of schema.enum ?? ("const" in schema ? [schema.const] : []))
    yield `${path} may be ${JSON.stringify(value)}`;
  for (const name of schema.required ?? []) yield `${path} has ${name}`;
  for (const [name, field] of Object.entries(schema.properties ?? {})) yield* fieldsOf(field, `${path}.${name}`);
  for (const [name, part] of Object.entries(schema.$defs ?? {})) yield* fieldsOf(part, `${path} ${name}`);
  for (const option of [...(schema.anyOf ?? []), ...(schema.oneOf ?? [])]) yield* fieldsOf(option, path);
  yield* fieldsOf(schema.items, `${path}[]`);
  yield* fieldsOf(schema.additionalProperties, `${path}.*`);
}

async function routes(): Promise<string[]> {
  const rig = new Rig();
  onTestFinished(() => rig.dismantle());
  const { paths } = await jsonOf<{ paths }>((await rig.serve("--workers", "1")).ask("/openapi.json"));
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], responses }]) => {
      const route = `route ${method.toUpperCase()} ${path}`;
      const successes = Object.keys(responses).filter((status) => status < "300");
      return [
        ...successes.map((status) => `${route} answers ${status}`),
        ...parameters.map(({ name }) => `${route} takes ${name}`),
      ];
    }),
  );
}

test("all that was promised is still there, and all that is there is promised", async () => {
  const program = new Command("lpdl");
  for (const file of readdirSync(join(ROOT, "src/cli/commands")))
    (await import(join(ROOT, "src/cli/commands", file))).default(program);
  const schemas = readdirSync(join(ROOT, "schemas")).flatMap((file) => [
    ...fieldsOf(JSON.parse(readFileSync(join(ROOT, "schemas", file), "utf8")), `schema ${file}`),
  ]);
  const present = new Set([
    ...exportsOf(join(ROOT, "src/index.ts")),
    ...Object.keys(await import(join(ROOT, "dist/index.js"))).map((name) => `value ${name}`),
    ...flagsOf(program, "lpdl"),
    ...(await routes()),
    ...schemas,
    ...DIAGNOSTIC_CODES.map((code) => `code ${code}`),
  ]);
  const promised = new Set(readFileSync(SURFACE, "utf8").split("\n").filter(Boolean));
  expect([...promised].filter((line) => !present.has(line))).toEqual([]);
  if (process.env.LPDL_PROMISE) writeFileSync(SURFACE, `${[...present].sort().join("\n")}\n`);
  else
    expect(
      [...present].filter((line) => !promised.has(line)),
      "npm run promise adds these",
    ).toEqual([]);
});
