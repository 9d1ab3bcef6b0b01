import type { Command } from 'commander';
import type { Prefixes } from '../analysis/groups';
import { addLiveOptions, interruption, type LiveFlags, watchOptionsOf } from './live-options';
import { examples, log, repeatable } from './options';
import { prefixOption } from './prefix-option';

interface Flags extends LiveFlags {
  listen: string;
  tag?: string[];
  tags?: string;
  prefix: Prefixes;
}

const USUAL_PORT = 8161;

async function view(address: string, flags: Flags): Promise<void> {
  const { groupings } = await import('../analysis/groups');
  const { watch, withOutagesLogged } = await import('../analysis/live/watch');
  const { loadTags } = await import('../analysis/tags');
  const { serve } = await import('../analysis/view/server');
  const { View } = await import('../analysis/view/view');
  const { parseEndpoint } = await import('../text/endpoint');

  const shown = new View(groupings(loadTags(flags.tag ?? [], flags.tags), flags.prefix));
  const options = { ...(await watchOptionsOf('view', address, flags)), distributions: true };
  const server = await serve(parseEndpoint(flags.listen, USUAL_PORT), shown);
  try {
    let announced = false;
    for await (const snapshot of withOutagesLogged(watch(options, interruption().signal), log)) {
      shown.take(snapshot);
      if (!announced) console.log(`listening on ${server.url}`);
      announced = true;
    }
  } finally {
    server.close();
  }
}

export function addViewCommand(program: Command): void {
  const command = program
    .command('view')
    .summary("show a meter's traffic and health on a local web page")
    .description("Serve a read-only page on loopback that shows a meter's traffic and health, until interrupted.");
  addLiveOptions(command, (own) =>
    own
      .option('--listen <host:port>', 'a loopback address; port 0 takes a free one', `127.0.0.1:${USUAL_PORT}`)
      .option('--tag <name:condition>', 'plot traffic by these names; the first tag that fits wins', repeatable)
      .option('--tags <file>', 'tags from a file, one a line')
      .addOption(prefixOption()),
  )
    .addHelpText(
      'after',
      examples(
        'meterkit view localhost',
        'meterkit view 192.0.2.7 --community lab --rules five-tuple --tag web:port=80,443 --tag dns:port=53',
      ),
    )
    .action(view);
}
