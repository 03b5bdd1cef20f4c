/**
 * A particle's motion along one axis of one cell (Pollock 1988). Velocity is linear between the
 * two faces, so x(t) = x0 + v0 (exp(a t) - 1) / a. No absolute tolerance appears: speeds of
 * 1e-13 m/s are ordinary in tight rock.
 */
export class AxisMotion {
  /** x0, in the grid's local coordinates. */
  position = 0;
  /** v0 */
  velocity = 0;
  /** a */
  gradient = 0;
  /** When it reaches a face on this axis; infinite if it never does. */
  exitTime = 0;
  /** Whether water leaves the cell through either face on this axis. */
  hasOutflow = false;
  private low = 0;
  private high = 0;

  /** Starts the motion, from `position`, in a cell with these faces and velocities at them. */
  enter(low: number, high: number, lowVelocity: number, highVelocity: number): void {
    this.low = low;
    this.high = high;
    const share = (this.position - low) / (high - low);
    const velocity = lowVelocity * (1 - share) + highVelocity * share;
    this.velocity = velocity;
    this.gradient = (highVelocity - lowVelocity) / (high - low);
    this.hasOutflow = lowVelocity < 0 || highVelocity > 0;

    const exitVelocity = velocity > 0 ? highVelocity : lowVelocity;
    if (Math.sign(velocity) * Math.sign(exitVelocity) <= 0) {
      this.exitTime = Infinity;
    } else {
      // t = ln(v_exit / v0) / a, in a form that also holds as a goes to 0.
      const ratio = exitVelocity / velocity;
      const slowing = ratio === 1 ? 1 : Math.log(ratio) / (ratio - 1);
      this.exitTime = ((this.exitFace() - this.position) / velocity) * slowing;
    }
  }

  exitFace(): number {
    return this.velocity > 0 ? this.high : this.low;
  }

  /** x(t), for t up to `exitTime`, which may be infinite. */
  positionAt(time: number): number {
    if (this.velocity === 0) return this.position;
    if (time >= this.exitTime && time < Infinity) return this.exitFace();
    const stretch = this.gradient === 0 ? time : Math.expm1(this.gradient * time) / this.gradient;
    return Math.min(this.high, Math.max(this.low, this.position + this.velocity * stretch));
  }

  velocityAt(time: number): number {
    return this.velocity * Math.exp(this.gradient * time);
  }

  /** For a motion with no exit: the time by which it has come to rest, to double precision. */
  settlingTime(): number {
    return this.velocity === 0 ? 0 : 40 / Math.abs(this.gradient);
  }
}
