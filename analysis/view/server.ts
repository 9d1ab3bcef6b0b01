// The view's web server. Flows are private and it has no log-in, so it answers only this machine's own browser.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Endpoint, formatEndpoint } from '../../text/endpoint';
import { causeOf, UserError } from '../../text/user-error';
import { queryOf } from './query';
import { viewPage } from './shell';
import type { View } from './view';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i;

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

type Answer = readonly [status: number, type?: string, body?: string];

const refusal = (status: number, text: string): Answer => [status, 'text/plain', `${text}\n`];

function answerTo({ method, url = '', headers }: IncomingMessage, page: string, view: View): Answer {
  // Another site's name can be made to lead here (DNS rebinding). Any port will do, as a tunnel has its own.
  if (!LOOPBACK.test(headers.host?.replace(/:\d+$/, '') ?? '')) return refusal(403, 'Open this page as localhost.');
  if (method !== 'GET' && method !== 'HEAD') return refusal(405, 'The view only reads.');
  const [path] = url.split('?');
  if (path === '/') return [200, 'text/html', page];
  if (path !== '/state') return refusal(404, 'There is no such page.');
  const site = headers['sec-fetch-site'];
  if (site === 'cross-site' || site === 'same-site') return refusal(403, 'Only the view itself may ask for this.');

  const parameters = new URLSearchParams(url.slice(path.length));
  const state = parameters.get('seen') === view.version ? undefined : view.state(queryOf(parameters));
  return state ? [200, 'application/json', JSON.stringify(state)] : [204];
}

export async function serve(endpoint: Endpoint, view: View): Promise<{ url: string; close(): void }> {
  if (!LOOPBACK.test(endpoint.host)) {
    throw new UserError(
      `the view has no log-in, so it listens on loopback only, not on ${endpoint.host}: reach it from elsewhere with ssh -L`,
    );
  }
  const page = viewPage();
  const server = createServer((request, response) => {
    const [status, type, body] = answerTo(request, page, view);
    response.writeHead(status, {
      ...HEADERS,
      Allow: 'GET, HEAD',
      ...(type && { 'Content-Type': `${type}; charset=utf-8` }),
    });
    response.end(body);
  });
  await once(server.listen(endpoint.port, endpoint.host), 'listening').catch((error) => {
    throw new UserError(
      `cannot listen on ${formatEndpoint(endpoint)}: ${causeOf(error)}; choose another with --listen`,
    );
  });
  const { address, port } = server.address() as AddressInfo;
  return {
    url: `http://${formatEndpoint({ host: address, port })}/`,
    close: () => server.close().closeAllConnections(),
  };
}
