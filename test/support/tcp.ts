// Plain TCP peers on loopback. They share no code with the agent, and end with the test.
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

async function tcpServer(serve: (socket: Socket) => void) {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => undefined));
    serve(socket);
  });
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: { host: '127.0.0.1', port: (server.address() as AddressInfo).port }, sockets };
}

/** Greets, then answers each line by its first word. `heard` collects the lines. */
export async function scriptedServer(
  greeting: string,
  replies: Record<string, string | Buffer | ((socket: Socket) => void)>,
) {
  const heard: string[] = [];
  const server = await tcpServer((socket) => {
    socket.write(greeting);
    createInterface({ input: socket })
      .on('error', () => undefined)
      .on('line', (line) => {
        heard.push(line);
        const reply = replies[line.split(' ')[0] ?? ''];
        if (typeof reply === 'function') reply(socket);
        else if (reply !== undefined) socket.write(reply);
      });
  });
  return { ...server, heard };
}

/** Writes `text` again and again, until the peer hangs up or has had 128 MiB. */
export function flood(text: string) {
  return (socket: Socket) => {
    const block = Buffer.from(text.repeat(Math.ceil(65_536 / text.length)));
    let blocks = 0;
    const more = () => void (socket.writable && blocks++ < 2048 && socket.write(block, () => setImmediate(more)));
    more();
  };
}

export function tcpClient(port: number) {
  const socket = connect({ host: '127.0.0.1', port });
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.setEncoding('utf8').on('data', (text: string) => (received += text));
  socket.on('error', () => undefined);
  const closed = new Promise<string>((resolve) => socket.on('close', () => resolve(received)));
  return { socket, closed, received: () => received };
}

/** All that the server says to this input. */
export function converse(port: number, input: string): Promise<string> {
  const { socket, closed } = tcpClient(port);
  socket.end(input);
  return closed;
}
