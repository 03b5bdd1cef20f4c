<!-- A grip on the section, to drag it through the aquifer by the pointer or the arrow keys. -->
<script lang="ts">
  import Move from '@lucide/svelte/icons/move';
  import type { Point } from '../../src-core/grid/geometry';

  interface Props {
    /** The share of the domain that is cut away. */
    share: number;
    /** Where on the screen the grip is, for any share. */
    placeAt: (share: number) => Point | undefined;
    description: string;
  }

  const MOST = 0.98;
  const KEY_STEPS: Record<string, number> = {
    ArrowUp: 0.02,
    ArrowRight: 0.02,
    ArrowDown: -0.02,
    ArrowLeft: -0.02,
  };

  let { share = $bindable(), placeAt, description }: Props = $props();
  const at = $derived(placeAt(share));
  let grabbed: { pointer: Point; share: number } | undefined;

  function moveTo(next: number): void {
    share = Math.min(MOST, Math.max(0, next));
  }

  function grab(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    grabbed = { pointer: { x: event.clientX, y: event.clientY }, share };
  }

  /** The pointer's travel counts as far as it lies along the grip's track. */
  function drag({ clientX, clientY }: PointerEvent): void {
    const [start, end] = [placeAt(0), placeAt(1)];
    if (!grabbed || !start || !end) return;
    const [dx, dy] = [end.x - start.x, end.y - start.y];
    const along = (clientX - grabbed.pointer.x) * dx + (clientY - grabbed.pointer.y) * dy;
    moveTo(grabbed.share + along / Math.max(1, dx * dx + dy * dy));
  }
</script>

{#if at}
  <div
    class="overlay"
    role="slider"
    tabindex="0"
    aria-label="Section through the aquifer"
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow={Math.round(100 * share)}
    aria-valuetext={description}
    style:left="{at.x}px"
    style:top="{at.y}px"
    onpointerdown={grab}
    onpointermove={drag}
    onlostpointercapture={() => (grabbed = undefined)}
    onkeydown={({ key }) => moveTo(share + (KEY_STEPS[key] ?? 0))}
  >
    <Move size={14} />{description}
  </div>
{/if}

<style>
  div {
    position: absolute;
    display: flex;
    gap: 6px;
    align-items: center;
    padding: 4px var(--space-2);
    font-size: var(--text-small);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
    translate: -50% 6px;
    cursor: grab;
    touch-action: none;
    user-select: none;
  }
</style>
