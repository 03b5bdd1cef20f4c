/** A value computed elsewhere. While one request is under way only the newest waits behind it. */
export class Latest<T> {
  value = $state.raw<T | undefined>();
  fault = $state<string | undefined>();
  isBusy = $state(false);
  private isWorking = false;
  private next: (() => Promise<T | undefined>) | undefined;

  request(compute: () => Promise<T | undefined>): void {
    this.next = compute;
    if (!this.isWorking) void this.work();
  }

  clear(): void {
    this.value = undefined;
    this.request(async () => undefined);
  }

  private async work(): Promise<void> {
    this.isWorking = this.isBusy = true;
    for (let compute = this.next; compute; compute = this.next) {
      this.next = undefined;
      try {
        this.value = await compute();
        this.fault = undefined;
      } catch (error) {
        this.value = undefined;
        this.fault = (error as Error).message;
      }
    }
    this.isWorking = this.isBusy = false;
  }
}
