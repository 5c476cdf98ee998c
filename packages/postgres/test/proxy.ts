import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

const READY_FOR_QUERY = Buffer.from('Z\0\0\0\x05', 'latin1');

/** Stands between the backend and the test's server, on loopback, until the test ends. */
export async function proxyTo(url: string) {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  const proxy = {
    url,
    roundTrips: 0,
    /** The most bytes that were sent in one round trip. */
    largestRequest: 0,
    /** Cuts the next connection that sends COMMIT: before the server gets it, or before its answer is passed on. */
    cutCommit: undefined as 'request' | 'answer' | undefined,
    cutAll: () => sockets.forEach((socket) => socket.destroy()),
  };
  const listener = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port: Number(target.port), noDelay: true });
    const cut = () => [client, server].forEach((socket) => socket.destroy());
    let doomed = false;
    let sent = 0;
    for (const socket of [client, server]) sockets.add(socket.on('error', cut).on('close', cut));
    client.on('data', (data) => {
      sent += data.length;
      proxy.largestRequest = Math.max(proxy.largestRequest, sent);
      const moment = data.includes('COMMIT\0') ? proxy.cutCommit : undefined;
      if (moment) [doomed, proxy.cutCommit] = [true, undefined];
      if (moment === 'request') cut();
      else server.write(data);
    });
    server.on('data', (data) => {
      if (data.includes(READY_FOR_QUERY)) [proxy.roundTrips, sent] = [proxy.roundTrips + 1, 0];
      if (doomed) cut();
      else client.write(data);
    });
  });
  await new Promise<void>((resolve) => listener.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    proxy.cutAll();
    listener.close();
  });
  proxy.url = url.replace(`:${target.port}/`, `:${(listener.address() as AddressInfo).port}/`);
  return proxy;
}
