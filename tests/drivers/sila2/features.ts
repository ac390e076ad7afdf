// The XML that the test server gives for its features.
const tag = (name: string, ...content: (string | number)[]) => `<${name}>${content.join("\n")}</${name}>`;
const type = (content: string) => tag("DataType", content);
const basic = (name: string) => type(tag("Basic", name));
const list = (item: string) => type(tag("List", item));
const named = (name: string) => type(tag("DataTypeIdentifier", name));
const constrained = (base: string, ...rules: string[]) => type(tag("Constrained", base, tag("Constraints", ...rules)));
const item = (kind: string, name: string, ...content: string[]) =>
  tag(kind, tag("Identifier", name), tag("DisplayName", name), "<Description/>", ...content);
const items = (kind: string, types: Record<string, string>) =>
  Object.entries(types).map(([name, content]) => item(kind, name, content));
const structure = (types: Record<string, string>) => type(tag("Structure", ...items("Element", types)));
const command = (name: string, parameters = {}, responses = {}, observable = "No") =>
  item(
    "Command",
    name,
    tag("Observable", observable),
    ...items("Parameter", parameters),
    ...items("Response", responses),
  );
const unit = (label: string, factor: number, offset: number, base: string, exponent: number) =>
  tag(
    "Unit",
    tag("Label", label),
    tag("Factor", factor),
    tag("Offset", offset),
    tag("UnitComponent", tag("SIUnit", base), tag("Exponent", exponent)),
  );
const feature = (name: string, ...content: string[]) =>
  `\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n<Feature xmlns="http://www.sila-standard.org" SiLA2Version="1.1">${tag("Identifier", name)}<!-- tests -->${content.join("\r\n")}</Feature>`;

const [STRING, INTEGER, REAL, BOOLEAN] = ["String", "Integer", "Real", "Boolean"].map(basic);
const EVERYTHING = {
  Text: constrained(STRING, tag("MaximalLength", 30)),
  Count: INTEGER,
  Ratio: REAL,
  Flag: BOOLEAN,
  Blob: constrained(basic("Binary"), tag("MaximalLength", 4)),
  Day: constrained(basic("Date"), tag("MinimalInclusive", "2020-01-01Z")),
  Hour: basic("Time"),
  Moment: basic("Timestamp"),
  Whatever: basic("Any"),
  Wells: list(named("Well")),
  Points: list(structure({ X: REAL, Flags: list(BOOLEAN) })),
};

export const READER = "org.silastandard/examples/PlateReader/v1";
export const LOCK = "org.silastandard/core/LockController/v2";

export const FEATURES: Record<string, string> = {
  [READER]: feature(
    "PlateReader",
    command("SetTemperature", {
      Target: constrained(
        REAL,
        tag("MinimalExclusive", 277),
        tag("MaximalInclusive", "3.3315e2"),
        unit("K", 1, 0, "Kelvin", 1),
      ),
    }),
    command("Dispense", { Volume: constrained(REAL, unit("cm&#179;", 1e-6, 0, "Meter", 3)) }),
    command("Tilt", { Height: REAL }),
    command(
      "Read",
      {
        Wavelengths: constrained(
          list(constrained(INTEGER, unit("nm", 1e-9, 0, "Meter", 1))),
          tag("MaximalElementCount", 2),
        ),
        Mode: constrained(STRING, tag("Set", tag("Value", "fast"), tag("Value", "slow &amp; sure"))),
      },
      { Absorbance: REAL },
    ),
    command("Move", { Site: INTEGER, Slot: INTEGER, Barcode: STRING }),
    command("Stop"),
    command("Echo", EVERYTHING, EVERYTHING),
    command("Photograph", {}, { Image: basic("Binary") }),
    command(
      "Shake",
      {
        Speed: constrained(INTEGER, unit("rpm", 0.016667, 0, "Second", -1)),
        Time: constrained(REAL, unit("min", 60, 0, "Second", 1)),
      },
      { Turns: REAL },
      "Yes",
    ),
    item("Property", "Filters", tag("Observable", "No"), list(STRING)),
    item("Property", "Temperature", tag("Observable", "Yes"), REAL),
    item("Metadata", "Operator", STRING),
    item(
      "DataTypeDefinition",
      "Well",
      structure({ Row: constrained(STRING, tag("Pattern", String.raw`[A-H](\-\d)?`)), Column: INTEGER }),
    ),
  ),
  [LOCK]: feature(
    "LockController",
    command("LockServer", { LockIdentifier: STRING, Timeout: constrained(INTEGER, unit("s", 1, 0, "Second", 1)) }),
    command("UnlockServer", { LockIdentifier: STRING }),
    item("Property", "IsLocked", tag("Observable", "Yes"), BOOLEAN),
    item(
      "Metadata",
      "LockIdentifier",
      STRING,
      tag("DefinedExecutionErrors", tag("Identifier", "InvalidLockIdentifier")),
    ),
  ),
  "org.silastandard/core.commands/CancelController/v1": feature(
    "CancelController",
    command("CancelCommand", { CommandExecutionUUID: named("UUID") }),
    item("DataTypeDefinition", "UUID", constrained(STRING, tag("Length", 36))),
  ),
  "org.example/tests/Circular/v1": feature(
    "Circular",
    command("Go", { Way: named("Loop") }),
    item("DataTypeDefinition", "Loop", list(named("Loop"))),
  ),
  "org.example/tests/Torn/v1": "<Feature><Command></Feature>",
};
