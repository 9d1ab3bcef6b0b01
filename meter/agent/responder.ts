// The command responder: a request PDU in, a response out, whichever message version carried it.
import type { Meter } from '../meter';
import type { Objects } from './objects';
import { PduType, type Request, type Response, TOO_BIG } from './pdu';
import { type Asker, Retriever } from './retrieve';
import { set } from './set';
import { Refusal } from './writer';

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
    const { encodedBindings } = request;
    const canRepeat = encodedBindings.length <= asker.room;
    try {
      if (request.type !== PduType.Set) return this.retriever.answer(request, asker);
      // Checked first, so that a Set which cannot be answered is not carried out.
      if (!canRepeat) return TOO_BIG;
      set(request.bindings, asker.scope, this.objects, this.meter);
      return { status: 'noError', position: 0, encodedBindings };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return canRepeat ? { status: error.status, position: error.position, encodedBindings } : TOO_BIG;
    }
  }
}
