// What clients can hold of the agent: how many connections, for how long, and how many unread bytes.
import { STATUS_CODES, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { sum } from '../facts/sum.js';

export const MAX_CONNECTIONS = 512;
export const MAX_PIPELINED_REQUESTS = 16;
/** For the replies that are being sent, over all connections. */
export const MAX_UNSENT_BYTES = 64 * 2 ** 20;
/** A reply this small is always sent, so that health checks and refusals get through. */
const SMALL_REPLY_BYTES = 64 * 1024;
/** A client that has been reading one reply for this long gives way to others. */
export const SLOW_READER_MILLIS = 5000;

export const TIMEOUT_MILLIS = {
  /** For the TLS handshake and the first request. */
  opening: 10_000,
  working: 130_000,
  sending: 60_000,
  /** Longer than the usual scrape intervals, so that Prometheus keeps its connection. */
  idle: 130_000,
};

type Phase = keyof typeof TIMEOUT_MILLIS;

interface Body {
  readonly length: number;
}

/** Writes the whole of a response. It never rejects. */
type Answer = () => Promise<void>;

export class Connection {
  phase: Phase = 'opening';
  /** What HTTP is spoken on: the socket itself, or TLS on it once the handshake is over. */
  stream: Socket | undefined;
  /** The large body that is being sent. Other connections may be sending the same bytes. */
  private body: Body | undefined;
  private bodySinceMillis = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly requests: { readonly response: ServerResponse; readonly answer: Answer }[] = [];

  /** `open` holds the connections in the order of their last progress, the longest stalled first. */
  constructor(
    private readonly socket: Socket,
    private readonly open: Set<Connection>,
  ) {
    this.enter('opening');
    // An error closes the socket, which is all that there is to do about it.
    socket.on('error', () => undefined).on('close', () => this.drop());
  }

  private get unsentBytes(): number {
    return this.stream?.writableLength ?? 0;
  }

  /** Pipelined requests are answered one after the other, so a connection holds one reply at most. */
  queue(response: ServerResponse, answer: Answer): void {
    if (!this.open.has(this)) return;
    if (this.requests.push({ response, answer }) > MAX_PIPELINED_REQUESTS) this.drop(429);
    else if (this.requests.length === 1) void this.answerNext();
  }

  /** Makes room for a reply's body, at the cost of slow readers only. False where there is none. */
  reserve(body: Body): boolean {
    if (body.length <= SMALL_REPLY_BYTES) return true;
    const nowMillis = performance.now();
    for (const other of this.open) {
      const isSlow = other.body !== undefined && nowMillis - other.bodySinceMillis >= SLOW_READER_MILLIS;
      if (isSlow && !this.hasRoomFor(body)) other.drop();
    }
    if (!this.hasRoomFor(body)) return false;
    this.body = body;
    this.bodySinceMillis = nowMillis;
    return true;
  }

  /** Closes at once. The status is sent where it cannot land inside another reply. */
  drop(status?: number): void {
    if (!this.open.delete(this)) return;
    clearTimeout(this.timer);
    this.requests.length = 0;
    if (status !== undefined && this.stream?.writable === true && this.unsentBytes === 0) {
      this.stream.write(
        `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`,
      );
    }
    this.stream?.destroy();
    this.socket.destroy();
  }

  private async answerNext(): Promise<void> {
    const [request] = this.requests;
    if (!this.open.has(this)) return;
    this.enter(request === undefined ? 'idle' : 'working');
    if (request === undefined) return;
    request.response.once('close', () => {
      this.requests.shift();
      this.body = undefined;
      void this.answerNext();
    });
    await request.answer();
    if (this.requests[0] === request && (this.unsentBytes > 0 || !request.response.writableEnded))
      this.enter('sending');
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.open.delete(this);
    this.open.add(this);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.drop(phase === 'opening' ? 408 : undefined), TIMEOUT_MILLIS[phase]);
  }

  /** One body alone always fits. */
  private hasRoomFor(body: Body): boolean {
    const bodies = new Set([body]);
    for (const other of this.open) if (other.body !== undefined) bodies.add(other.body);
    return bodies.size === 1 || sum([...bodies], ({ length }) => length) <= MAX_UNSENT_BYTES;
  }
}

export class Connections {
  private readonly open = new Set<Connection>();

  /** At the limit the longest stalled connection makes room, so that no number of idle clients locks a scrape out. */
  add(socket: Socket): Connection {
    if (this.open.size >= MAX_CONNECTIONS) {
      const all = [...this.open];
      const stalled = all.find(({ phase }) => phase !== 'working') ?? all[0];
      stalled?.drop(stalled.phase === 'idle' ? undefined : 503);
    }
    return new Connection(socket, this.open);
  }

  dropIdle(): void {
    for (const connection of this.open) if (['opening', 'idle'].includes(connection.phase)) connection.drop();
  }

  dropAll(): void {
    for (const connection of this.open) connection.drop();
  }
}
