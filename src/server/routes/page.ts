import { createHash } from "node:crypto";
import { extname } from "node:path";
import { distFile } from "../../../sandbox/paths.ts";
import { readFolder } from "../folders.ts";
import type { App } from "./context.ts";

const MEDIA_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".svg", "image/svg+xml"],
  [".png", "image/png"],
]);

const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export function addPageRoutes(app: App): void {
  const route = { config: { isPublic: true }, schema: { hide: true } };
  for (const [path, content] of readFolder(distFile("web"))) {
    const type = MEDIA_TYPES.get(extname(path)) ?? "application/octet-stream";
    const etag = `"${createHash("sha256").update(content).digest("base64url")}"`;
    app.get(path === "index.html" ? "/" : `/${path}`, route, ({ headers }, reply) => {
      reply.type(type).headers({ etag, "cache-control": "no-cache", "content-security-policy": PAGE_POLICY });
      if (headers["if-none-match"] === etag) reply.code(304).send();
      else reply.send(content);
    });
  }
}
