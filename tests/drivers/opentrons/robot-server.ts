// A robot's HTTP API on loopback. It checks each request against the vendor's schemas, and keeps the robot's rules on ids.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Ajv } from "ajv";
import type { Json, Params } from "../../../src/lab/records.ts";

const vendors = (path: string) =>
  JSON.parse(readFileSync(createRequire(import.meta.url).resolve(`@opentrons/shared-data/${path}`), "utf8"));
const ajv = new Ajv({ strict: false, validateSchema: false, validateFormats: false });
const { definitions, oneOf } = vendors("command/schemas/10.json");
ajv.addSchema({ definitions }, "command").addSchema(vendors("labware/schemas/2.json"), "labware");
const SCHEMA_OF = new Map<string, string>(
  oneOf.map(({ $ref }: { $ref: string }) => [
    definitions[$ref.split("/")[2]].properties.commandType.default,
    `command${$ref}`,
  ]),
);

export interface Command {
  id: string;
  key?: string;
  intent?: string;
  commandType: string;
  params: Params;
  status: string;
  result?: Json;
  error?: Json;
}

class Run {
  current = true;
  status = "idle";
  readonly commands: Command[] = [];
  readonly labware: Params[] = [];
  readonly modules: Params[] = [];
  readonly pipettes: Json[] = [];
  readonly definitions: string[] = [];
  constructor(
    readonly id: string,
    readonly labwareOffsets: Json[],
  ) {}
}

/** Without a cursor, a page starts at the command that is running, or else is the last. */
function pageOf(commands: Command[], query: URLSearchParams) {
  const [length, running] = [Number(query.get("pageLength")), commands.findIndex(({ status }) => status === "running")];
  const cursor = Math.max(0, Number(query.get("cursor") ?? (running < 0 ? commands.length - length : running)));
  return { data: commands.slice(cursor, cursor + length), meta: { cursor, totalLength: commands.length } };
}

class Refusal {
  constructor(
    readonly status: number,
    readonly detail: string,
  ) {}
}

const MODELS = [
  "temperatureModuleV2",
  "thermocyclerModuleV2",
  "heaterShakerModuleV1",
  "magneticModuleV2",
  "absorbanceReaderV1",
];
const serialOf = (model: Json) => `serial of ${String(model).replace(/V\d$/, "")}`;
const fixtures = (pairs: string) =>
  pairs.split(" ").map((pair) => ({ cutoutId: `cutout${pair.split(":")[0]}`, cutoutFixtureId: pair.split(":")[1] }));
const DECKS = {
  "OT-2": fixtures(
    `${Array.from({ length: 11 }, (_, index) => `${index + 1}:singleStandardSlot`).join(" ")} 12:fixedTrashSlot`,
  ),
  Flex: fixtures(
    "A1:singleLeftSlot B1:singleLeftSlot C1:singleLeftSlot D1:singleLeftSlot A2:singleCenterSlot B2:singleCenterSlot C2:singleCenterSlot " +
      "D2:singleCenterSlot A3:trashBinAdapter B3:stagingAreaRightSlot C3:singleRightSlot D3:wasteChuteRightAdapterNoCover",
  ),
};

export class RobotServer {
  port = 0;
  readonly runs: Run[] = [];
  /** Each POST as `[last part of its path, data]`. */
  readonly posts: [string, Params][] = [];
  /** Commands outside any run. */
  readonly stateless: Command[] = [];
  /** Requests that a real robot would refuse or fail. */
  readonly objections: string[] = [];
  mounts = ["left", "right", "extension"];
  software = "8.2.0";
  door = "closed";
  isShaking = false;
  /** Sees each command once it is accepted. It can change its status, or break the connection. */
  onCommand: (command: Command, response: ServerResponse) => void = () => {};
  private readonly server = createServer((request, response) => this.answer(request, response));

  constructor(private readonly type: keyof typeof DECKS) {}

  get commands(): Command[] {
    return this.runs.flatMap(({ commands }) => commands);
  }

  get types(): string[] {
    return this.commands.map(({ commandType }) => commandType);
  }

  async start(): Promise<this> {
    await once(this.server.listen(this.port, "127.0.0.1"), "listening");
    this.port = (this.server.address() as AddressInfo).port;
    return this;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  addRun(offsets: Json[] = []): Run {
    for (const run of this.runs) run.current = false;
    this.runs.push(new Run(`run-${this.runs.length + 1}`, offsets));
    return this.runs[this.runs.length - 1];
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname, searchParams } = new URL(`${request.url}`, "http://robot");
    const parts = pathname.split("/").slice(1);
    const body = await text(request);
    try {
      if (!request.headers["opentrons-version"]) throw new Refusal(422, "the version header is missing");
      const data = request.method === "GET" ? this.get(parts) : this.post(parts, JSON.parse(body).data, response);
      const isList = parts[2] === "commands" && Array.isArray(data);
      response
        .writeHead(request.method === "GET" ? 200 : 201)
        .end(JSON.stringify(parts[0] === "health" ? data : isList ? pageOf(data, searchParams) : { data }));
    } catch (error) {
      const { status = 500, detail = String(error) } = error as Refusal;
      this.objections.push(detail);
      response.writeHead(status).end(JSON.stringify({ errors: [{ title: "Refused", detail }] }));
    }
  }

