// Any instrument that takes a line and answers with a line. The lab file says which.
import type { Json } from "../../lab/records.ts";
import { DeviceFault, type DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { type Action, action, amount, DURATION, type Parameter, usually } from "./actions/action.ts";
import { hold } from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import {
  type ActionSettings,
  checkSettings,
  type Exchange,
  type LineSettings,
  type ParameterSettings,
  PLACEHOLDER,
  SETTINGS,
  stepsOf,
} from "./line/settings.ts";
import { numberIn, written } from "./transport/numbers.ts";
import type { Session } from "./transport/session.ts";
import { isPrintable, quoted, type Request } from "./transport/wire.ts";

const LONGEST_TEXT = 256;
const MOST_DECIMALS = 12;

/** Gives the value as it goes on the wire. */
function readerFor(settings: ParameterSettings, ending: string): Parameter<string>["read"] {
  if (settings.type !== "text") {
    const { decimals } = settings;
    const { read } = amount({ ...settings, whole: settings.type === "integer" });
    return (...given) => written(read(...given), decimals ?? MOST_DECIMALS, decimals);
  }
  const { allowed, pattern } = settings;
  const whole = pattern && new RegExp(`^(?:${pattern.source})$`);
  return (value, _, refuse) => {
    if (typeof value !== "string") return refuse("must be text");
    if (value.length > LONGEST_TEXT) refuse(`is longer than ${LONGEST_TEXT} characters`);
    if (!isPrintable(value) || [...ending.trim()].some((character) => value.includes(character)))
      refuse("has a character that cannot be part of a command");
    if (allowed && !allowed.includes(value)) refuse(`is ${quoted(value)}, and not one of ${allowed.join(", ")}`);
    if (whole?.test(value) === false) refuse(`is ${quoted(value)}, which does not match ${pattern?.source}`);
    return value;
  };
}

function parameterFor(settings: ParameterSettings, ending: string, place: string): Parameter<string> {
  const read = readerFor(settings, ending);
  if (settings.default === undefined) return { read };
  const refuse = (why: string): never => {
    throw new Error(`${place}.default ${why}`);
  };
  return usually(read(settings.default, undefined, refuse), { read });
}

/** Named groups give a reading with those fields. A reply without a number where one belongs is noise. */
function readingIn(match: RegExpExecArray, kind: Exchange["reading"]): Json | undefined {
  if (kind === undefined) return null;
  const parse = (text: string | undefined) => (kind === "text" ? text : numberIn(text?.trim()));
  if (!match.groups) return parse(match[1]);
  const fields = Object.entries(match.groups).map(([name, text]) => [name, text === undefined ? null : parse(text)]);
  return fields.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(fields);
}

type Answer = { line: string; reading: Json };

function requestFor(text: string, exchange: Exchange, errors: LineSettings["errors"]): Request<Answer | undefined> {
  const { reply, takes } = exchange;
  if (!reply) return { text };
  const read = (line: string): Answer | undefined => {
    const error = errors.find((candidate) => candidate.reply.test(line));
    if (error) {
      const message = `${quoted(text)} was answered with ${quoted(line)}${error.means ? `: ${error.means}` : ""}`;
      throw new DeviceFault(message, error.refused ? "none" : "unknown");
    }
    const match = reply.exec(line);
    const reading = match ? readingIn(match, exchange.reading) : undefined;
    return reading === undefined ? undefined : { line, reading };
  };
  return { text, takes, read };
}

export { SETTINGS };

const lineDevice: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  checkSettings(settings);
  const { identify, errors, line_ending: ending } = settings;
  // After a command that gets no reply, a refusal may be that command's, and so says nothing certain of the next.
  const unsureErrors = errors.map((error) => ({ ...error, refused: false }));
  let followsSilence = false;

  async function perform(session: Session, exchange: Exchange, values: Record<string, unknown> = {}) {
    const text = exchange.send.replace(PLACEHOLDER, (brace, name?: string) => String(name ? values[name] : brace[0]));
    const request = requestFor(text, exchange, followsSilence ? unsureErrors : errors);
    followsSilence = !exchange.reply;
    let reading: Json | undefined;
    await session.waitUntil(exchange.within, async () => {
      const answer = await (exchange.query ? session.ask(request) : session.tell(request));
      reading = answer?.reading ?? undefined;
      const isAmiss = answer && exchange.until?.test(answer.line) === false;
      return isAmiss ? `${quoted(text)} is still answered with ${quoted(answer.line)}` : undefined;
    });
    return reading;
  }

  const stops = settings.safe_state.map((exchange) => (session: Session) => perform(session, exchange));

  function actionFor(name: string, described: ActionSettings): Action {
    const { after_duration: after } = described;
    const parameters: Record<string, Parameter> = Object.fromEntries(
      Object.entries(described.parameters).map(([key, parameter]) => [
        key,
        parameterFor(parameter, ending, `actions.${name}.parameters.${key}`),
      ]),
    );
    return action({ ...(after && { duration: DURATION }), ...parameters }, async (session, values, { duration }) => {
      let reading: Json | undefined;
      const performAll = async (exchanges: readonly Exchange[]): Promise<void> => {
        for (const exchange of exchanges) reading = (await perform(session, exchange, values)) ?? reading;
      };
      if (!after) await performAll(stepsOf(described));
      else
        await session.guard(stops, async () => {
          await performAll(stepsOf(described));
          await hold(session, duration);
          await performAll(after);
        });
      return reading;
    });
  }

  return driverFor(
    {
      dialect: {
        ending,
        replyEnding: settings.reply_ending,
        errors: errors.map(({ reply }) => reply),
        probe: identify && { text: identify.send, reply: identify.reply },
      },
      identify: async (_, identity) => ({ ...(identify && { identity }) }),
      actions: Object.fromEntries(Object.entries(settings.actions).map(([name, one]) => [name, actionFor(name, one)])),
      stops,
    },
    settings,
    context,
  );
};

export default lineDevice;
