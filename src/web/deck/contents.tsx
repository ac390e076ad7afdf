// What a well, the pipettes' tips and the waste hold at this step.
import { WASTE } from "../../lab/liquids/effects.ts";
import { formatVolume } from "../../trace/text/setup.ts";
import { counted, printable } from "../../trace/text/style.ts";
import { outlineOf, type Scene, totalOf, type WellAddress } from "./scene.ts";

const MOST_LIQUIDS = 50;
const TIP_WORDS = { none: "No tip", fresh: "A fresh tip", used: "A used tip" };

export const Swatch = ({ scene, liquid }: { scene: Scene; liquid: number }) => (
  <span class="swatch" style={{ "--colour": scene.colourOf([[liquid, 1]]) }}>
    {printable(scene.setup.liquids[liquid].name)}
  </span>
);

function Liquids({ scene, portions }: { scene: Scene; portions: ReadonlyMap<number, number> }) {
  const sorted = [...portions].sort((a, b) => b[1] - a[1]);
  return (
    <ul class="portions">
      {sorted.slice(0, MOST_LIQUIDS).map(([liquid, volume]) => (
        <li key={liquid}>
          <Swatch {...{ scene, liquid }} /> <span>{formatVolume(volume)}</span>
        </li>
      ))}
      {sorted.length > MOST_LIQUIDS && <li class="muted">and {sorted.length - MOST_LIQUIDS} more</li>}
    </ul>
  );
}

export function WellContents({ scene, address }: { scene: Scene; address: WellAddress | undefined }) {
  if (!address)
    return <p class="hint">Point at a well, or move to one with Tab and the arrow keys, to see what it holds.</p>;
  const labware = scene.setup.labware[address.piece];
  const { name, capacity } = outlineOf(labware, scene.setup).wells[address.well];
  const vessel = labware.vessels[address.well];
  const contents = scene.replay.contents(vessel);
  const isUndeclared = labware.required.some(({ well }) => well === name);
  const [volume, room] = [formatVolume(totalOf(contents)), capacity > 0 ? ` of ${formatVolume(capacity)}` : ""];
  const amount = isUndeclared ? `At least ${volume}${room}` : contents.size > 0 ? volume + room : "No known liquid";
  return (
    <>
      <h3>{printable(`${labware.name} ${name}`)}</h3>
      <p class="muted">{labware.use === "tips" ? TIP_WORDS[scene.replay.tip(vessel)] : amount}</p>
      <Liquids scene={scene} portions={contents} />
    </>
  );
}

/** The liquid that is in no well. */
export function OffDeck({ scene: { replay, history } }: { scene: Scene }) {
  const tips = history.nozzles.filter((nozzle) => replay.tip(nozzle) !== "none").length;
  const held = history.nozzles.reduce((sum, nozzle) => sum + totalOf(replay.contents(nozzle)), 0);
  return (
    <>
      <span>{tips > 0 ? `${counted(tips, "tip")} on, holding ${formatVolume(held)}` : "No tips on"}</span>
      <span>Waste: {formatVolume(totalOf(replay.contents(WASTE)))}</span>
    </>
  );
}