  private runNamed(id: string): Run {
    const run = this.runs.find((one) => one.id === id);
    if (!run) throw new Refusal(404, `Run ${id} not found.`);
    return run;
  }

  private get([first, id, part, commandId]: string[]): unknown {
    const model = this.type === "Flex" ? "OT-3 Standard" : "OT-2 Standard";
    if (first === "health")
      return { name: "bench", robot_model: model, robot_serial: "R1", api_version: this.software, fw_version: "55" };
    if (first === "instruments") return this.mounts.map((mount) => ({ mount, serialNumber: `${mount}-1` }));
    if (first === "deck_configuration") return { cutoutFixtures: DECKS[this.type] };
    if (first === "robot") return { status: this.door, doorRequiredClosedForProtocol: true };
    if (first === "modules")
      return MODELS.map((moduleModel) => {
        const data = moduleModel.startsWith("heater")
          ? { speedStatus: this.isShaking ? "holding at target" : "idle" }
          : { lidStatus: "open" };
        return { id: `id of ${moduleModel}`, moduleModel, serialNumber: serialOf(moduleModel), data };
      });
    if (!id) return this.runs.map(({ id, current, status }) => ({ id, current, status }));
    const { commands, ...run } = this.runNamed(id);
    if (!part) return run;
    return commandId
      ? commands.find((one) => one.id === commandId)
      : commands.map(({ result: _, ...summary }) => summary);
  }

  private post([first, id, part]: string[], data: Params, response: ServerResponse): unknown {
    this.posts.push([part ?? first, data]);
    if (first === "runs" && !id) return this.addRun(data.labwareOffsets as Json[]);
    const run = first === "runs" ? this.runNamed(id) : undefined;
    if (run && !run.current) throw new Refusal(409, `Run ${id} is not the current run`);
    if (part === "labware_offsets") return run?.labwareOffsets.push(data);
    const schema = part === "labware_definitions" ? "labware" : SCHEMA_OF.get(String(data.commandType));
    if (!schema || !ajv.validate(schema, data)) throw new Refusal(422, `${data.commandType}: ${ajv.errorsText()}`);
    if (schema === "labware")
      return run?.definitions.push(`${data.namespace}/${(data.parameters as Params).loadName}/${data.version}`);
    const list = run?.commands ?? this.stateless;
    const command = { ...data, id: `command-${list.length + 1}`, status: "succeeded" } as unknown as Command;
    list.push(command);
    const detail = run && this.apply(run, command);
    if (detail) {
      this.objections.push(detail);
      Object.assign(command, { status: "failed", error: { detail } });
    }
    this.onCommand(command, response);
    return command;
  }

  /** Gives the reason if the command fails. */
  private apply(run: Run, command: Command): string | undefined {
    const { commandType, params, intent } = command;
    const { labwareId, moduleId, pipetteId, location, newLocation } = params;
    if (intent !== "setup") return "it would wait until the run is played";
    if (commandType === "waitForResume" || params.strategy === "manualMoveWithPause")
      return "a paused run takes no set-up commands";
    const place = JSON.stringify(location ?? newLocation);
    const isThere = (one: Params) => JSON.stringify(one.location) === place;
    if (place !== '"offDeck"' && !place?.includes("Chute") && [...run.labware, ...run.modules].some(isThere))
      return `${place} is occupied`;
    if (commandType === "loadPipette") run.pipettes.push(pipetteId);
    if (commandType === "loadModule")
      run.modules.push({ id: moduleId, location, serialNumber: serialOf(params.model) });
    if (commandType === "loadLabware") {
      const definitionUri = `${params.namespace}/${params.loadName}/${params.version}`;
      if (params.namespace !== "opentrons" && !run.definitions.includes(definitionUri))
        return `${definitionUri} is not defined`;
      run.labware.push({ id: labwareId, location, definitionUri });
    }
    const piece = run.labware.find(({ id }) => id === labwareId);
    if (labwareId !== undefined && !piece) return `labware ${labwareId} is not loaded`;
    if (moduleId !== undefined && !run.modules.some(({ id }) => id === moduleId))
      return `module ${moduleId} is not loaded`;
    if (pipetteId !== undefined && !run.pipettes.includes(pipetteId)) return `pipette ${pipetteId} is not loaded`;
    if (piece && newLocation) piece.location = newLocation;
    if (/Shake(Speed|r)$/.test(commandType)) this.isShaking = commandType.endsWith("Speed");
    if (commandType === "absorbanceReader/read") command.result = { data: { 450: { A1: 0.25 } } };
    return undefined;
  }
}
