import "./arithmetic.ts";
