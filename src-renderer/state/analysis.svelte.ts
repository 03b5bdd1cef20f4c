import { untrack } from 'svelte';
import { Latest } from './latest.svelte';

/** A value computed elsewhere from parts of the project, and again only when one of them has changed. */
export class Analysis<T> extends Latest<T> {
  private inputs: readonly unknown[] | undefined;

  /** Without `compute`, the inputs cannot give a value. */
  follow(inputs: readonly unknown[], compute: (() => Promise<T>) | false): void {
    const all = [Boolean(compute), ...inputs];
    if (this.inputs?.every((input, k) => Object.is(input, all[k]))) return;
    this.inputs = all;
    untrack(() => (compute ? this.request(compute) : this.clear()));
  }

  forget(): void {
    this.inputs = undefined;
    this.clear();
  }
}
