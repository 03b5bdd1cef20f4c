// The published declarations describe an older version of the package.
declare module 'shpjs' {
  export function parseShp(shapes: Uint8Array): unknown[];
  export function parseDbf(table: Uint8Array, codePage?: Uint8Array): Record<string, unknown>[];
}

// This build needs no file beside it, so it loads in a worker as it does in Node.
declare module 'sql.js/dist/sql-wasm-inline.js' {
  interface Database {
    exec(query: string): { columns: string[]; values: unknown[][] }[];
    close(): void;
  }
  export default function initSqlJs(): Promise<{ Database: new (bytes: Uint8Array) => Database }>;
}
