<script lang="ts">
  import Navigation from '@lucide/svelte/icons/navigation-2';
  import { tickStep } from 'd3-array';
  import { formatLength } from '../../src-core/base/number-format';

  /** `scale` is in pixels for each metre. */
  let { scale }: { scale: number } = $props();
  const metres = $derived(tickStep(0, 55 / scale, 1));
  const label = $derived(formatLength(metres));
</script>

<div class="overlay" role="img" aria-label="North is up. The scale bar is {label} long.">
  <span class="north"><Navigation size={14} fill="currentColor" />N</span>
  <span class="bar" style:width="{metres * scale}px">{label}</span>
</div>

<style>
  div {
    display: flex;
    gap: var(--space-3);
    align-items: center;
    padding: 2px var(--space-2) var(--space-1);
    font-size: var(--text-small);
  }

  .north {
    display: flex;
    gap: 2px;
    align-items: center;
    font-weight: 650;
  }

  .bar {
    border: solid var(--text);
    border-width: 0 1px 2px;
    line-height: 15px;
    text-align: center;
    white-space: nowrap;
  }
</style>
