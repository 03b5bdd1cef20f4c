<script lang="ts">
  import { LEAST_TO_FIT } from '../../src-core/geostat/fitting/fitting-set';
  import { editor } from '../state/editor.svelte';
  import { measuredCount } from '../state/steps';

  const isChosen = $derived(editor.draft.run?.uncertainParameters ?? false);
</script>

{#if isChosen || measuredCount(editor.draft) >= LEAST_TO_FIT}
  <label>
    <input
      type="checkbox"
      checked={isChosen}
      onchange={(event) =>
        editor.set(['run', 'uncertainParameters'], event.currentTarget.checked || undefined)}
    />
    <span>
      Allow for uncertain parameters in the run
      <span class="hint">
        The mean, sill and length are drawn from what the boreholes allow. It takes a few times as
        long, and gives both answers.
      </span>
    </span>
  </label>
{/if}

<style>
  label {
    display: flex;
    gap: var(--space-2);
    align-items: baseline;
  }

  .hint {
    display: block;
  }
</style>
