// Where this computer's runs compute. The choice belongs to the computer, so no project holds it.
import { BACKENDS, type Backend } from '../../src-core/run/sampling/backend';

const STORAGE_KEY = 'seepline-backend';

class Computer {
  backend = $state<Backend>(
    BACKENDS.find((name) => name === localStorage.getItem(STORAGE_KEY)) ?? 'auto',
  );

  choose(backend: Backend): void {
    this.backend = backend;
    localStorage.setItem(STORAGE_KEY, backend);
  }
}

export const computer = new Computer();
