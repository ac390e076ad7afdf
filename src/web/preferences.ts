// What the browser remembers between visits. Where it refuses storage, they last as long as the tab.
type Preference = "token" | "theme" | "split" | "labware";

const inThisTab = new Map<Preference, string>();

export function recall(name: Preference): string | undefined {
  try {
    return localStorage.getItem(`lpdl.${name}`) ?? inThisTab.get(name);
  } catch {
    return inThisTab.get(name);
  }
}

export function remember(name: Preference, value: string): void {
  try {
    localStorage.setItem(`lpdl.${name}`, value);
  } catch {
    inThisTab.set(name, value);
  }
}
