<!-- A number or a formula to type, or else the surfaces' word for it. -->
<script lang="ts">
  import { FROM_SURFACES } from '../../src-core/project/surface-needs';
  import { editor } from '../state/editor.svelte';
  import Choice from '../ui/Choice.svelte';
  import Field from '../ui/Field.svelte';

  const PATH = ['aquifer', 'thickness'];
  const { top, base, thickness } = $derived(editor.draft.surfaces ?? {});
  const isTyped = $derived(typeof editor.draft.aquifer.thickness !== 'object');
</script>

{#if !isTyped || thickness || (top && base)}
  <Choice
    label="Thickness from"
    value={isTyped ? 'typed' : 'surfaces'}
    options={{ surfaces: thickness ? 'Its raster' : 'Top and base', typed: 'A number or formula' }}
    choose={(source) => editor.set(PATH, source === 'typed' ? NaN : FROM_SURFACES)}
  />
{/if}
{#if isTyped}<Field label="Thickness" unit="m" kind="formula" path={PATH} />{/if}
