// Get, GetNext and GetBulk (RFC 3416 sections 4.2.1 to 4.2.3). Each value is encoded as soon as it is found.
import { BerWriter } from '../../mib/ber-writer';
import type { Oid } from '../../mib/oid';
import { type NoValue, NoValueTag, type Value } from '../../mib/smi';
import type { Objects } from './objects';
import { encodeBinding, PduType, type Request, type Response, TOO_BIG } from './pdu';
import type { Scope } from './scope';
import type { View } from './view';
import { Refusal } from './writer';

/** Who asks, and in what terms. */
export interface Asker {
  readonly scope: Scope;
  /** SNMPv1 has no Counter64 and no exceptions (RFC 3584 section 4.2.2). */
  readonly isV1: boolean;
  /** The octets that the bindings of the response may take. */
  readonly room: number;
}

/** How far one binding of a GetNext or GetBulk has got. */
interface Walk {
  /** The view to ask next, and the index to ask it after. */
  place: number;
  after: Oid;
  /** The name last given, in two parts, which endOfMibView repeats. */
  prefix: Oid;
  index: Oid;
}

const START: Oid = [];

export class Retriever {
  private readonly bindings = new BerWriter();

  constructor(private readonly objects: Objects) {}

  /** The response is good until the next call. */
  answer(request: Request, asker: Asker): Response {
    const { bindings } = this;
    bindings.length = 0;
    if (request.type === PduType.GetBulk) this.getBulk(request, asker);
    else {
      for (const [i, { oid }] of request.bindings.entries()) {
        const found = request.type === PduType.Get ? this.get(oid, asker) : this.step(this.walkFrom(oid), asker);
        if (!found && asker.isV1) throw new Refusal('noSuchName', i + 1);
        if (bindings.length > asker.room) return TOO_BIG;
      }
    }
    return { status: 'noError', position: 0, encodedBindings: bindings.written };
  }

  private get(oid: Oid, asker: Asker): boolean {
    const { place, index } = this.objects.locate(oid);
    const view = this.objects.views[place];
    if (!index || isHidden(view, asker)) return this.addException(oid, START, 'noSuchObject');
    const value = view.get(index, asker.scope);
    return value === undefined ? this.addException(oid, START, 'noSuchInstance') : this.addValue(view, index, value);
  }

  private walkFrom(oid: Oid): Walk {
    const { place, index = START } = this.objects.locate(oid);
    return { place, after: index, prefix: oid, index: START };
  }

  private step(walk: Walk, asker: Asker): boolean {
    const { views } = this.objects;
    for (; walk.place < views.length; walk.place++, walk.after = START) {
      const view = views[walk.place];
      const instance = isHidden(view, asker) ? undefined : view.next(walk.after, asker.scope);
      if (!instance) continue;
      walk.prefix = view.object.oid;
      walk.after = walk.index = instance.index;
      return this.addValue(view, instance.index, instance.value);
    }
    return this.addException(walk.prefix, walk.index, 'endOfMibView');
  }

  /** As many bindings as fit, and never tooBig. */
  private getBulk({ bindings: asked, nonRepeaters, maxRepetitions }: Request, asker: Asker): void {
    const { bindings } = this;
    const walks = asked.map(({ oid }) => this.walkFrom(oid));
    const singles = walks.splice(0, Math.max(0, nonRepeaters));

    const round = (some: readonly Walk[]) => {
      let found = false;
      for (const walk of some) {
        const before = bindings.length;
        found = this.step(walk, asker) || found;
        if (bindings.length <= asker.room) continue;
        bindings.length = before;
        return 'full';
      }
      return found ? 'more' : 'ended';
    };
    if (round(singles) === 'full') return;
    for (let repetition = 0; repetition < maxRepetitions; repetition++) if (round(walks) !== 'more') return;
  }

  private addValue({ object }: View, index: Oid, value: Value): true {
    encodeBinding(this.bindings, object, index, value);
    return true;
  }

  private addException(prefix: Oid, index: Oid, exception: NoValue): false {
    const { bindings } = this;
    const start = bindings.open();
    bindings.oid(prefix, index);
    bindings.empty(NoValueTag[exception]);
    bindings.close(start);
    return false;
  }
}

function isHidden({ object }: View, { isV1 }: Asker): boolean {
  return isV1 && object.syntax.type === 'Counter64';
}
