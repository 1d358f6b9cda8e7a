// QEMU's monitor and its guest agent speak the same protocol: one JSON object a line, over a Unix socket.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { createInterface } from 'node:readline';

interface Reply {
  id?: number;
  return?: unknown;
  error?: { desc: string };
}

export class JsonSocket {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private lastId = 0;

  private constructor(private readonly socket: Socket) {
    socket.on('error', () => undefined);
    createInterface(socket)
      .on('error', () => undefined)
      .on('line', (line) => {
        // A reboot can cut a line short.
        const reply: Reply = /^\{.*\}$/.test(line.trim()) ? JSON.parse(line) : {};
        this.waiting.get(reply.id ?? NaN)?.(reply);
      });
  }

  static async open(path: string): Promise<JsonSocket> {
    const socket = connect(path);
    await once(socket, 'connect');
    return new JsonSocket(socket);
  }

  call<Result>(execute: string, args: object = {}, timeoutMillis = 120_000): Promise<Result> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${execute}: no reply`)), timeoutMillis);
      this.waiting.set(id, (reply) => {
        clearTimeout(timer);
        this.waiting.delete(id);
        if (reply.error) reject(new Error(`${execute}: ${reply.error.desc}`));
        else resolve(reply.return as Result);
      });
      this.socket.write(`${JSON.stringify({ execute, arguments: args, id })}\n`);
    });
  }
}
