// The command responder: a request PDU in, a response out, whichever message version carried it.
import type { Meter } from '../meter';
import type { Objects } from './objects';
import { PduType, type Request, type Response, TOO_BIG } from './pdu';
import { type Asker, Retriever } from './retrieve';
import { set } from './set';
import { Refusal } from './writer';

/** In one request. It bounds the time for which a request can keep the meter from its packets. */
export const MAX_BINDINGS = 2048;

export class Responder {
  private readonly retriever: Retriever;

  constructor(
    private readonly objects: Objects,
    private readonly meter: Meter,
  ) {
    this.retriever = new Retriever(objects);
  }

  /** The response is good until the next call. */
  respond(request: Request, asker: Asker): Response {
    const { encodedBindings, bindings } = request;
    if (bindings.length > MAX_BINDINGS) {
      if (request.type !== PduType.GetBulk) return TOO_BIG;
      // A GetBulk is cut short instead, within its first repetition, so that each answer stands in its right place.
      const maxRepetitions = Math.min(1, request.maxRepetitions);
      return this.respond({ ...request, bindings: bindings.slice(0, MAX_BINDINGS), maxRepetitions }, asker);
    }
    const canRepeat = encodedBindings.length <= asker.room;
    try {
      if (request.type !== PduType.Set) return this.retriever.answer(request, asker);
      // Checked first, so that a Set which cannot be answered is not carried out.
      if (!canRepeat) return TOO_BIG;
      set(bindings, asker.scope, this.objects, this.meter);
      return { status: 'noError', position: 0, encodedBindings };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return canRepeat ? { status: error.status, position: error.position, encodedBindings } : TOO_BIG;
    }
  }
}
