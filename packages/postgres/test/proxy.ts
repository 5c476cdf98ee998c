import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

const READY_FOR_QUERY = Buffer.from('Z\0\0\0\x05', 'latin1');

/** Stands between the backend and the test's server, on loopback, until the test ends. */
export async function proxyTo(url: string, onFinished = onTestFinished) {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  const silent = new Set<Socket>();
  const proxy = {
    url,
    roundTrips: 0,
    /** The most bytes that were sent in one round trip. */
    largestRequest: 0,
    /** Cuts the next connection that sends COMMIT: before the server gets it, or before its answer is passed on. */
    cutCommit: undefined as 'request' | 'answer' | undefined,
    /** Passes on nothing more of the next connection that sends COMMIT: not that, or only its answer. */
    stallCommit: undefined as 'request' | 'answer' | undefined,
    /** Accepts new connections, and never answers them. */
    ignoresNew: false,
    /** Passes on nothing more of the connections that are open, and leaves them open. */
    silenceAll: () => sockets.forEach((socket) => silent.add(socket)),
    /** How many connections the backend has not closed. */
    open: 0,
    cutAll: () => sockets.forEach((socket) => socket.destroy()),
  };
  const listener = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port: Number(target.port), noDelay: true });
    const cut = () => [client, server].forEach((socket) => socket.destroy());
    let doomed = false;
    let sent = 0;
    for (const socket of [client, server]) sockets.add(socket.on('error', cut).on('close', cut));
    if (proxy.ignoresNew) silent.add(client).add(server);
    proxy.open++;
    client.on('close', () => proxy.open--);
    client.on('data', (data) => {
      if (proxy.stallCommit && data.includes('COMMIT\0')) {
        silent.add(proxy.stallCommit === 'request' ? client : server);
        proxy.stallCommit = undefined;
      }
      if (silent.has(client)) return;
      sent += data.length;
      proxy.largestRequest = Math.max(proxy.largestRequest, sent);
      const moment = data.includes('COMMIT\0') ? proxy.cutCommit : undefined;
      if (moment) [doomed, proxy.cutCommit] = [true, undefined];
      if (moment === 'request') cut();
      else server.write(data);
    });
    server.on('data', (data) => {
      if (silent.has(server)) return;
      if (data.includes(READY_FOR_QUERY)) [proxy.roundTrips, sent] = [proxy.roundTrips + 1, 0];
      if (doomed) cut();
      else client.write(data);
    });
  });
  await new Promise<void>((resolve) => listener.listen(0, '127.0.0.1', resolve));
  onFinished(() => {
    proxy.cutAll();
    listener.close();
  });
  proxy.url = url.replace(`:${target.port}/`, `:${(listener.address() as AddressInfo).port}/`);
  return proxy;
}
