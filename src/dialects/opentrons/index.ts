// The Opentrons dialect. Only ../opentrons-entry.ts loads this, and only when a protocol needs it.
import "./location.ts";
import "./names.ts";
import "./context.ts";
import "./deck-api.ts";
import "./max-speeds.ts";
import "./labware/labware-api.ts";
import "./labware/well-api.ts";
import "./labware/liquids.ts";
import "./pipettes/index.ts";
import "./modules/index.ts";
import "./stand-ins/private.ts";
import { offerStandIns } from "./stand-ins/modules.ts";

export { opentronsPackage } from "./package.ts";
export { readProtocol } from "./protocol.ts";
export { serviceModule } from "./service.ts";

offerStandIns();
