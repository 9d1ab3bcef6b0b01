/** Works on the items, so many at once, and yields the results in the items' order. */
export async function* inTurn<T, R>(items: readonly T[], jobs: number, work: (item: T) => Promise<R>) {
  const waiting: (() => void)[] = [];
  const results = items.map(async (item, i) => {
    if (i >= jobs) await new Promise<void>((go) => waiting.push(go));
    const result = await work(item);
    waiting.shift()?.();
    return result;
  });
  // A later item's failure is thrown when its turn comes.
  for (const result of results) result.catch(() => {});
  for (const result of results) yield await result;
}
