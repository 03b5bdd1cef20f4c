<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Upload from '@lucide/svelte/icons/upload';
  import { SIDES } from '../../src-core/grid/sides';
  import { importing } from '../importing/importing.svelte';
  import { addPoint } from '../map/gestures.svelte';
  import { editor } from '../state/editor.svelte';
  import ThicknessField from '../surfaces/ThicknessField.svelte';
  import Field from '../ui/Field.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import ListTable, { NAME_COLUMN, placeColumns } from '../ui/ListTable.svelte';
  import Section from '../ui/Section.svelte';
  import SideForm from './SideForm.svelte';
  import ToolButton from './ToolButton.svelte';

  let wantsRadii = $state(false);
  const hasRadii = $derived(editor.draft.wells?.some(({ radius }) => radius !== undefined));
</script>

<Section
  title="Sides of the domain"
  hint="Click a side on the map, or set it here. A value is a number, or a formula such as 45 + y / 1000."
  problem={editor.problemAt(['boundaries']) &&
    'At least one side needs a fixed head, or must be leaky.'}
>
  {#each SIDES as side (side)}<SideForm {side} />{/each}
</Section>

<Section
  title="Aquifer"
  problem={typeof editor.draft.aquifer.thickness === 'object'
    ? editor.problemAt(['aquifer', 'thickness'])
    : undefined}
>
  <div class="pair">
    <ThicknessField />
    <Field label="Porosity" unit="fraction" path={['aquifer', 'porosity']} />
    <Field
      label="Retardation"
      unit="×"
      kind="optional"
      placeholder="1"
      path={['aquifer', 'retardation']}
    />
    <Field
      label="Recharge"
      unit="m/s"
      kind="formula"
      placeholder="0"
      path={['recharge']}
      commit={(value) => editor.set(['recharge'], Number.isNaN(value) ? undefined : value)}
    />
  </div>
</Section>

<Section title="Wells" hint="A pumping well has a negative rate. ">
  {#snippet actions()}
    <ToolButton tool="well" label="Place a well" />
    <IconButton icon={Upload} label="Import wells" onclick={() => importing.choose('wells')} />
    <IconButton
      icon={Plus}
      label="Add a well by its coordinates"
      onclick={() => addPoint('wells')}
    />
  {/snippet}
  <ListTable
    list="wells"
    noun="well"
    columns={[
      NAME_COLUMN,
      ...placeColumns(),
      { key: 'rate', label: 'Rate', unit: 'm³/s', width: 9 },
      ...(hasRadii || wantsRadii ? [{ key: 'radius', label: 'Radius', unit: 'm', width: 6 }] : []),
    ]}
  />
  {#if editor.draft.wells?.length && !hasRadii}
    <label class="check">
      <input type="checkbox" bind:checked={wantsRadii} />Give wells a radius
    </label>
  {/if}
</Section>

<style>
  .check {
    display: flex;
    gap: var(--space-2);
    align-items: center;
  }
</style>
