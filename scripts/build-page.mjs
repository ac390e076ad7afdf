// @ts-check
import { build } from "esbuild";

/** Bundles the server's page into dist/web/, with all that it loads. */
export const buildPage = () =>
  build({
    entryPoints: [
      { in: "src/web/main.tsx", out: "app" },
      { in: "src/web/styles/index.css", out: "app" },
      { in: "src/web/index.html", out: "index" },
      { in: "src/web/icon.svg", out: "icon" },
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    outdir: "dist/web",
    tsconfig: "src/web/tsconfig.json",
    format: "esm",
    target: ["chrome123", "firefox120", "safari17.5"],
    bundle: true,
    minify: true,
    metafile: true,
    legalComments: "none",
    logLevel: "warning",
  });
