import { setFlagsFromString } from 'node:v8';

/**
 * A packet's way is many small functions, and V8 stops inlining them at a size that suits web pages. Letting it go on
 * makes the meter faster. This is for a process that is a meter: call it before the first packet, but after the
 * modules have loaded, as a changed flag makes Node compile its own modules anew.
 */
export function inlineGenerously(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=10000');
  setFlagsFromString('--max-inlined-bytecode-size-absolute=20000');
}
