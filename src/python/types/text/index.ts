import "./str.ts";
