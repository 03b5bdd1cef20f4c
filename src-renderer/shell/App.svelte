<script lang="ts">
  import { warmUpCharts } from '../charts/create-chart';
  import { host } from '../host';
  import { importBoreholes } from '../state/borehole-import';
  import { execute } from '../state/commands';
  import { editor } from '../state/editor.svelte';
  import { files } from '../state/files.svelte';
  import { preview } from '../state/preview.svelte';
  import { runs } from '../state/runs.svelte';
  import { ui } from '../state/ui.svelte';
  import Messages from './Messages.svelte';
  import StartScreen from './StartScreen.svelte';
  import TopBar from './TopBar.svelte';
  import Workspace from './Workspace.svelte';

  const AUTOSAVE_MILLISECONDS = 400;

  host.onCommand(execute);
  host.onOpenRequest((id) => void files.open(() => host.openRecent(id)));
  preview.warmUp();
  void files.begin().then(() => {
    runs.warmUp();
    warmUpCharts();
  });

  $effect(() => {
    const title =
      ui.screen === 'project'
        ? `${files.hasChanges ? '• ' : ''}${files.name} – Seepline`
        : 'Seepline';
    const progress = runs.activity === 'idle' ? undefined : (runs.moments.at(-1)?.share ?? 0);
    host.showStatus({ title, hasChanges: files.hasChanges, progress });
  });

  $effect(() => {
    void [editor.draft, runs.stored, files.hasChanges];
    const timer = setTimeout(
      () => ui.attempt('Autosave failed', () => files.autosave()),
      AUTOSAVE_MILLISECONDS,
    );
    return () => clearTimeout(timer);
  });

  async function drop(event: DragEvent): Promise<void> {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (/\.json$/i.test(file.name)) return files.open(() => host.openDropped(file));
    if (ui.screen === 'start') await files.createSite();
    await importBoreholes(file);
  }
</script>

<svelte:window ondragover={(event) => event.preventDefault()} ondrop={drop} />

<div class="app">
  <TopBar />
  {#if ui.screen === 'project'}
    <Workspace />
  {:else if ui.screen === 'start'}
    <StartScreen />
  {:else}
    <main class="hint" aria-busy="true">Opening…</main>
  {/if}
</div>
<Messages />

<style>
  .app {
    display: grid;
    grid-template-rows: auto minmax(0, 1fr);
    height: 100%;
  }

  main {
    place-self: center;
  }
</style>
