<!-- A row of buttons, of which one is pressed. -->
<script lang="ts" generics="Option extends string">
  interface Props {
    label: string;
    value: Option;
    options: Record<Option, string>;
  }

  let { label, value = $bindable(), options }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each Object.entries<string>(options) as [option, text] (option)}
    <button
      type="button"
      class="quiet"
      aria-pressed={value === option}
      onclick={() => (value = option as Option)}
    >
      {text}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    align-items: center;
  }
</style>
