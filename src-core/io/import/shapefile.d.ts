// The published declarations describe an older version of the package.
declare module 'shpjs' {
  export function parseShp(shapes: Uint8Array): unknown[];
  export function parseDbf(table: Uint8Array, codePage?: Uint8Array): Record<string, unknown>[];
}
