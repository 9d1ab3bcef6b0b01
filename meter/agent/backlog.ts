/** For all senders together. */
export const MAX_WAITING = 512;

/** Requests that wait for an answer. Senders take turns, so one that floods the meter delays and loses only its own. */
export class Backlog<Request> {
  /** In the order of their turns. */
  private readonly queues = new Map<string, Request[]>();
  size = 0;

  add(sender: string, request: Request): void {
    const queue = this.queues.get(sender);
    if (queue) queue.push(request);
    else this.queues.set(sender, [request]);
    if (++this.size > MAX_WAITING) this.shortenLongest();
  }

  take(): Request | undefined {
    for (const [sender, queue] of this.queues) {
      this.queues.delete(sender);
      if (queue.length > 1) this.queues.set(sender, queue);
      this.size--;
      return queue.shift();
    }
    return undefined;
  }

  /** Drops the oldest request, as its sender is the likeliest to have given up on it. */
  private shortenLongest(): void {
    const [sender, queue] = [...this.queues].reduce((a, b) => (b[1].length > a[1].length ? b : a));
    queue.shift();
    if (queue.length === 0) this.queues.delete(sender);
    this.size--;
  }
}
