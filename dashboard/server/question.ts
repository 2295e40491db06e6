/** What the server asks of a query process. */
export type Question = { readonly db: string; readonly asOf: string | undefined } & (
  | { readonly kind: 'overview' | 'glance' }
  | { readonly kind: 'places' | 'now' | 'map'; readonly source: string }
  | ({ readonly kind: 'vintages'; readonly source: string; readonly place: string } & Shape)
  | ({ readonly kind: 'rises'; readonly source: string; readonly date: string } & Shape)
  | ({ readonly kind: 'table'; readonly table: string; readonly filters: Readonly<Record<string, string[]>> } & Shape)
  | ({ readonly kind: 'sql'; readonly sql: string } & Shape)
);

export interface Shape {
  readonly format: 'json' | 'csv';
  readonly maxRows: number;
  readonly maxBytes: number;
}

export interface Success {
  readonly status: 200;
  readonly body: string;
  readonly isTruncated?: boolean;
}

export type Answer = Success | { readonly status: 400 | 404 | 500 | 503 | 504; readonly error: string };
