declare module "unicode-name" {
  export function unicodeBaseName(code: number): string | undefined;
  export function unicodeAliases(code: number): Record<string, string[]> | undefined;
}
