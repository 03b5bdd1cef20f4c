<script lang="ts">
  import History from '@lucide/svelte/icons/rotate-ccw';
  import X from '@lucide/svelte/icons/x';
  import { formatSignificant } from '../../src-core/base/number-format';
  import { cdfChart } from '../../src-core/present/charts/run-charts';
  import { unusedLabel } from '../../src-core/project/proposals';
  import { describeCrossing } from '../../src-core/wording/receptors';
  import type { RunView } from '../../src-workers/services/run-view';
  import Chart from '../charts/Chart.svelte';
  import { editor } from '../state/editor.svelte';
  import { runs, type Scenario } from '../state/runs.svelte';
  import { ui } from '../state/ui.svelte';
  import IconButton from '../ui/IconButton.svelte';

  /** Scenarios are compared at the release of this name. */
  let { releaseName }: { releaseName: string } = $props();
  let typed = $state('');

  const name = $derived(typed.trim() || unusedLabel('Scenario', runs.scenarios));
  const isTaken = $derived(runs.scenarios.some((scenario) => scenario.name === name));
  const releaseOf = ({ summary }: RunView): RunView['summary']['releases'][number] | undefined =>
    summary.releases.find((release) => release.name === releaseName);
  const curves = $derived(
    runs.compared.flatMap(({ name: label, run }) => {
      const release = releaseOf(run);
      return release ? [{ label, release }] : [];
    }),
  );

  const hasWells = $derived(curves.some(({ release }) => release.outcomes.captured > 0));

  function keep(event: SubmitEvent): void {
    event.preventDefault();
    runs.keep(name);
    typed = '';
  }

  function restore(scenario: Scenario): void {
    editor.change(scenario.run.project);
    ui.inform(`The inputs are now those of “${scenario.name}”. Undo takes this back.`);
  }
</script>

<form class="row" onsubmit={keep}>
  <input type="text" aria-label="Name of the scenario" placeholder={name} bind:value={typed} />
  <button type="submit" disabled={isTaken}>Keep this run</button>
</form>
{#if isTaken}<p class="problem">A scenario has that name already.</p>{/if}
{#if runs.scenarios.length > 0}
  <table class="figures">
    <thead>
      <tr>
        <th>Scenario</th><th>Median (years)</th><th>90% range (years)</th>{#if hasWells}<th>
            Crosses the boundary
          </th>{/if}<th>
          <span class="visually-hidden">Actions</span>
        </th>
      </tr>
    </thead>
    <tbody>
      {#each runs.scenarios as scenario (scenario)}
        {@const release = releaseOf(scenario.run)}
        {@const years = release?.quantileYears}
        <tr>
          <th>{scenario.name}</th>
          <td>{years ? formatSignificant(years['0.5'], 2) : '–'}</td>
          <td>
            {years
              ? `${formatSignificant(years['0.05'], 2)} to ${formatSignificant(years['0.95'], 2)}`
              : 'No such release'}
          </td>
          {#if hasWells}<td>{release ? describeCrossing(release) : '–'}</td>{/if}
          <td class="actions">
            <IconButton
              icon={History}
              label="Go back to the inputs of {scenario.name}"
              onclick={() => restore(scenario)}
            /><IconButton
              icon={X}
              label="Remove {scenario.name}"
              onclick={() => runs.forget(scenario)}
            />
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
{/if}
{#if curves.length > 1}<Chart
    spec={cdfChart(curves)}
    label="The chance of arrival against time, for each scenario"
    height={250}
  />{/if}

<style>
  input {
    flex: 1;
  }

  tbody th {
    overflow-wrap: anywhere;
  }

  .actions {
    white-space: nowrap;
  }
</style>
