<!-- Says so if there is no result to show, or if the one shown is not the final word. -->
<script lang="ts">
  import { runs } from '../state/runs.svelte';
  import Callout from '../ui/Callout.svelte';
</script>

{#if !runs.latest}
  <Callout tone="info">There is no result yet. Press Run.</Callout>
{:else if runs.isStale}
  <Callout tone="warning">
    Out of date: the inputs have changed since this result. Run again, or undo the change.
  </Callout>
{:else if runs.latest.isUnfinished}
  <Callout tone="warning">Provisional: the run was stopped before it finished.</Callout>
{/if}
