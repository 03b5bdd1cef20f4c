// One test of a result, in words.

export interface Check {
  readonly passed: boolean;
  readonly text: string;
}
