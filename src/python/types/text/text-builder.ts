import { charge, reserve } from "../../core/index.ts";

const UNITS_A_CHUNK = 4096;
const UNITS_A_STEP = 16;

/** Builds a long text unit by unit, within the limits, and without the memory that a chain of `+=` holds on to. */
export class TextBuilder {
  private text = "";
  private units: number[] = [];

  addUnit(unit: number): void {
    if (this.units.push(unit) === UNITS_A_CHUNK) this.flush();
  }

  addCodePoint(code: number): void {
    if (code > 0xffff) this.add(String.fromCodePoint(code));
    else this.addUnit(code);
  }

  add(text: string): void {
    for (let offset = 0; offset < text.length; offset++) this.addUnit(text.charCodeAt(offset));
  }

  finish(): string {
    this.flush();
    return this.text;
  }

  private flush(): void {
    charge(this.units.length / UNITS_A_STEP);
    reserve(this.units.length * 2);
    this.text += String.fromCharCode.apply(null, this.units);
    this.units = [];
  }
}
