// `meterkit/meter`: the reference meter, in the caller's process.
import { loadRules } from '../manager/rules/load';
import { startMeter as start } from '../meter/start';
import { formatEndpoint, parseEndpoint } from '../text/endpoint';

/** Each is as the flag of `meterkit meter` with the same name. */
export interface MeterOptions {
  /** HOST:PORT. A free port on 127.0.0.1, unless given. */
  readonly listen?: string;
  /** Capture files, which are numbered as interfaces before `interfaces` are. */
  readonly read?: readonly string[];
  readonly interfaces?: readonly string[];
  /** Files, or names of built-in rule sets. Each runs as a task, and is numbered from 2. */
  readonly rules?: readonly string[];
  readonly community?: string;
  readonly writeCommunity?: string;
  readonly maxFlows?: number;
  readonly octets?: 'frame' | 'ip';
  /** Takes what an operator should know. */
  readonly log?: (message: string) => void;
}

export interface RunningMeter {
  /** HOST:PORT, as `connect` takes it. */
  readonly address: string;
  /** Resolves once every capture file is metered. The meter goes on serving. */
  readonly drained: Promise<void>;
  stop(): Promise<void>;
}

const USUAL_PORT = 1161;

/** The meter answers SNMP once this resolves. */
export async function startMeter(options: MeterOptions = {}): Promise<RunningMeter> {
  const { listen = '127.0.0.1:0', read = [], interfaces = [], rules = [], ...settings } = options;
  const meter = await start({
    ...settings,
    listen: parseEndpoint(listen, USUAL_PORT),
    sources: [...read.map((path) => ({ read: path })), ...interfaces.map((name) => ({ interface: name }))],
    ruleSets: await Promise.all(rules.map((name) => loadRules(name, settings.log))),
  });
  return {
    address: formatEndpoint(meter.address),
    drained: meter.drained,
    stop: () => meter.stop(),
  };
}
