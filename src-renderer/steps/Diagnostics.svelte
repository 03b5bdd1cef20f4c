<script lang="ts">
  import type { ReleaseSummary, Summary } from '../../src-core/run/planning/summary-format';
  import {
    checksOf,
    describeBackend,
    describeGrids,
    verdictOf,
  } from '../../src-core/wording/finding';
  import { budgetTable, levelsTable } from '../../src-core/wording/run-tables';
  import { warningChecks } from '../../src-core/wording/warnings';
  import Callout from '../ui/Callout.svelte';
  import CheckList from '../ui/CheckList.svelte';
  import TextTable from '../ui/TextTable.svelte';

  let { summary, release }: { summary: Summary; release: ReleaseSummary } = $props();
  const verdict = $derived(verdictOf(summary));
</script>

<Callout tone={verdict.passed ? 'good' : 'warning'}>{verdict.text}</Callout>
<CheckList checks={[...checksOf(summary, release), ...warningChecks(summary.warnings)]} />
<p class="hint">
  These checks concern the computation. They cannot tell whether the inputs describe the site well.
</p>

<details>
  <summary>The numbers behind the checks</summary>
  <div class="stack">
    {#each [budgetTable(release), levelsTable(release)] as table, k (k)}
      <TextTable {table} testId={k === 0 ? 'mean' : undefined} />
      <p class="hint">{table.caption}</p>
    {/each}
    <p class="hint">{describeGrids(summary)} {describeBackend(summary)}</p>
  </div>
</details>
