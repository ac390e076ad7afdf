// Random protocols that decide on readings, in harmless ways and in ways that reach other plates.
import fc from "fast-check";

export const PLATES = ["p0", "p1", "p2"];

const LAB = `import io
from pythonlab.process import derive_transport
class Custom(ServiceResource):
    implicit_actions = {"bake": ("open", "move", "close", "bake")}
    estimates = {"open": 1, "close": 1}
    def bake(self, plate, **kwargs):
        kwargs.update(dict(fct="bake", heat=3))
        self.proc.add_process_step(self, [plate], **kwargs)
    def check(self, plate, value):
        self.proc.add_process_step(self, [spare], fct="note")
        if value < 5:
            self.proc.add_process_step(self, [plate], fct="probe")
class Strict(Custom):
    keeps_order = True
class Box:
    count, flag = 0, False
    def bump(self):
        self.count += 1
        return self.count
    @property
    def ticket(self): return self.bump()
    def __repr__(self): return f"box {self.bump()}"
human, arm, hotel = HumanServiceResource(), MoverServiceResource(), LabwareStorageResource()
incubator, oven, strict, bare = IncubatorServiceResource(), Custom(), Strict(), DeviceResource()
plates = [LabwareResource(name=f"p{n}") for n in range(3)]
spare, box, seen, table, tickets, text = LabwareResource(), Box(), [], {"k": 1}, iter(range(999)), io.StringIO()
alias, total = seen, 0
for piece in [*plates, spare]: piece.set_start_position(hotel)
def read(plate): return human.request_number(plate)
def rest(plate, seconds=5): incubator.incubate(plate, duration=seconds)
def is_low(plate):
    if read(plate) < 5: return True
    return False
def rescue(plate, value):
    if value > 5: return
    rest(plate)
def pick(plate, value): return plate if value < 5 else spare
def rotate():
    box.flag = not box.flag
    return spare if box.flag else plates[0]
def add():
    global total
    total += 1
def counter():
    n = 0
    def step():
        nonlocal n
        n += 1
        return n
    return step
step = counter()
def lows(plate):
    for _ in range(2):
        if read(plate) < 5: yield plate
def tell(*values): human.do_task(spare, str(values))
`;

const lines = (text: string): string[] => text.trim().split(/\n\s*/);

const HARMLESS = lines(`
  rest(plate)
  rest(plate, od)
  rest(spare)
  od = read(plate)
  od = read(plate)
  oven.bake(plate)
  oven.bake(plate, level=od * 2)
  bare.shake(plate, speed=od)
  bare.mix(plate, spare)
  arm.move(plate, incubator)
  arm.move(plate, oven, lidded=True)
  arm.move(plate, bare.nest1, lidded=False)
  arm.move(plate, strict)
  strict.bake(plate)
  oven.init()
  arm.init()
  hotel.init()
  incubator.init()
  plate.min_wait(3)
  print(f"{plate.name}: {od:.2f}", plate)
  logging.warning("%s", od)
  rescue(plate, od)
  rescue(plate, read(plate))
  seen.append(od)
  n = 0
  n += 1
  rest(plate, n)
  n = 1 if od < 5 else 2
  n = max(od, 3)
  n = int(f"{od:.0f}")
  od < 5 and rest(plate)
  oven.check(plate, od)
  pass`);

const HOSTILE = lines(`
  seen.append(1)
  alias.extend([1])
  box.count += 1
  box.bump()
  box.ticket
  print(box)
  table["k"] += 1
  table.update(k=n)
  next(tickets)
  step()
  add()
  print(od, file=text)
  m += 1
  m = n
  other = plate
  other = pick(plate, od)
  rest(other)
  rest(rotate(), od)
  rest(pick(plate, od))
  rest(plates[int(od) % 3])
  rest(plates[m % 3])
  tell(len(alias))
  seen.clear()
  tell(m)
  tell(n)
  tell(plate.lidded)
  tell(plates[0].lidded)
  tell((lambda: m)())
  tell(len(seen), box.count, table, next(tickets), step(), total, text.getvalue())
  human.do_task(spare, "x", value=oven.check(plate, od))
  arm.move(plate, hotel, position=hotel.next_free_position)
  [rest(one) for one in plates if od < 5]
  list(map(rest, lows(plate)))
  sorted(plates, key=lambda one: rescue(one, od) or 0)
  derive_transport(arm)
  n = 6 // (od - 2)
  assert od > 2`);

