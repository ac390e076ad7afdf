import "./load.ts";
import "./methods.ts";
import "./properties.ts";
import "./private.ts";
import { offerStandIns } from "./stand-ins.ts";

offerStandIns();
