// The Opentrons Magnetic Module.
import { z } from "zod";
import type { DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { action, amount, DURATION } from "./actions/action.ts";
import { hold } from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import { gcode, identityOf, MODULE_SETTINGS, requests } from "./opentrons/gcode.ts";
import { numberIn, written } from "./transport/numbers.ts";
import { fault, type Session } from "./transport/session.ts";

export const SETTINGS = MODULE_SETTINGS.extend({ generation: z.literal([1, 2]).default(2) });
const GENERATIONS = { 1: { highest: 22.5, stepsPerMm: 2 }, 2: { highest: 25, stepsPerMm: 1 } };
const TRAVEL_SECONDS = 10;
const TOLERANCE_MM = 0.1;
const { order, query } = requests(() => false);

const magneticModule: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const { highest, stepsPerMm } = GENERATIONS[settings.generation];
  const height = amount({ min: 0, max: highest, unit: "mm" });

  const readHeight = async (session: Session): Promise<number> =>
    (await session.ask(query("M114.2", (fields) => numberIn(fields.get("Z"))))) / stepsPerMm;

  async function moveTo(session: Session, mm: number): Promise<void> {
    await session.tell(order(`G0 Z${written(mm * stepsPerMm, 3)}`, TRAVEL_SECONDS));
    await session.waitUntil(TRAVEL_SECONDS, async () => {
      const actual = await readHeight(session);
      return Math.abs(actual - mm) <= TOLERANCE_MM ? undefined : `the magnets are at ${actual} mm, and not ${mm} mm`;
    });
  }

  async function disengage(session: Session): Promise<void> {
    await session.tell(order("G28.2", TRAVEL_SECONDS));
    await moveTo(session, 0);
  }

  return driverFor(
    {
      dialect: gcode("\r\n\r\n"),
      async identify(_, greeting) {
        const identity = identityOf("Magnetic Module", /^mag_deck_v\d/, greeting);
        // The two count height in different units.
        const generation = Number.parseFloat(identity.model.slice("mag_deck_v".length)) < 20 ? 1 : 2;
        if (generation !== settings.generation)
          throw fault(`this module is a GEN${generation}; give its driver 'generation: ${generation}'`);
        return identity;
      },
      actions: {
        init: action({}, disengage),
        engage: action({ height }, (session, values) => moveTo(session, values.height)),
        disengage: action({}, disengage),
        read_height: action({}, readHeight),
        separate: action({ duration: DURATION, height }, async (session, values) => {
          await moveTo(session, values.height);
          await hold(session, values.duration);
          await disengage(session);
        }),
      },
    },
    settings,
    context,
  );
};

export default magneticModule;
