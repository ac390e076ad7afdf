import { render } from "preact";
import { takeTokenFromAddress } from "./address.ts";
import { App } from "./app.tsx";

takeTokenFromAddress();
render(<App />, document.body);
