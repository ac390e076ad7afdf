// A Cytomat's shakers move every plate in it, so steps that overlap must agree on the speed.
import { fault, type Session } from "../transport/session.ts";
import { Turns } from "../transport/turns.ts";
import { order } from "./telegrams.ts";

/** The parameter that holds the first shaker's speed. */
const SPEED_PARAMETER = 20;

export class Shakers {
  private readonly turns = new Turns();
  private users = 0;
  private speed = 0;

  constructor(private readonly count: number) {}

  readonly stop = (session: Session) => session.tell(order("ll:vd"));

  /** The first step to come starts the shakers, and the last to end stops them. */
  async keepAt(session: Session, speed: number, work: () => Promise<void>): Promise<void> {
    await this.turns.take(async () => {
      if (this.users > 0 && speed !== this.speed)
        throw fault(`another plate in the Cytomat needs ${this.speed} rpm, so this one cannot have ${speed} rpm`);
      if (this.users === 0 && speed > 0) await session.guard([this.stop], () => this.start(session, speed));
      this.speed = speed;
      this.users++;
    });
    try {
      await work();
    } finally {
      await this.turns.take(async () => {
        if (--this.users === 0 && speed > 0) await this.stop(session);
      });
    }
  }

  private async start(session: Session, speed: number): Promise<void> {
    for (let shaker = 0; shaker < this.count; shaker++)
      await session.tell(order(`se:pb ${SPEED_PARAMETER + shaker} ${String(speed).padStart(4, "0")}`));
    await session.tell(order("ll:va"));
  }
}