const TESTS = lines(`
  od < 5
  od < 5
  od > 5
  read(plate) < 5
  not od > 5
  2 < od < 5
  od < 5 and n < 2
  n > 0 or od > 5
  is_low(plate)
  (od := read(plate)) < 5
  box.bump() % 2 and od < 5
  od < 5 and box.bump() % 2
  any(value < 5 for value in [od])
  n > 0
  m > 0
  len(seen) % 2
  plate.lidded`);

const indented = (block: readonly string[]): string[] => block.map((line) => `    ${line}`);

function blockOf(depth: number, jumps: readonly string[]): fc.Arbitrary<string[]> {
  const oneOf = (choices: readonly string[]) => fc.constantFrom(...choices).map((line) => [line]);
  const simple = [
    { weight: 16, arbitrary: oneOf(HARMLESS) },
    { weight: 3, arbitrary: oneOf(HOSTILE) },
  ];
  const blockWith = (statement: fc.Arbitrary<string[]>) =>
    fc.array(statement, { minLength: 1, maxLength: depth + 2 }).map((all) => all.flat());
  if (depth === 0) return blockWith(fc.oneof(...simple));
  const [test, inner] = [fc.constantFrom(...TESTS), blockOf(depth - 1, jumps).map(indented)];
  const compound = fc
    .tuple(test, test, inner, inner, fc.constantFrom(...jumps))
    .chain(([a, b, one, two, jump]) =>
      fc.constantFrom(
        [`if ${a}:`, ...one],
        [`if ${a}:`, ...one, "else:", ...two],
        [`if ${a}:`, ...one, `elif ${b}:`, ...two],
        [`if ${a}:`, ...one, `    ${jump}`],
        [`if ${a}: ${jump}`],
        ["while od < 5:", "    od = read(plate)", ...one],
        ["while read(plate) < 5:", ...one, "else:", ...two],
        ["while True:", "    od = read(plate)", "    if od > 5: break", ...one],
        ["for n in range(3):", ...one, `    if ${a}: break`, "else:", ...two],
        ["for _ in range(int(od) // 3):", ...one],
        ["for other in plates:", `    if ${a}: break`, ...one],
        ["try:", ...one, "except AssertionError:", ...two],
        ["with directly():", ...one],
        ["with contextlib.redirect_stdout(text):", ...one],
      ),
    );
  return blockWith(fc.oneof(...simple, { weight: 16, arbitrary: compound }));
}

const ENDINGS = [
  "pass",
  "tell(m)",
  "oven.init(); arm.init(); hotel.init(); incubator.init(); bare.init(); strict.bake(spare)",
  "tell(len(seen), box.count, table, next(tickets), step(), total, text.getvalue())",
  "tell([one.lidded for one in plates])",
];

export const protocols: fc.Arbitrary<string> = fc
  .tuple(
    fc.constantFrom("file", "function", "helper"),
    fc.constantFrom("pass", "pass", "pass", "derive_transport(arm)"),
    fc.constantFrom(...ENDINGS),
  )
  .chain(([shape, start, ending]) => {
    const jumps = { file: ["continue", "break"], function: ["continue", "break", "return"], helper: ["return"] }[shape];
    return blockOf(2, jumps).map((block) => {
      const [round, before] = [indented(["od, n = read(plate), 0", ...block]), "m, other = 0, spare"];
      const loop = [before, "for plate in plates:", ...round, ending];
      const main = {
        file: loop,
        function: ["def main():", ...indented(loop), "main()", "rest(spare)"],
        helper: ["def treat(plate):", `    ${before}`, ...round, before, "for piece in plates: treat(piece)", ending],
      }[shape];
      const text = main.join("\n");
      // These take longer to load than the rest takes to run.
      const imports = ["contextlib", "logging"].filter((name) => text.includes(name)).map((name) => `import ${name}\n`);
      return `${imports.join("")}${LAB}${start}\n${text}\n`;
    });
  });
