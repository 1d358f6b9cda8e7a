import type { Reply } from './route.js';

/** Requests that overlap and ask for the same get one reply, so that forty scrapers cost the memory of two. */
export class SharedReplies {
  private readonly underWay = new Map<string, { readonly reply: Promise<Reply>; asBytes?: Promise<Reply> }>();

  share(key: string, make: () => Promise<Reply>): Promise<Reply> {
    const shared = this.underWay.get(key);
    if (shared !== undefined) return (shared.asBytes ??= shared.reply.then(withBytes));
    const reply = make().finally(() => this.underWay.delete(key));
    this.underWay.set(key, { reply });
    return reply;
  }
}

/** Each socket copies text, but sends bytes from where they are. */
function withBytes(reply: Reply): Reply {
  return typeof reply.body === 'string' ? { ...reply, body: Buffer.from(reply.body) } : reply;
}
