// One connection to a SiLA server: its features, and calls to their commands and properties.
import { messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import type { Json, Params } from "../../lab/records.ts";
import { DeviceFault } from "../driver.ts";
import { quoted } from "../remote.ts";
import { type Channel, LARGEST_MESSAGE_MIB } from "./channel.ts";
import { CallError } from "./errors.ts";
import { resultOf } from "./execution.ts";
import { type Element, Feature, type Member, type MemberKind } from "./feature.ts";
import { elementsFromWire } from "./from-wire.ts";
import { decode, encode } from "./messages.ts";
import { elementsToWire } from "./to-wire.ts";

const CORE = "/sila2.org.silastandard.core.silaservice.v1.SiLAService";
const DOWNLOAD = "/sila2.org.silastandard.BinaryDownload";
const CHUNK_BYTES = 2 ** 20;
const TEXT: Element[] = [{ name: "Text", type: { kind: "String" } }];
const TEXTS: Element[] = [{ name: "Text", type: { kind: "List", item: { kind: "String" } } }];
const IDENTITY = { name: "Name", type: "Type", version: "Version", vendor: "VendorURL" };
const CANCEL = "org.silastandard/core.commands/CancelController/v1";

export interface Watch {
  signal?: AbortSignal;
  /** How long a command that is not observable may take. */
  seconds?: number;
}

export const bodyFor = ({ name, parameters }: Member, values: Params): Buffer =>
  encode(parameters, elementsToWire(parameters, values, name));

export class Server {
  private uuid = "";
  private implemented: string[] = [];
  private readonly members = new Map<string, Member>();
  private readonly features = new Map<string, Feature>();
  /** `affects` and `errors` are fully qualified and in lower case, as SiLA compares them. */
  private readonly metadata: { header: string; value: Buffer; affects: string[]; errors: string[] }[] = [];
  /** Commands that were stopped, and the requests to cancel them. */
  private readonly stopping: Promise<unknown>[] = [];

  constructor(private readonly channel: Channel) {}

  async identify(): Promise<Params> {
    // Not repeated, so that a wrong address or certificate shows at once.
    [this.uuid] = await this.texts(TEXT, await this.channel.send({ path: `${CORE}/Get_ServerUUID` }));
    const identity: Params = { uuid: this.uuid };
    for (const [key, property] of Object.entries(IDENTITY))
      [identity[key]] = await this.texts(TEXT, await this.channel.query({ path: `${CORE}/Get_Server${property}` }));
    this.implemented = await this.texts(TEXTS, await this.channel.query({ path: `${CORE}/Get_ImplementedFeatures` }));
    if (this.implemented.includes(CANCEL)) await this.load("Command", `${CANCEL}.CancelCommand`);
    return identity;
  }

  /** `name` is Feature.Name, where the feature may be fully qualified. */
  async load(kind: MemberKind, name: string): Promise<Member> {
    const dot = name.lastIndexOf(".");
    const [feature, short] = [await this.feature(name.slice(0, dot)), name.slice(dot + 1)];
    const member = readable(feature.identifier, () => feature.member(kind, short));
    if (!member) {
      const names = feature.namesOf(kind);
      const hint = didYouMean(short, names) || `. It has ${names.join(", ") || "none"}`;
      throw new Error(`${feature.name} has no ${kind.toLowerCase()} '${short}'${hint}`);
    }
    this.members.set(`${kind} ${name}`, member);
    return member;
  }

  /** One that has been loaded. */
  member(kind: MemberKind, name: string): Member {
    const member = this.members.get(`${kind} ${name}`);
    if (!member) throw new Error(`${name} has not been loaded`);
    return member;
  }

  /** From now on, sends this item with each call that the server says it affects. */
  async addMetadata(name: string, value: Json): Promise<void> {
    const member = await this.load("Metadata", name);
    const path = `${member.feature.service}/Get_FCPAffectedByMetadata_${member.name}`;
    const affects = await this.texts(TEXTS, await this.channel.query({ path }));
    this.metadata.push({
      header: `sila-${member.identifier.replaceAll("/", "-").toLowerCase()}-bin`,
      value: bodyFor(member, { [member.name]: value }),
      affects: affects.map((identifier) => identifier.toLowerCase()),
      errors: member.feature.metadataErrors().map((identifier) => identifier.toLowerCase()),
    });
  }

  async read(property: Member, signal?: AbortSignal): Promise<Params> {
    const { feature, name, isObservable } = property;
    const path = `${feature.service}/${isObservable ? "Subscribe" : "Get"}_${name}`;
    try {
      const answer = await this.channel.query({ path, headers: this.headersFor(property), signal }, isObservable);
      return await this.values(property.responses, answer);
    } catch (error) {
      throw new DeviceFault(`${name}: ${quoted(messageOf(error))}`, "none");
    }
  }

  /** Sends the command once, and waits for its end. */
  run(command: Member, body: Buffer, watch: Watch = {}): Promise<Params> {
    const running = this.carryOut(command, body, watch);
    const onAbort = () => this.stopping.push(running.catch(() => {}));
    watch.signal?.addEventListener("abort", onAbort);
    return running.finally(() => watch.signal?.removeEventListener("abort", onAbort));
  }

  private async carryOut(command: Member, body: Buffer, { signal, seconds }: Watch): Promise<Params> {
    const path = `${command.feature.service}/${command.name}`;
    const headers = this.headersFor(command);
    let stage: "unsent" | "sent" | "accepted" | "done" = "unsent";
    let progress = "";
    try {
      // A call that fails does not say whether it left. After this query, a server that is down is known to have got nothing.
      const [uuid] = await this.texts(TEXT, await this.channel.query({ path: `${CORE}/Get_ServerUUID`, signal }));
      if (uuid !== this.uuid) throw new Error(`another server, ${uuid}, now has this address`);
      signal?.throwIfAborted();
      stage = "sent";
      // The confirmation is awaited even after a stop, because only it allows the command to be cancelled.
      let answer = await this.channel.send({ path, body, headers, ...(!command.isObservable && { seconds, signal }) });
      stage = "accepted";
      if (command.isObservable) {
        const execution =
          decode<{ execution: { value: string } | null }>("Confirmation", answer).execution?.value ?? "";
        const note = (fraction: number) => {
          progress = ` at ${Math.round(100 * fraction)} %`;
        };
        answer = await resultOf(this.channel, path, execution, note, signal).catch((error) => {
          if (signal?.aborted) this.cancel(execution);
          throw error;
        });
      }
      stage = "done";
      return await this.values(command.responses, answer);
    } catch (error) {
      const isUntouched = stage === "unsent" || (stage === "sent" && this.isRefusal(error));
      const when = stage === "done" ? " has finished, but its response cannot be read" : progress;
      throw new DeviceFault(`${command.name}${when}: ${quoted(messageOf(error))}`, isUntouched ? "none" : "unknown");
    }
  }

  /** Resolves when the server has answered each request to cancel. */
  async settle(): Promise<void> {
    while (this.stopping.length > 0) await this.stopping.shift();
  }

  close(): void {
    this.channel.close();
  }

  private cancel(execution: string): void {
    if (!this.implemented.includes(CANCEL)) return;
    const command = this.member("Command", `${CANCEL}.CancelCommand`);
    const ask = async () => this.run(command, bodyFor(command, { CommandExecutionUUID: execution }));
    // The step's effect is reported as unknown either way.
    this.stopping.push(ask().catch(() => {}));
  }

  private isRefusal(error: unknown): boolean {
    if (!(error instanceof CallError)) return false;
    const identifier = error.identifier?.toLowerCase() ?? "";
    return error.kind === "refused" || this.metadata.some(({ errors }) => errors.includes(identifier));
  }

  private headersFor({ identifier, feature }: Member): Map<string, Buffer> {
    const names = [identifier.toLowerCase(), feature.identifier.toLowerCase()];
    const items = this.metadata.filter(({ affects }) => names.some((name) => affects.includes(name)));
    return new Map(items.map(({ header, value }) => [header, value]));
  }

  private async feature(name: string): Promise<Feature> {
    const shortNames = this.implemented.map((identifier) => identifier.split("/")[2] ?? "");
    const found = this.implemented.filter(
      (identifier, index) => shortNames[index] === name || identifier === name || identifier.startsWith(`${name}/v`),
    );
    if (found.length === 0) {
      const hint = didYouMean(name, shortNames) || `. It has ${shortNames.join(", ")}`;
      throw new Error(`the server has no feature '${name}'${hint}`);
    }
    if (found.length > 1) throw new Error(`the server has ${found.join(" and ")}; write one of them in full`);
    const [identifier] = found;
    let feature = this.features.get(identifier);
    if (!feature) {
      const body = encode(TEXT, elementsToWire(TEXT, { Text: identifier }, name));
      const [xml] = await this.texts(TEXT, await this.channel.query({ path: `${CORE}/GetFeatureDefinition`, body }));
      feature = readable(identifier, () => new Feature(identifier, xml.trim()));
      this.features.set(identifier, feature);
    }
    return feature;
  }

  private values(elements: Element[], bytes: Buffer): Promise<Params> {
    return elementsFromWire(elements, decode(elements, bytes), (transfer) => this.download(transfer));
  }

  private async texts(elements: Element[], bytes: Buffer): Promise<string[]> {
    return [(await this.values(elements, bytes)).Text ?? ""].flat().map(String);
  }

  private async download(transfer: string): Promise<Buffer> {
    const body = encode("String", { value: transfer });
    const info = await this.channel.query({ path: `${DOWNLOAD}/GetBinaryInfo`, body });
    const size = Number(decode<{ size: string }>("BinaryInfo", info).size);
    if (size > LARGEST_MESSAGE_MIB * 2 ** 20) throw new Error(`a binary has over ${LARGEST_MESSAGE_MIB} MiB`);
    const bytes = Buffer.alloc(size);
    for (let offset = 0; offset < size; ) {
      const body = encode("ChunkRequest", { transfer, offset, length: Math.min(CHUNK_BYTES, size - offset) });
      const answer = await this.channel.query({ path: `${DOWNLOAD}/GetChunk`, body }, true);
      const { payload } = decode<{ payload: Uint8Array }>("Chunk", answer);
      if (payload.length === 0) throw new Error("the server sent an empty chunk of a binary");
      offset += Buffer.from(payload).copy(bytes, offset);
    }
    return bytes;
  }
}

function readable<Result>(identifier: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new Error(`the server's definition of ${identifier} is faulty: ${messageOf(error)}`);
  }
}
