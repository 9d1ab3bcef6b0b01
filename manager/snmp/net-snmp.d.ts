// The part of net-snmp that we use. The package ships no types.
declare module 'net-snmp' {
  import type { EventEmitter } from 'node:events';

  export interface Varbind {
    oid: string;
    type: number;
    value: number | string | Buffer | null;
  }

  export interface SessionOptions {
    version: number;
    dgramModule: { createSocket(): EventEmitter };
  }

  export type Callback = (error: Error | null) => void;

  export interface Session extends EventEmitter {
    /** Each request takes these three as they stand when it is made. */
    timeout: number;
    retries: number;
    backoff: number;
    /** The requests under way, by request-id. */
    reqs: Record<number, unknown>;
    get(oids: string[], callback: Callback): void;
    getNext(oids: string[], callback: Callback): void;
    getBulk(oids: string[], nonRepeaters: number, maxRepetitions: number, callback: Callback): void;
    set(varbinds: Varbind[], callback: Callback): void;
    cancelRequests(error: Error): void;
  }

  export const Version1: number;
  export const Version2c: number;
  export function createSession(host: string, community: string, options: SessionOptions): Session;
}
