/** What the meter has decided by itself. */
export type ControlEvent =
  | { readonly kind: 'standby'; readonly task: number; readonly standby: number }
  | { readonly kind: 'flood' }
  | { readonly kind: 'readerTimedOut'; readonly reader: number; readonly owner: Uint8Array };

export function describeEvent(event: ControlEvent): string {
  switch (event.kind) {
    case 'standby': {
      const then = event.standby === 0 ? 'has stopped, as it has no standby' : `runs standby rule set ${event.standby}`;
      return `task ${event.task} passed its high-water mark and ${then}`;
    }
    case 'flood':
      return 'the flow table passed the flood mark: only rule set 1 makes new flows until flowFloodMode is set to false';
    case 'readerTimedOut':
      return `reader ${event.reader} (${Buffer.from(event.owner).toString()}) stopped collecting and was removed`;
  }
}

/** A flow has gone above an alert's mark. Times are the meter's uptime. */
export interface Crossing {
  /** From 1. */
  readonly number: number;
  readonly time: number;
  readonly alert: number;
  readonly ruleSet: number;
  readonly flow: number;
  readonly firstTime: number;
  readonly quantity: number;
  readonly value: number;
}
