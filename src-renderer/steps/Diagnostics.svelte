<script lang="ts">
  import { formatSignificant } from '../../src-core/base/number-format';
  import type { ReleaseSummary, Summary } from '../../src-core/run/findings/findings';
  import {
    checksOf,
    describeBackend,
    describeGrids,
    verdictOf,
  } from '../../src-core/wording/finding';
  import Callout from '../ui/Callout.svelte';
  import CheckList from '../ui/CheckList.svelte';

  let { summary, release }: { summary: Summary; release: ReleaseSummary } = $props();
  const verdict = $derived(verdictOf(summary));
  const warnings = $derived(
    Array.from(new Set(summary.warnings), (text) => ({ passed: false, text })),
  );
  const { mean, standardError, bias, extrapolation } = $derived(release.log10Years);
</script>

<Callout tone={verdict.passed ? 'good' : 'warning'}>{verdict.text}</Callout>
<CheckList checks={[...checksOf(summary, release), ...warnings]} />
<p class="hint">
  These checks concern the computation. They cannot tell whether the inputs describe the site well.
</p>

<details>
  <summary>The numbers behind the checks</summary>
  <div class="stack">
    <table class="figures">
      <thead><tr><th>Error budget</th><th>log₁₀ years</th></tr></thead>
      <tbody>
        <tr><th>Mean</th><td data-testid="mean">{mean.toFixed(6)}</td></tr>
        <tr><th>Of which extrapolated</th><td>{extrapolation.toFixed(4)}</td></tr>
        <tr><th>Standard error</th><td>{standardError.toFixed(4)}</td></tr>
        <tr><th>Grid bias</th><td>{bias?.toFixed(4) ?? 'not estimated'}</td></tr>
      </tbody>
    </table>
    <table class="figures">
      <thead>
        <tr><th>Grid</th><th>Samples</th><th>Mean</th><th>Variance</th><th>Kurtosis</th></tr>
      </thead>
      <tbody>
        {#each release.levels as level (level.nx)}
          <tr>
            <th>{level.nx} × {level.ny}</th>
            <td>{level.samples.toLocaleString('en-US')}</td>
            <td>{level.mean.toFixed(4)}</td>
            <td>{level.variance.toExponential(1)}</td>
            <td>{level.kurtosis.toFixed(1)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="hint">{describeGrids(summary)} {describeBackend(summary)}</p>
    {#if release.savingOverMonteCarlo}
      <p class="hint">
        Plain Monte Carlo on the finest grid would cost {formatSignificant(
          release.savingOverMonteCarlo,
          2,
        )} times as much.
      </p>
    {/if}
  </div>
</details>
