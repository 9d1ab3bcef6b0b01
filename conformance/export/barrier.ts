// Knowing that an exporter has reported all that it was sent. No case can ask it, so the kit sends markers: each is a
// flow of its own, whose record shows how far the exporter has come.
import { setTimeout as sleep } from 'node:timers/promises';
import { times, udp } from '../../traffic-gen/builders';
import { host } from '../../traffic-gen/hosts';
import { CannotTell } from '../outcomes';
import type { ExportSettings, RunningExporter } from './target';

/** No case may use these addresses. */
const sender = host('198.19.255.254');
const receiver = host('198.19.255.253');
const fillerPacket = udp(host('198.19.255.252'), receiver, { payload: 1400 });

const PATIENCE_SECONDS = 20;
const POLL_MS = 10;
const FIRST_NUDGE_MS = 100;
const LONGEST_NUDGE_MS = 1000;
const NUDGE_BACKOFF = 1.5;

export class Barrier {
  /** Markers are told apart by their address, as an exporter need not report ports. */
  private markers = 0;

  constructor(
    private readonly exporter: RunningExporter,
    private readonly settings: ExportSettings,
  ) {}

  /**
   * The first marker's record shows that the exporter has seen the traffic. But records leave in any order, so only a
   * marker that is sent after all the traffic's flows were due to expire comes after all their records.
   */
  async drain(signal: AbortSignal, { flush = true } = {}): Promise<void> {
    const flushing = flush && this.exporter.flush !== undefined;
    const { idleSeconds = 0 } = this.settings;
    const began = performance.now();
    await this.roundTrip(signal, { flush });
    if (!flushing) await sleep(Math.max(0, began + 1000 * idleSeconds - performance.now()), undefined, { signal });
    await this.roundTrip(signal, { flush });
  }

  /** Sends a marker until it is reported. The first may be lost on an exporter that is still starting. */
  async roundTrip(signal: AbortSignal, { flush = true, seconds = PATIENCE_SECONDS } = {}): Promise<void> {
    const { exporter, settings } = this;
    const flushing = flush && exporter.flush !== undefined;
    const dest = host(`198.19.254.${this.markers++ % 256}`);
    const marker = udp(sender, dest);
    const earlier = exporter.collector.messages.length;
    const isReported = () =>
      exporter.collector.messages.slice(earlier).some(({ flows }) => flows.some((flow) => flow.dest === dest.address));

    // A marker that is sent again too soon would never be idle.
    const quietMs = flushing ? 0 : 1000 * (2 * (settings.idleSeconds ?? 0) + 1);
    const patienceMs = 1000 * seconds + quietMs;
    let complaint: string | undefined;
    // Only time spent in pauses counts, so that a busy machine does not use the patience up.
    for (let waitedMs = 0, markedAt = -Infinity, nudgeMs = FIRST_NUDGE_MS; waitedMs < patienceMs;) {
      const marks = waitedMs - markedAt >= quietMs;
      if (marks) markedAt = waitedMs;
      if (marks) await exporter.send([marker]);
      await this.fill();
      if (flushing) complaint = await exporter.flush();
      for (const until = waitedMs + nudgeMs; waitedMs < until; waitedMs += POLL_MS) {
        await sleep(POLL_MS, undefined, { signal });
        if (isReported()) return;
      }
      nudgeMs = Math.min(NUDGE_BACKOFF * nudgeMs, LONGEST_NUDGE_MS);
    }
    await exporter.wire?.confirmSent();
    throw new CannotTell(`no record of the kit's marker came in ${patienceMs / 1000} s: ${complaint ?? this.advice()}`);
  }

  async fill(): Promise<void> {
    if (this.settings.filler) await this.exporter.send(times(this.settings.filler, fillerPacket));
  }

  private advice(): string {
    const { messages } = this.exporter.collector;
    const [fault] = messages.flatMap(({ faults }) => faults);
    if (fault) return `a datagram came that is not NetFlow or IPFIX: ${fault}`;
    if (messages.some(({ unreadSets }) => unreadSets > 0)) return 'data came, but no template for it';
    const more = 'shorten its time-outs, or set "export.flush" and "export.filler"';
    return messages.length > 0 ? `check that it meters the kit's wire; ${more}` : `check where it exports to; ${more}`;
  }
}
