<script lang="ts">
  import { formatSignificant } from '../../src-core/base/number-format';
  import type { Pair, Variogram } from '../../src-core/geostat/fitting/variogram';
  import type { CovarianceSpec } from '../../src-core/project/schema';
  import Chart from '../charts/Chart.svelte';
  import { binnedChart, cloudChart, directionalChart } from '../charts/survey-charts';
  import { editor } from '../state/editor.svelte';
  import { survey } from '../state/survey.svelte';
  import Choice from '../ui/Choice.svelte';
  import Switch from '../ui/Switch.svelte';
  import VariogramMap from './VariogramMap.svelte';

  const VIEWS = {
    binned: 'Variogram',
    cloud: 'Cloud',
    directions: 'By direction',
    map: 'As a map',
  };
  const LISTED_PAIRS = 8;
  const HEIGHT = 210;

  let { variogram, covariance }: { variogram: Variogram; covariance?: CovarianceSpec } = $props();
  let view = $state<keyof typeof VIEWS>('binned');

  /** The pairs that differ most for their separation, and the one that is picked. */
  const listed = $derived.by(() => {
    const steepest = variogram.cloud
      .toSorted((a, b) => b.semivariance / b.distance - a.semivariance / a.distance)
      .slice(0, LISTED_PAIRS);
    return survey.pair && !steepest.includes(survey.pair) ? [survey.pair, ...steepest] : steepest;
  });

  function describe({ boreholes, distance, semivariance }: Pair): string {
    const names = boreholes.map((index) => editor.draft.boreholes?.[index]?.name).join(' and ');
    return `${names}: ${formatSignificant(semivariance, 2)} at ${formatSignificant(distance)} m`;
  }
</script>

<div class="views"><Switch label="View of the variogram" options={VIEWS} bind:value={view} /></div>
{#if view === 'binned'}
  <Chart
    spec={binnedChart(variogram, covariance)}
    label="The variogram, with the pairs in each bin and the model's curve"
    height={HEIGHT}
  />
  <p class="hint">Numbers are the pairs of boreholes in each bin. The line is the model.</p>
{:else if view === 'directions'}
  <Chart
    spec={directionalChart(variogram, covariance)}
    label="The variogram in four directions"
    height={HEIGHT + 30}
  />
{:else if view === 'map'}
  <VariogramMap map={variogram.map} />
{:else}
  <Chart
    spec={cloudChart(variogram, covariance, survey.pair, describe, (pair) => (survey.pair = pair))}
    label="The semivariance of each pair of boreholes"
    height={HEIGHT}
  />
  <Choice
    label="Click a pair to see it on the map, or choose one of the most unlike"
    value={String(survey.pair ? listed.indexOf(survey.pair) : -1)}
    options={{
      '-1': 'None',
      ...Object.fromEntries(listed.map((pair, k) => [k, describe(pair)])),
    } as Record<string, string>}
    choose={(index) => (survey.pair = listed[Number(index)])}
  />
{/if}

<style>
  .views {
    font-size: var(--text-small);
  }
</style>
