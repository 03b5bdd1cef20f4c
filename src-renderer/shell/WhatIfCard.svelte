<!-- The edited project's distribution beside the last run's, over a corner of the map. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { counterpartOf } from '../../src-core/project/labels';
  import type { ReleaseSummary } from '../../src-core/run/planning/summary-format';
  import { formatTime } from '../../src-core/wording/amounts';
  import { findingOf } from '../../src-core/wording/finding';
  import { changeCaveats, describeChange } from '../../src-core/wording/scenarios';
  import { display } from '../state/display.svelte';
  import { editor } from '../state/editor.svelte';
  import { runs } from '../state/runs.svelte';
  import { whatIf } from '../state/what-if.svelte';
  import IconButton from '../ui/IconButton.svelte';

  const PLOT = { width: 220, height: 56 };
  const STANDINGS = {
    rough: 'A first look, on coarse grids',
    sharpening: 'Sharpening',
    settled: 'Press Run to keep it',
    doubtful: 'In doubt. Press Run to see why',
  };

  const { outlook, project } = $derived(
    whatIf.found ?? { outlook: undefined, project: editor.draft },
  );
  const before = $derived(runs.latest?.summary.releases[display.release]);
  const index = $derived(
    (runs.latest && counterpartOf(display.release, runs.latest.project, project)) ?? 0,
  );
  const after = $derived(outlook?.releases.at(index));
  const change = $derived(outlook?.changes.find(({ release }) => release === index));
  const isBehind = $derived(project !== editor.draft);

  /** In log10 years. */
  const span = $derived.by(() => {
    const ends = [before, after].flatMap((one) =>
      one ? [one.quantileYears['0.05'], one.quantileYears['0.95']] : [],
    );
    const [low, high] = [Math.min(...ends), Math.max(...ends)].map(Math.log10);
    const margin = Math.max(0.02, (high - low) / 4);
    return [low - margin, high + margin];
  });

  function curveOf({ cdf }: ReleaseSummary): string {
    const xs = cdf.log10Years.map((time) => (PLOT.width * (time - span[0])) / (span[1] - span[0]));
    const points = xs.map((x, k) => `${x},${2 + (PLOT.height - 4) * (1 - cdf.probability[k])}`);
    return [`${Math.min(0, xs[0])},${PLOT.height - 2}`, ...points].join(' ');
  }
</script>

<section
  class="overlay"
  aria-label="What if"
  data-standing={isBehind || !after ? undefined : outlook?.standing}
>
  <header>
    <strong>With your changes</strong>
    <IconButton icon={X} label="Stop following my changes" onclick={() => whatIf.turn(false)} />
  </header>
  {#if whatIf.fault}
    <p>{editor.restate(whatIf.fault)}</p>
  {:else if outlook && after}
    <p>{findingOf(after, project).headline}</p>
    <svg
      viewBox="0 0 {PLOT.width} {PLOT.height}"
      role="img"
      aria-label="The chance of arrival against time, now and in the last run"
    >
      {#if before}<polyline class="before" points={curveOf(before)} />{/if}
      <polyline points={curveOf(after)} />
    </svg>
    <p class="axis hint">
      <span>{formatTime(10 ** span[0], editor.units)}</span><span>
        {formatTime(10 ** span[1], editor.units)}
      </span>
    </p>
    <p>
      The dashed curve is the last run's.
      {#if change}The geometric mean changes by {describeChange(change)}.{/if}
    </p>
    {#each changeCaveats(change ? [change] : []) as caveat (caveat)}<p class="hint">
        {caveat}
      </p>{/each}
    <p class="hint">{isBehind ? 'Updating' : STANDINGS[outlook.standing]}</p>
  {:else}
    <p class="hint">
      {outlook?.standing === 'doubtful' ? 'This takes longer. Press Run.' : 'Working…'}
    </p>
  {/if}
</section>

<style>
  section {
    position: absolute;
    bottom: var(--space-3);
    left: var(--space-3);
    display: grid;
    gap: 2px;
    width: 264px;
    padding: 0 var(--space-2) var(--space-2) var(--space-3);
    font-size: var(--text-small);
    pointer-events: none;
  }
  header,
  .axis {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }
  header :global(button) {
    pointer-events: auto;
  }

  polyline {
    fill: none;
    stroke: var(--accent);
    stroke-width: 2;
  }
  .before {
    stroke: var(--text);
    stroke-dasharray: 4 3;
    stroke-width: 1;
  }
</style>
