// A browser does not say when a worker dies. So each worker holds a lock, named as it is, for as
// long as it lives, and its parent waits for that lock.

/** Call in the worker. */
export function holdLifeLock(): void {
  // Node has no locks, and reports a thread's end itself.
  if (typeof navigator === 'undefined' || !navigator.locks || !self.name) return;
  void navigator.locks.request(self.name, () => {
    const channel = new BroadcastChannel(self.name);
    channel.postMessage('alive');
    channel.close();
    return new Promise(() => {});
  });
}

/** Starts a worker that fires `close` when it ends, as Node's do. */
export function watchWorker(create: (options: WorkerOptions) => Worker, role: string): Worker {
  const name = `${role}-${crypto.randomUUID()}`;
  const channel = new BroadcastChannel(name);
  const worker = create({ name });
  channel.onmessage = (): void => {
    channel.close();
    void navigator.locks.request(name, () => worker.dispatchEvent(new Event('close')));
  };
  return worker;
}
