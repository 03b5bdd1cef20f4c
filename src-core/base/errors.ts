/** A fault in what the user gave us. Its message names the cause and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Runs `action`, and puts `place` (a file, a key) in front of any input error it throws. */
export function blaming<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw locate(place, error);
  }
}

/** The same error, with `place` in front if it is an input error. */
export function locate(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}
