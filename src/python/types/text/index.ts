import "./str.ts";
import "./bytes.ts";
import "./translation.ts";
