// A SiLA server on loopback, built from .proto text and sharing no code with the driver.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as grpc from "@grpc/grpc-js";
import protobuf from "protobufjs";
import { onTestFinished } from "vitest";
import { FEATURES, LOCK, READER } from "./features.ts";

export const UUID = "25597b36-e9bf-11e8-aeb5-f2801f1b9fd1";
export const EXECUTION = "00000000-0000-4000-8000-000000000001";
export const fileHere = (name: string) => join(import.meta.dirname, name);

export const proto = new protobuf.Root();
protobuf.parse(readFileSync(fileHere("framework.proto"), "utf8"), proto, { keepCase: true });
for (const text of readFileSync(fileHere("features.proto"), "utf8")
  .split(/^(?=package)/m)
  .slice(1))
  protobuf.parse(`syntax = "proto3";\n${text}`, proto, { keepCase: true });
proto.resolveAll();

export const bytesOf = (type: protobuf.Type, message: object) =>
  Buffer.from(type.encode(type.fromObject(message)).finish());
const messageIn = (type: protobuf.Type, bytes: Buffer) => type.toObject(type.decode(bytes), { longs: String });

export const silaError = (error: object) => ({
  code: grpc.status.ABORTED,
  details: bytesOf(proto.lookupType("SiLAError"), error).toString("base64"),
});

const servicesIn = (space: protobuf.ReflectionObject): protobuf.Service[] =>
  space instanceof protobuf.Service
    ? [space]
    : space instanceof protobuf.Namespace
      ? space.nestedArray.flatMap(servicesIn)
      : [];

type Message = ReturnType<typeof messageIn>;
/** A stream's handler writes to `stream`; any other returns its response. Both may throw a status. */
type Handler = (request: Message, stream: grpc.ServerWritableStream<Message, Message>) => unknown;

const one = (value: unknown) => ({ Value: { value } });
const many = (values: string[]) => ({ Value: values.map((value) => ({ value })) });
const IS_QUERY = /^(Get|Subscribe)|_(Info|Result)$/;
export const IMAGE = Buffer.alloc(2.5 * 2 ** 20, "0123456");

export class TestServer {
  port = 0;
  /** Each command that arrived, with its parameters. */
  readonly commands: [name: string, request: Message][] = [];
  readonly operators: [name: string, operator: string][] = [];
  lock: string | undefined;
  private server = new grpc.Server();
  readonly on: Record<string, Handler> = {
    Get_ServerUUID: () => one(UUID),
    Get_ServerName: () => one("Reader 1"),
    Get_ServerType: () => one("Reader"),
    Get_ServerVersion: () => one("1.2"),
    Get_ServerVendorURL: () => one("https://example.org"),
    Get_ImplementedFeatures: () => many(Object.keys(FEATURES)),
    GetFeatureDefinition: ({ Value }) => one(FEATURES[Value.value]),
    Get_FCPAffectedByMetadata_LockIdentifier: () => many([READER]),
    Get_FCPAffectedByMetadata_Operator: () => many([`${READER}/Command/Read`]),
    Subscribe_IsLocked: (_, stream) => stream.write(one(this.lock !== undefined)),
    LockServer: ({ LockIdentifier }) => {
      this.lock = LockIdentifier.value;
    },
    UnlockServer: ({ Value }) => {
      if (Value.value === this.lock) this.lock = undefined;
    },
    Read: () => one(0.42),
    Echo: (request) => request,
    Get_Filters: () => many(["red", "blue"]),
    Subscribe_Temperature: (_, stream) => stream.write(one(36.5)),
    Shake: () => ({ commandExecutionUUID: { value: EXECUTION } }),
    Shake_Info: (_, stream) => {
      stream.write({ commandStatus: "waiting" });
      stream.write({ commandStatus: "running", progressInfo: { value: 0.4 }, estimatedRemainingTime: { seconds: 90 } });
      stream.write({ commandStatus: "finishedSuccessfully" });
    },
    Shake_Result: ({ value }) => one(value === EXECUTION ? 1200.5 : -1),
    Photograph: () => ({ Image: { binaryTransferUUID: "image" } }),
    GetBinaryInfo: () => ({ binarySize: IMAGE.length }),
    GetChunk: ({ offset = 0, length }, stream) => stream.write({ payload: IMAGE.subarray(+offset, +offset + length) }),
  };

  constructor(private readonly certificate: "self-signed" | "issued" | "none" = "self-signed") {
    onTestFinished(() => this.stop());
  }

  get names(): string[] {
    return this.commands.map(([name]) => name);
  }

  /** After `stop`, it takes the same port again. */
  async start(): Promise<this> {
    this.server = new grpc.Server();
    for (const service of servicesIn(proto)) for (const method of service.methodsArray) this.register(service, method);
    const pem = (name: string) => readFileSync(fileHere(`test-only-${name}.pem`));
    const security =
      this.certificate === "none"
        ? grpc.ServerCredentials.createInsecure()
        : grpc.ServerCredentials.createSsl(null, [{ private_key: pem("key"), cert_chain: pem(this.certificate) }]);
    this.port = await new Promise((resolve, reject) =>
      this.server.bindAsync(`127.0.0.1:${this.port}`, security, (error, port) =>
        error ? reject(error) : resolve(port),
      ),
    );
    return this;
  }

  stop(): void {
    this.server.forceShutdown();
  }

  private register(service: protobuf.Service, method: protobuf.Method): void {
    const { name, requestStream, responseStream } = method;
    const textIn = (call: Parameters<Handler>[1], key: string) => {
      const [bytes] = call.metadata.get(`sila-org.silastandard-${key}-bin`) as Buffer[];
      return bytes && messageIn(proto.lookupType("OneString"), bytes).Value.value;
    };
    const answer = async (call: Parameters<Handler>[1], request: Message) => {
      const lock = textIn(call, "core-lockcontroller-v2-metadata-lockidentifier");
      if (lock && service.name !== "PlateReader")
        throw silaError({ frameworkError: { errorType: "NO_METADATA_ALLOWED" } });
      if (service.name === "PlateReader" && !/_(Info|Result)$|FCP/.test(name) && lock !== this.lock)
        throw silaError({
          definedExecutionError: { errorIdentifier: `${LOCK}/DefinedExecutionError/InvalidLockIdentifier` },
        });
      const operator = textIn(call, "examples-platereader-v1-metadata-operator");
      if (operator) this.operators.push([name, operator]);
      if (!IS_QUERY.test(name)) this.commands.push([name, request]);
      return (await this.on[name]?.(request, call)) ?? {};
    };
    const handle = (call: Parameters<Handler>[1], reply: grpc.sendUnaryData<unknown>) => {
      if (requestStream) call.on("data", (request) => answer(call, request));
      else if (responseStream) answer(call, call.request).catch((error) => call.emit("error", error));
      else answer(call, call.request).then((response) => reply(null, response), reply);
    };
    this.server.register(
      `/${service.fullName.slice(1)}/${name}`,
      handle as grpc.UntypedHandleCall,
      (message: object) => bytesOf(method.resolvedResponseType as protobuf.Type, message),
      (bytes: Buffer) => messageIn(method.resolvedRequestType as protobuf.Type, bytes),
      requestStream ? "bidi" : responseStream ? "serverStream" : "unary",
    );
  }
}
