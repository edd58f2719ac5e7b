/** A chart as plain data, which the terminal, SVG, PNG and PDF renderers each draw. */
export interface Chart {
  readonly title?: string;
}
