import { Button } from "./button.tsx";

interface Props {
  zoom: number;
  most: number;
  onZoom: (zoom: number) => void;
}

/** Halves and doubles a magnification, between 1 and `most`. */
export const Zoom = ({ zoom, most, onZoom }: Props) => (
  <>
    <Button look="quiet" icon="minus" title="Zoom out" disabled={zoom === 1} onClick={() => onZoom(zoom / 2)} />
    <Button look="quiet" icon="plus" title="Zoom in" disabled={zoom === most} onClick={() => onZoom(zoom * 2)} />
  </>
);
