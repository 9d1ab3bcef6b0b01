export interface Setting {
  /** For captures and output. */
  readonly folder: string;
  /** How many runs a median is taken of. */
  readonly runs: number;
}
