import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';

/** Routes by path to the running replicas of each service in turn, as a cluster's Ingress does. */
export async function startIngress(replicas, token) {
  const routes = [];
  let turn = 0;

  const running = () => replicas.filter(({ url, command }) => url && command.running);

  function candidatesFor(path) {
    const internal = /^\/internal\/([^/]+)/.exec(path)?.[1];
    if (/^\/(console(\/|$)|$)/.test(path))
      return running().filter(({ service }) => service === 'fleet');
    const matching = routes.filter(({ pattern }) => pattern.test(path));
    const closest = matching.filter(({ parameters }) => parameters === matching[0].parameters);
    const services = internal ? [internal] : closest.map(({ service }) => service);
    const ready = running();
    return services.length === 0
      ? ready
      : ready.filter(({ service }) => services.includes(service));
  }

  const server = createServer((request, response) => {
    const fail = () => (response.headersSent ? response.destroy() : response.writeHead(502).end());
    const candidates = candidatesFor(request.url.split('?')[0]);
    if (candidates.length === 0) return fail();
    const { url } = candidates[turn++ % candidates.length];
    const { method, headers, url: path } = request;
    const upstream = forward(url, { method, headers, path }, (answer) => {
      answer.on('error', fail).pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(upstream.on('error', fail));
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** A service's paths are those of its OpenAPI document. */
    async learn({ service, url }) {
      const headers = { authorization: `Bearer ${token}` };
      const document = await (await fetch(`${url}/v1/openapi.json`, { headers })).json();
      if (!document.paths)
        throw new Error(`${service} has no OpenAPI document: ${JSON.stringify(document)}`);
      for (const path of Object.keys(document.paths)) {
        const pattern = new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}$`);
        routes.push({ service, pattern, parameters: path.split('{').length });
      }
      routes.sort((first, second) => first.parameters - second.parameters);
    },
    close() {
      server.close().closeAllConnections();
    },
  };
}
