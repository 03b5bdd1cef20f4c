<!-- Tests and times each device for as long as it is open. -->
<script lang="ts">
  import { proxy } from 'comlink';
  import { onMount } from 'svelte';
  import { describeDevice } from '../../src-core/run/sampling/backend';
  import type { DeviceReport } from '../../src-workers/pool/device-use';
  import { runs } from '../state/runs.svelte';
  import { runService } from '../state/services';
  import Callout from '../ui/Callout.svelte';
  import CheckList from '../ui/CheckList.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import TextTable from '../ui/TextTable.svelte';
  import { describeChoice, selfTestCheck, speedTable } from './findings';

  let { close }: { close: () => void } = $props();
  let reports = $state.raw<readonly DeviceReport[]>([]);
  let isBusy = $state(true);
  let failure = $state<string | undefined>();

  onMount(() => {
    const listener = proxy((sofar: readonly DeviceReport[]) => (reports = sofar));
    void runs
      .occupy(() => runService.call((service) => service.testComputer(listener)))
      .then((found) => (reports = found ?? reports))
      .catch((error: Error) => (failure = error.message))
      .finally(() => (isBusy = false));
  });

  function dismiss(): void {
    if (isBusy) runs.cancel();
    close();
  }
</script>

<Dialog title="Test this computer" {dismiss}>
  <div class="findings stack">
    {#each reports as { info, selfTest } (info.mode)}
      <div>
        <h3>{describeDevice(info)}</h3>
        {#if selfTest}<CheckList checks={[selfTestCheck(selfTest)]} />{/if}
      </div>
    {/each}
    {#if reports.some(({ timings }) => timings.length > 0)}
      {@const table = speedTable(reports)}
      <div>
        <h3>{table.caption}</h3>
        <TextTable {table} />
      </div>
    {/if}
    {#if isBusy}
      <progress aria-label="Testing"></progress>
    {:else if failure}
      <Callout tone="danger">The test failed: {failure}</Callout>
    {:else}
      <Callout tone="info">{describeChoice(reports)}</Callout>
    {/if}
  </div>
  {#snippet actions()}
    <button type="button" onclick={dismiss}>{isBusy ? 'Cancel' : 'Close'}</button>
  {/snippet}
</Dialog>

<style>
  .findings {
    width: 520px;
  }

  h3 {
    margin-bottom: var(--space-1);
  }

  progress {
    width: 100%;
    accent-color: var(--accent);
  }
</style>
