import "./load.ts";
import "./methods.ts";
import "./properties.ts";
