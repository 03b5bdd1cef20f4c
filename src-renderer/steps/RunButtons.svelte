<!-- Whatever can be done with the run now. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { execute } from '../state/commands';
  import { runs } from '../state/runs.svelte';

  const label = $derived.by(() => {
    const { latest, canContinue, tolerance } = runs;
    if (!latest || !canContinue) return 'Run';
    if (latest.isUnfinished) return 'Resume';
    return tolerance < (latest.summary.tolerance ?? 0) ? 'Tighten' : 'Run';
  });
</script>

{#if runs.activity !== 'idle'}
  <button type="button" onclick={() => execute('cancel')}><Square size={13} />Cancel</button>
{/if}
<!-- One button throughout, so that the keyboard's focus stays on it. -->
<button
  type="button"
  class:primary={runs.activity === 'idle'}
  onclick={() => execute(runs.activity === 'idle' ? 'run' : 'pause')}
>
  {#if runs.activity === 'idle'}
    <Play size={14} />{label}
  {:else}
    <Pause size={14} />{runs.activity === 'running' ? 'Pause' : 'Stopping…'}
  {/if}
</button>

<style>
  button {
    min-width: 96px;
  }
</style>
