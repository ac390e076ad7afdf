// Modules that protocols ask for and that cannot be had, each with what to tell the user.
const REASONS: [reason: string, modules: string][] = [
  ["lpdl cannot load pandas; read tables with the csv module", "pandas"],
  ["lpdl cannot load numpy; use lists and the math and statistics modules", "numpy"],
  [
    "lpdl runs protocols in its own interpreter, which cannot load installed packages",
    "scipy matplotlib sklearn openpyxl yaml PIL cv2",
  ],
  ["lpdl has no decimal numbers or fractions; use float and round()", "decimal fractions"],
  ["lpdl has no complex numbers", "cmath"],
  [
    "A protocol has no network; it reaches instruments through their resources",
    "socket ssl http urllib requests serial grpc sila2 smtplib",
  ],
  ["A protocol cannot start programs or call native code", "subprocess multiprocessing ctypes signal"],
  [
    "A protocol runs as one thread; steps on different labware overlap by themselves",
    "asyncio threading concurrent queue",
  ],
  [
    "It is part of Python's library, but not of lpdl's",
    "argparse array ast base64 calendar codecs configparser fnmatch gc glob gzip hashlib importlib inspect locale pickle platform pprint " +
      "shutil sqlite3 struct tempfile tkinter traceback unicodedata unittest uuid weakref xml zipfile zlib",
  ],
];

export const LEFT_OUT: ReadonlyMap<string, string> = new Map(
  REASONS.flatMap(([reason, modules]) => modules.split(" ").map((name) => [name, reason])),
);
