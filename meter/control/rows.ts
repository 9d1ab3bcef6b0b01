/** The rows of a control table, in the order of their numbers. A row is a value: a change replaces it. */
export class Rows<Row> {
  constructor(private readonly byNumber = new Map<number, Row>()) {}

  /** Cached, as a walk asks at every step. */
  private sorted?: number[];

  get size(): number {
    return this.byNumber.size;
  }

  get numbers(): readonly number[] {
    return (this.sorted ??= [...this.byNumber.keys()].sort((a, b) => a - b));
  }

  get(number: number): Row | undefined {
    return this.byNumber.get(number);
  }

  set(number: number, row: Row): void {
    if (!this.byNumber.has(number)) this.sorted = undefined;
    this.byNumber.set(number, row);
  }

  delete(number: number): void {
    if (this.byNumber.delete(number)) this.sorted = undefined;
  }

  values(): Row[] {
    return [...this.byNumber.values()];
  }

  entries(): [number, Row][] {
    return [...this.byNumber];
  }

  copy(): Rows<Row> {
    return new Rows(new Map(this.byNumber));
  }
}
