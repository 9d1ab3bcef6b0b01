// The conversations that are going on, and which of them speaks next.
import type { Random } from '../random';
import type { Conversation } from './conversation';
import { Group } from './group';
import type { Outline } from './outline';
import type { Scenario } from './scenario';
import { WeightedChoice } from './weighted-choice';

/** Each conversation has a seat, with a fixed popularity. When it ends, a new one takes the seat. */
export class Population {
  private readonly groups: Group[];
  private readonly groupOfSeat: Uint16Array;
  private readonly seats: (Conversation | undefined)[];
  private readonly popularity: WeightedChoice;
  private emptySeats: number;
  /** No seat before this one is empty. */
  private searchFrom = 0;
  private opened = 0;

  constructor(
    { traffic }: Scenario,
    private readonly random: Random,
  ) {
    this.groups = traffic.map((settings, i) => new Group(settings, `traffic[${i}]`));
    this.emptySeats = traffic.reduce((sum, { conversations }) => sum + conversations, 0);
    this.seats = new Array<Conversation | undefined>(this.emptySeats).fill(undefined);
    this.groupOfSeat = new Uint16Array(this.emptySeats);
    const weights = new Float64Array(this.emptySeats);
    let first = 0;
    this.groups.forEach((group, i) => {
      weights.set(group.weights(), first);
      this.groupOfSeat.fill(i, first, (first += traffic[i].conversations));
    });
    this.popularity = new WeightedChoice(weights);
  }

  /** Fills in `packet` with the next one. */
  next(packet: Outline, packetsLeft: number): void {
    const seat = this.nextSeat(packetsLeft);
    let conversation = this.seats[seat];
    if (conversation === undefined) this.emptySeats--;
    if (conversation === undefined || conversation.ended) {
      conversation = this.groups[this.groupOfSeat[seat]].open(this.opened++, this.random);
      this.seats[seat] = conversation;
    }
    conversation.next(packet, this.random);
  }

  /** Chance alone would leave some quiet conversations out, so those yet to speak get turns spread over the run. */
  private nextSeat(packetsLeft: number): number {
    const { emptySeats, random } = this;
    const turnIsDue = emptySeats > 0 && emptySeats <= packetsLeft && random.chance(emptySeats / packetsLeft);
    if (!turnIsDue) return this.popularity.draw(random);
    while (this.seats[this.searchFrom] !== undefined) this.searchFrom++;
    return this.searchFrom;
  }
}
