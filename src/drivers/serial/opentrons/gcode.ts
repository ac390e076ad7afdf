// The G-code of the Opentrons modules. Older ones end a reply with two lines of `ok`; newer ones reply in one line,
// which repeats the code and ends in ` OK`.
import { DeviceFault } from "../../driver.ts";
import { numberIn } from "../transport/numbers.ts";
import { portSettings } from "../transport/port.ts";
import { fault } from "../transport/session.ts";
import { type Dialect, quoted, type Request } from "../transport/wire.ts";

export const MODULE_SETTINGS = portSettings({ baud_rate: 115_200 });

const MOST_LINES = 16;
/** Errors by which a module declines a command. After any other, it may have begun. */
const REFUSAL = /^ERR(003|12[03467]|213|40[17]|50[17]):|^ERROR:(Arg error|BUSY)/m;
/** A Temperature Module clamps a target, and says so without the word "error". */
const TROUBLE = /^ERR\d|error|alarm|temperature too (low|high)/im;

function gatherer(): (line: string) => string | undefined {
  let lines: string[] = [];
  return (line) => {
    const isLast = line === "ok" && lines.at(-1) === "ok";
    if (!isLast && !line.endsWith(" OK")) {
      lines = [...lines.slice(-MOST_LINES), line];
      return undefined;
    }
    const reply = isLast ? lines.join("\n") : line;
    lines = [];
    return reply;
  };
}

export const gcode = (ending: string): Dialect => ({
  ending: ` ${ending}`,
  probe: { text: "M115", reply: /\b(serial|SerialNo):/ },
  gatherer,
  alarm: /^async ERR|^Error:|^Temperature module overheated/,
});

export type Fields = ReadonlyMap<string, string>;

const fieldsOf = (reply: string): Fields =>
  new Map([...reply.matchAll(/(?<!\S)([^\s:]+):(\S+)/g)].map(([, key, value]) => [key, value]));

export function identityIn(greeting: string) {
  const fields = fieldsOf(greeting);
  return {
    model: fields.get("model") ?? fields.get("HW") ?? "",
    serial_number: fields.get("serial") ?? fields.get("SerialNo") ?? "",
    firmware: fields.get("version") ?? fields.get("FW") ?? "",
  };
}

/** A module acknowledges codes that it does not know, so the wrong one would seem to obey. */
export function identityOf(name: string, model: RegExp, greeting: string) {
  const identity = identityIn(greeting);
  if (!model.test(identity.model)) throw fault(`this is no ${name}: its model is ${quoted(identity.model)}`);
  return identity;
}

/** Makes requests. `echoes` says whether the module is known to be of the newer kind. */
export function requests(echoes: () => boolean) {
  const query = <T>(text: string, take: (fields: Fields) => T | undefined, takes?: number): Request<T> => ({
    text,
    takes,
    read(reply) {
      if (TROUBLE.test(reply)) {
        const words = quoted(reply.replace(/ OK$|\s*ok$/, ""));
        throw new DeviceFault(`${quoted(text)} was answered with ${words}`, REFUSAL.test(reply) ? "none" : "unknown");
      }
      const isOwn = reply.endsWith(" OK") ? reply.startsWith(`${text.split(" ")[0]} `) : !echoes();
      return isOwn ? take(fieldsOf(reply)) : undefined;
    },
  });
  return {
    query,
    order: (text: string, takes?: number) => query(text, () => true, takes),
    /** For a reply with the current value and the target. */
    gauge: (text: string) =>
      query(text, (fields) => {
        const actual = numberIn(fields.get("C"));
        return actual === undefined ? undefined : { actual, isOn: numberIn(fields.get("T")) !== undefined, fields };
      }),
  };
}

/** Seconds that a module may move before it replies. */
export const MOTION_SECONDS = 40;
