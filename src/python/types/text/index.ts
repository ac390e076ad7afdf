import "./str.ts";
import "./bytes.ts";
import "./translation.ts";
import "./formatting/index.ts";
