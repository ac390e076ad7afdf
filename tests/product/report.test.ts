import { expect, test } from "vitest";
import { folderWith, lpdl } from "../support/run.ts";

test("the HTML report has steps, decisions, faults, set-up and source, and users' text stays text", () => {
  const folder = folderWith({
    "helper.py": "def read(device, plate):\n    return device.read(plate)  # </ol><script>\n",
    "secret.txt": "not listed",
    "p.py": `
      from helper import read
      reader = DeviceResource(name="<script>")
      plate = LabwareResource(name="<img src=x>", definition="corning_96_wellplate_360ul_flat")
      plate["A1"].fill("<u>dye", len(open("secret.txt").read()))
      print("<iframe>")
      if read(reader, plate) > 1:
          reader.wash(plate, note="<svg>")
      raise ValueError("<marquee>")
      `,
  });
  const { status, stdout: html, stderr } = lpdl(["trace", "p.py", "--format", "html"], folder);
  expect([status, stderr]).toEqual([1, expect.stringContaining("error[exception]")]);
  expect(html).not.toMatch(/<(script|img|u|iframe|svg|marquee)\b|not listed/);
  for (const part of ["<h2>Steps", "<b>Decision", "10 µL &#60;u&#62;dye", "<h2>helper.py", ">p.py:8:1</a>"])
    expect(html).toContain(part);
  const links = [...html.matchAll(/href="(.*?)"/g)].map(([, link]) => link);
  expect(links).toContain("#s1-2");
  for (const link of links) expect(html).toContain(`id="${link.slice(1)}"`);
  expect(lpdl(["trace", "p.py", "helper.py", "--format", "html"], folder).status).toBe(2);
});

test("Mermaid is given no maths, icon or line break that a name spells", () => {
  const folder = folderWith({ "p.py": String.raw`DeviceResource().go(note=r"$$x$$ fa:fa-car a\n")` });
  const { stdout } = lpdl(["trace", "p.py", "--format", "mermaid"], folder);
  const label = stdout.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));
  expect(label).not.toMatch(/\$\$|fa:fa-|\\n/);
  expect(label.replaceAll("\u2060", "")).toContain(String.raw`$$x$$ fa:fa-car a\n`);
});

test("a notebook is listed cell by cell", () => {
  const cells = ["arm = DeviceResource()", "arm.home()"].map((source) => ({ cell_type: "code", source }));
  const folder = folderWith({ "n.ipynb": JSON.stringify({ nbformat: 4, cells }) });
  expect(lpdl(["trace", "n.ipynb", "--format", "html"], folder).stdout).toMatch(
    /href="#s1-1".*<h2>n.ipynb:cell 2<\/h2>\n<ol>\n<li id="s1-1">arm.home/s,
  );
});
