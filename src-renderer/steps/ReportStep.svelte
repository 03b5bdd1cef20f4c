<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import { RUN_DEFAULTS } from '../../src-core/project/constants';
  import { findingOf } from '../../src-core/report/finding';
  import { host } from '../host';
  import { editor } from '../state/editor.svelte';
  import { files } from '../state/files.svelte';
  import { runs } from '../state/runs.svelte';
  import { ui } from '../state/ui.svelte';
  import Section from '../ui/Section.svelte';
  import RunState from './RunState.svelte';

  const paragraphs = $derived.by(() => {
    if (!runs.latest) return [];
    const { summary, version, inputHash } = runs.latest;
    const years = editor.draft.run?.arrivalYears?.at(0) ?? RUN_DEFAULTS.arrivalYears[0];
    return [
      ...summary.releases.map((release) => Object.values(findingOf(release, years)).join(' ')),
      ...summary.warnings.map((warning) => `Warning: ${warning}`),
      'The model is of steady, confined, two-dimensional flow, with transport by advection alone.',
      `Computed by Seepline ${version} with seed ${summary.seed}; input hash ${inputHash.slice(0, 16)}.`,
    ];
  });

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(paragraphs.join('\n\n'));
    ui.inform('Copied');
  }

  async function saveResult(result: string): Promise<void> {
    const name = await host.exportFile(
      `${files.stem}.result.json`,
      new TextEncoder().encode(result),
    );
    if (name) ui.inform(`Saved ${name}`);
  }
</script>

<RunState />
{#if runs.latest}
  {@const { result } = runs.latest}
  <Section title="The finding, for your report">
    {#snippet actions()}<button
        type="button"
        onclick={() => ui.attempt('Nothing was copied', copy)}
      >
        <Copy size={14} />Copy
      </button>{/snippet}
    {#each paragraphs as paragraph, index (index)}<p>{paragraph}</p>{/each}
  </Section>
  <Section
    title="Result file"
    hint="The inputs, the seed and every sample. The command line can carry the run on from it."
  >
    <div class="row">
      <button
        type="button"
        onclick={() => ui.attempt('The result was not saved', () => saveResult(result))}
      >
        <Download size={14} />Save the result…
      </button>
    </div>
  </Section>
{/if}
