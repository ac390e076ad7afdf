// A definition from above and from the front, at one scale.
import type { LabwareDefinition, WellDefinition } from "../../lab/geometry/definition.ts";
import { formatVolume } from "../../trace/text/setup.ts";
import { WellShape } from "../deck/outline.tsx";

/** Denser wells are too small to carry their names. */
const MOST_LABELS = 384;

function Label({ well: { name, x, y, xSize, ySize }, depth }: { well: WellDefinition; depth: number }) {
  const size = Math.min(4.5, (1.15 * Math.min(xSize, ySize)) / Math.max(3, name.length));
  return (
    <text x={x} y={depth - y} font-size={size}>
      {name}
    </text>
  );
}

export function Drawing({ definition: { size, wells, displayName } }: { definition: LabwareDefinition }) {
  const unit = Math.max(size.x, size.y + size.z) / 40;
  const top = Math.max(size.z, ...wells.map(({ z, depth }) => z + depth));
  const deck = size.y + 3 * unit + top;
  // From the front, the wells of a column hide one another.
  const fronts = new Map(wells.map((well) => [`${well.x} ${well.xSize} ${well.z} ${well.depth}`, well]));
  const caption = (y: number, text: string) => (
    <text x={size.x / 2} y={y + 1.2 * unit} font-size={0.85 * unit}>
      {text}
    </text>
  );
  return (
    <svg
      class="labware-drawing"
      role="img"
      aria-label={`${displayName}, from above and from the front`}
      viewBox={`${-unit} ${-unit} ${size.x + 2 * unit} ${deck + 3.5 * unit}`}
    >
      <rect class="body" width={size.x} height={size.y} rx={2.5} />
      {wells.map((well) => (
        <g key={well.name} data-well={well.name}>
          <title>{`${well.name}: ${formatVolume(well.capacity)}`}</title>
          <WellShape well={well} depth={size.y} class="well" />
          {wells.length <= MOST_LABELS && <Label well={well} depth={size.y} />}
        </g>
      ))}
      {caption(size.y, `From above: ${size.x} × ${size.y} mm`)}
      <rect class="body" y={deck - size.z} width={size.x} height={size.z} rx={0.8} />
      {[...fronts].map(([key, { x, xSize, z, depth }]) => (
        <rect key={key} class="well" x={x - xSize / 2} y={deck - z - depth} width={xSize} height={depth} />
      ))}
      {caption(deck, `From the front: ${size.z} mm high`)}
    </svg>
  );
}
