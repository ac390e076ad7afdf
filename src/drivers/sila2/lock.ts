// SiLA's lock, which keeps other clients out. It is taken before a step, since connecting must change nothing.

import { randomUUID } from "node:crypto";
import { messageOf } from "../../common/errors.ts";
import { DeviceFault, type DriverContext } from "../driver.ts";
import { own } from "../remote.ts";
import { bodyFor, type Server } from "./server.ts";

const LOCK = "org.silastandard/core/LockController";

export class Lock {
  private readonly identifier: string;
  private taking: Promise<void> | undefined;

  constructor(
    private readonly server: Server,
    private readonly context: DriverContext,
    private readonly seconds: number,
  ) {
    this.identifier = this.recalled() ?? randomUUID();
  }

  async load(): Promise<void> {
    await this.server.load("Property", `${LOCK}.IsLocked`);
    await this.server.load("Command", `${LOCK}.LockServer`);
    await this.server.load("Command", `${LOCK}.UnlockServer`);
    await this.server.addMetadata(`${LOCK}.LockIdentifier`, this.identifier);
  }

  /** Asked before each step, because an idle lock runs out. */
  take(): Promise<void> {
    this.taking ??= this.takeIfFree()
      .catch((error) => Promise.reject(new DeviceFault(messageOf(error), "none")))
      .finally(() => {
        this.taking = undefined;
      });
    return this.taking;
  }

  async giveBack(): Promise<void> {
    if (this.recalled() === undefined) return;
    const command = this.server.member("Command", `${LOCK}.UnlockServer`);
    await this.server.run(command, bodyFor(command, { LockIdentifier: this.identifier }));
  }

  private recalled(): string | undefined {
    const identifier = own(this.context.recall(), "lock");
    return typeof identifier === "string" ? identifier : undefined;
  }

  private async takeIfFree(): Promise<void> {
    const { IsLocked } = await this.server.read(this.server.member("Property", `${LOCK}.IsLocked`));
    if (IsLocked && this.recalled() === undefined) throw new Error("another client has locked the server");
    // If it is not ours after all, the server turns the step down.
    if (IsLocked) return;
    this.context.remember({ lock: this.identifier });
    const command = this.server.member("Command", `${LOCK}.LockServer`);
    await this.server.run(command, bodyFor(command, { LockIdentifier: this.identifier, Timeout: this.seconds }));
  }
}
