// A D-Bus connection that lasts for one collection. So a restart of the bus or of systemd needs no handling, and nothing
// that was said before it can be taken for current.
import { connect, type Socket } from 'node:net';
import { quote } from '../../text/quote.js';
import { TimeoutError } from '../deadline.js';
import {
  decodeReply,
  encodeCall,
  FIXED_HEADER_BYTES,
  messageLength,
  type DbusValue,
  type MethodCall,
  type Reply,
} from './wire.js';

const MAX_AUTH_LINE_BYTES = 512;

/** The service or the bus has answered a call with an error. */
export class DbusError extends Error {
  constructor(
    readonly errorName: string,
    detail: string,
  ) {
    super(`${errorName} ${quote(detail)}`);
  }
}

export interface ConnectionOptions {
  readonly socketPath: string;
  /** For the whole conversation. */
  readonly timeoutMillis: number;
}

/** Calls may overlap. Once the connection has failed or its time is up, each of them rejects. */
export class DbusConnection {
  private readonly socket: Socket;
  private readonly waiting = new Map<number, (reply: Reply | Error) => void>();
  private received: Buffer[] = [];
  private receivedBytes = 0;
  private neededBytes = 0;
  private lastSerial = 0;
  /** Calls wait here until the peer has accepted us. */
  private unsent: Buffer[] | undefined = [];
  private failure: Error | undefined;
  private readonly timer: NodeJS.Timeout;

  constructor({ socketPath, timeoutMillis }: ConnectionOptions) {
    this.timer = setTimeout(() => this.close(new TimeoutError()), timeoutMillis);
    this.socket = connect({ path: socketPath })
      .on('error', (error) => this.close(error))
      .on('close', () => this.close())
      .on('data', (chunk: Buffer) => this.receive(chunk));
    // BEGIN goes now, as systemctl sends it. systemd leaves a call unanswered that it reads together with that line.
    const user = Buffer.from(String(process.geteuid?.())).toString('hex');
    this.socket.write(`\0AUTH EXTERNAL ${user}\r\nBEGIN\r\n`);
  }

  call(call: MethodCall): Promise<readonly DbusValue[]> {
    return new Promise((resolve, reject) => {
      if (this.failure !== undefined) throw this.failure;
      this.waiting.set(++this.lastSerial, (reply) => {
        if (reply instanceof Error) reject(reply);
        else if (reply.errorName === undefined) resolve(reply.body);
        else reject(new DbusError(reply.errorName, String(reply.body[0] ?? '')));
      });
      this.send(encodeCall(this.lastSerial, call));
    });
  }

  close(failure = new Error('the connection was closed')): void {
    this.failure ??= failure;
    clearTimeout(this.timer);
    this.socket.destroy();
    for (const answer of this.waiting.values()) answer(this.failure);
    this.waiting.clear();
  }

  /** Calls that are made together go in one write. */
  private send(message: Buffer): void {
    if (this.unsent !== undefined) return void this.unsent.push(message);
    this.socket.cork();
    this.socket.write(message);
    process.nextTick(() => this.socket.uncork());
  }

  private receive(chunk: Buffer): void {
    this.received.push(chunk);
    if ((this.receivedBytes += chunk.length) < this.neededBytes) return;
    try {
      const bytes = Buffer.concat(this.received);
      const rest = this.unsent === undefined ? this.takeMessages(bytes) : this.takeAuthLine(bytes, this.unsent);
      [this.received, this.receivedBytes] = [[rest], rest.length];
    } catch (error) {
      this.close(error as Error);
    }
  }

  private takeAuthLine(bytes: Buffer, unsent: readonly Buffer[]): Buffer {
    const end = bytes.indexOf('\r\n');
    if (end < 0 && bytes.length <= MAX_AUTH_LINE_BYTES) return bytes;
    if (bytes.toString('latin1', 0, 3) !== 'OK ')
      throw new Error(`the bus refused this user: ${quote(bytes.toString())}`);
    this.unsent = undefined;
    this.socket.write(Buffer.concat(unsent));
    return bytes.subarray(end + 2);
  }

  private takeMessages(all: Buffer): Buffer {
    for (let bytes = all; ; bytes = bytes.subarray(this.neededBytes)) {
      this.neededBytes = bytes.length < FIXED_HEADER_BYTES ? FIXED_HEADER_BYTES : messageLength(bytes);
      if (bytes.length < this.neededBytes) return bytes;
      const reply = decodeReply(bytes.subarray(0, this.neededBytes));
      if (reply === undefined) continue;
      this.waiting.get(reply.serial)?.(reply);
      this.waiting.delete(reply.serial);
    }
  }
}
