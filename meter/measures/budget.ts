/** For all flows' measures together, in octets. */
export const MEASURE_MEMORY = 256 * 1024 * 1024;

/** Memory that is promised before it is used, and given back all at once. Sizes are estimates of what V8 needs. */
export class Budget {
  used = 0;
  /** How often there was not enough. */
  refusals = 0;

  constructor(
    private readonly most: number,
    private readonly parent?: Budget,
  ) {}

  take(octets: number): boolean {
    const granted = this.used + octets <= this.most && (this.parent?.take(octets) ?? true);
    if (granted) this.used += octets;
    else this.refusals++;
    return granted;
  }

  give(octets = this.used): void {
    this.used -= octets;
    this.parent?.give(octets);
  }
}
