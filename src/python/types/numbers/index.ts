import "./arithmetic.ts";
import "./builtins.ts";
import "./float.ts";
import "./int.ts";
