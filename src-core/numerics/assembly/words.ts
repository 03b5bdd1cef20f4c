/** An array of 32-bit integers at an address. Nothing checks its bounds. */
@unmanaged
export class Words {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  /** The array that starts at this one's entry. */
  @inline
  from(index: i32): Words {
    return changetype<Words>(changetype<usize>(this) + ((<usize>index) << 2));
  }
}
