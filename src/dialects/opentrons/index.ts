// The Opentrons dialect. Only ../opentrons-entry.ts loads this, and only when a protocol needs it.
import "./location.ts";
import "./names.ts";
import "./context.ts";
import "./deck-api.ts";
import "./max-speeds.ts";
import "./labware/labware-api.ts";
import "./labware/well-api.ts";
import "./pipettes/index.ts";
import "./modules/index.ts";

export { opentronsPackage } from "./package.ts";
export { readProtocol } from "./protocol.ts";
export { serviceModule } from "./service.ts";
