import type { Rectangle } from '../../src-core/present/drawing/label-placer';
import { Pen } from './pen';
import type { Viewport } from './viewport';

/** A pen for a cleared canvas, sharp at any pixel density. */
export function penFor(canvas: HTMLCanvasElement, viewport: Viewport): Pen | undefined {
  const context = canvas.getContext('2d');
  if (!context || viewport.width === 0 || viewport.height === 0) return undefined;
  const [width, height] = [viewport.width, viewport.height].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  return new Pen(context, viewport);
}

/** Where the floating controls lie over a view, so that labels can keep clear of them. */
export function coveredParts(view: HTMLElement): Rectangle[] {
  const origin = view.getBoundingClientRect();
  return Array.from(view.closest('.stage')?.querySelectorAll('.overlay') ?? [], (overlay) => {
    const { x, y, width, height } = overlay.getBoundingClientRect();
    return { x: x - origin.x, y: y - origin.y, width, height };
  });
}
